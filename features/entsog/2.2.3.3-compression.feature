@edition-3.6
Feature: ENTSOG 2.2.3.3 Compression

  @ENTSOG-2.2.3.3-a @must @wire
  Rule: Payloads are compressed with gzip
    Revision 2.7 notes that a given payload may still go uncompressed. So a sender is judged on an
    XML business document alone, and a receiver must take both.

    @receiver
    Scenario: A compressed payload is accepted
      Given a message
      And it is compressed
      And the control is the same, but it is not compressed
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A payload that was left uncompressed is accepted
      Given a message
      And it is not compressed
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The business document is compressed
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      And only messages that have a single PartInfo are examined
      Then the CompressionType of the first part is "application/gzip"
