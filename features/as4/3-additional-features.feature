Feature: AS4 3 Compression and reception awareness

  @AS4-3.1-a @must @wire
  Rule: A compressed part says so, gives its original type, and is compressed before all else

    @sender @everything
    Scenario: Every compressed part is described
      When every user message that the product sent is examined
      And only messages that have an "eb:Property[@name='CompressionType']" are examined
      Then every CompressionType of a part is "application/gzip"
      And there is no compressed part without a MimeType
      And every type of a compressed attachment is "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"

    @sender @everything
    Scenario: No part is compressed without saying so
      When every user message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then there is no gzip part without a CompressionType

    @sender
    Scenario: The part inflates to what was submitted
      Given a message
      When the product sends it
      Then the payload is byte for byte the one that was submitted

  @AS4-3.1-b @should @wire
  Rule: A compressed XML part gives its character set

    @sender
    Scenario: An XML payload is sent
      Given a test message
      And its payload is "an XML document"
      When the product sends it
      And only messages that have an "eb:Property[@name='CompressionType']" are examined
      Then each payload has the part property "CharacterSet"

    @sender @everything
    Scenario: Every compressed XML part gives its true character set
      When every user message that the product sent is examined
      Then there is no missing or wrong CharacterSet of a compressed XML part

  @AS4-3.1-c @must @driver
  Rule: What is delivered is what was submitted, even if that is a gzip file
    A market may forbid such files, so one that is refused is not held against the product.

    @receiver
    Scenario: A business document is delivered unchanged
      Given a business message
      When the tester sends it
      And it is accepted and delivered
      Then the delivered payload is byte for byte the one that was submitted

    @receiver
    Scenario Outline: A payload that holds <kind> is delivered unchanged
      Given a business message
      And its payload is "<kind>"
      When the tester sends it
      And it is accepted and delivered
      Then the delivered payload is byte for byte the one that was submitted

      Examples:
        | kind            |
        | arbitrary bytes |
        | a gzip file     |

  @AS4-3.1-d @must @wire
  Rule: A part that does not decompress is reported as EBMS:0303

    @receiver
    Scenario: A part is not the gzip that it claims to be
      Given a message
      And it has a payload that is marked as gzip and is not
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0303"

  @AS4-3.2-a @must @wire
  Rule: A retry has the MessageId and the digests of the first attempt

    @sender
    Scenario: The second attempt is the same message
      Given a message
      And the tester answers the first attempt with a dropped connection
      When the product sends it
      Then any second attempt has the MessageId and the signed digests of the first

  @AS4-3.2-b @should @driver
  Rule: The producer hears of a missing receipt as EBMS:0301, and of a wrong one as EBMS:0302

    @sender
    Scenario: No receipt ever comes
      Given a message
      And the tester answers every attempt with a dropped connection
      When the product sends it
      Then the product reports an error to the producer
      And any error that the product reports to the producer has the code "EBMS:0301"

    @sender
    Scenario: Every receipt has a wrong digest
      Given a message
      And the tester answers every attempt with a receipt
      And in that answer, it has a wrong digest
      When the product sends it
      Then the product reports an error to the producer
      And any error that the product reports to the producer has the code "EBMS:0302"

  @AS4-3.2-c @must @driver
  Rule: The MessageId alone makes a duplicate
    The answer to the duplicate may be a receipt or an error.

    @receiver
    Scenario: Other bytes under the same MessageId are a duplicate, also after another message
      Given a business message
      When the tester sends a new one
      And it is accepted and delivered
      And the tester sends a new one
      And the tester sends it, secured anew, again
      Then it is delivered exactly once

    @receiver
    Scenario: The same payload under another MessageId is none
      Given a business message
      When the tester sends a new one
      And it is accepted and delivered
      And the tester sends the same payload under a new MessageId
      Then it is delivered

  @AS4-3.4-a @must @driver
  Rule: A receipt means that the message was processed without error

    @receiver
    Scenario: A refused message gets no receipt when it comes again
      Given a business message
      And it has a payload that is marked as gzip and is not
      When the tester sends a new one
      And it is not accepted
      And the tester sends the same bytes again
      Then that message is not accepted

    @receiver
    Scenario: A receipt for the mended message means that it is delivered
      Given a business message
      And it has damaged ciphertext
      When the tester sends a new one
      And it is not accepted
      And the tester sends it without the fault again
      Then it is delivered if it is accepted
