@edition-4.0
Feature: ENTSOG 4.0, 2.2.3.3 Compression

  @ENTSOG4-2.2.3.3-a @should @wire
  Rule: Payloads are compressed with gzip
    The keyword is SHOULD, though the sentence after it still says mandatory.

    @sender @everything
    Scenario: The business document is compressed
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      And only messages that have a single PartInfo are examined
      Then the CompressionType of the first part is "application/gzip"

  @ENTSOG4-2.2.3.3-b @must @wire
  Rule: The CompressionType property tells a compressed part from one that is not

    @receiver
    Scenario: A compressed payload is accepted
      Given a message
      And it is compressed
      And the control is the same, but it is not compressed
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A payload that is not compressed is accepted
      Given a message
      And it is not compressed
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A part that was compressed says so
      Given a message
      When the product sends it
      Then a part that the product has compressed has a CompressionType and the content type "application/gzip"

  @ENTSOG4-2.2.3.3-c @should @attest
  Rule: Compressed payloads are kept for as long as a dispute may need them

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.2.3.3-c
      Then a named person has declared that the rule holds
