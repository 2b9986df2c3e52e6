Feature: BDEW 2.2.3 Packaging

  @BDEW-2.2.3-a @must @wire
  Rule: An envelope is encoded in UTF-8

    @receiver @sender @everything
    Scenario: Every message is in UTF-8
      When every message that the product sent is examined
      Then the envelope is in "UTF-8"

  @BDEW-2.2.3-b @must @wire
  Rule: A byte order mark before a UTF-8 envelope does no harm

    @receiver
    Scenario: A message has a byte order mark
      Given a message
      And it starts with a byte order mark
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A receipt has a byte order mark
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it starts with a byte order mark
      When the product sends it
      Then the product takes it as a success

  @BDEW-2.2.3.1-a @must @wire
  Rule: Every message but a receipt or an error holds one UserMessage

    @receiver
    Scenario: A message with two UserMessages is refused
      Given a message
      And it holds two user messages
      When the tester sends it
      Then the product refuses it

    @receiver @sender @everything
    Scenario: Every message has one UserMessage
      When every user message that the product sent is examined
      Then there is exactly one "eb:Messaging/eb:UserMessage"

    @receiver @should
    Scenario Outline: A <kind> with two UserMessages is refused
      Given a <kind>
      And it holds two user messages
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @BDEW-2.2.3.1-b @must @wire
  Rule: AgreementRef works without a pmode attribute

    @receiver
    Scenario: A message without a pmode attribute is accepted
      Given a message
      And it has no pmode attribute
      And the control is the same, but its pmode attribute is "BDEW"
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything
    Scenario: Every message is sent without a pmode attribute
      When every user message that the product sent is examined
      Then there is no "eb:AgreementRef/@pmode"

  @BDEW-2.2.3.1-c @must @wire
  Rule: A MessageId is unique, and formed as in RFC 2822

    @receiver
    Scenario: Two receipts have two MessageIds
      Given a message
      When the tester sends it and gets receipts for two such messages
      Then the MessageIds differ

    @receiver @sender @everything
    Scenario: Every MessageId is well formed
      When every message that the product sent is examined
      Then each MessageId has the form of RFC 2822, without angle brackets

    @sender
    Scenario: Two messages have two MessageIds
      Given a message
      When the product sends two such messages
      Then the MessageIds differ

    @receiver @sender @everything
    Scenario: No MessageId of the run comes twice
      When every message that the product sent is examined
      Then no two different messages have the same MessageId

  @BDEW-2.2.3.1-d @should @wire
  Rule: A MessageId is unique in the whole world
    A UUID is the text's example. Another long random part serves as well; a counter does not.

    @sender
    Scenario: MessageIds are not merely counted up
      Given a message
      When the product sends two such messages
      Then each MessageId holds a UUID, or the two differ in at least 8 places

    @receiver
    Scenario: The MessageIds of receipts are not merely counted up
      Given a message
      When the tester sends it and gets receipts for two such messages
      Then each MessageId holds a UUID, or the two differ in at least 8 places

  @BDEW-2.2.3.1-e @must @wire
  Rule: A message can carry MessageProperties

    @receiver
    Scenario: A message with a property is accepted
      Given a message
      And it has the message property "as4cert=Grüße"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A submitted property is sent
      Given a message
      And it has the message property "as4cert=Grüße"
      When the product sends it
      Then "eb:MessageProperties/eb:Property[@name='as4cert']" is "Grüße"

  @BDEW-2.2.3.1-f @must @attest
  Rule: All General and BusinessInfo parameters of a P-Mode can be configured

    @sender @receiver
    Scenario: Declaration for BDEW-2.2.3.1-f
      Then a named person has declared that the rule holds

  @BDEW-2.2.3.2-a @must @wire
  Rule: Plain SOAP and multipart are both processed
    Only a path switch comes without a payload, and so only it can be plain SOAP.

    @receiver
    Scenario Outline: A message that <form> is accepted
      Given a path switch request
      And it <form>
      And the control is the same, but it <other form>
      When the tester sends it
      Then the product accepts it

      Examples:
        | form                                   | other form                             |
        | is plain SOAP                          | is a multipart with the envelope alone |
        | is a multipart with the envelope alone | is plain SOAP                          |

    @sender
    Scenario: A receipt comes as a multipart
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is a multipart with the envelope alone
      When the product sends it
      Then the product takes it as a success

  @BDEW-2.2.3.2-b @must @wire
  Rule: A payload travels as a MIME part of type application/octet-stream
    That is the type of the encrypted part. EncryptedData gives the type from before encryption.

    @sender @everything
    Scenario: Every encrypted payload is an attachment of type application/octet-stream
      When every user message that the product sent is examined
      And only messages that have an "xenc:CipherReference" are examined
      Then there is no MIME part that two payloads share
      And every attachment's Content-Type is "application/octet-stream"

    @sender @everything
    Scenario Outline: The payload of every <kind> is named as a MIME part
      When every <kind> that the product sent is examined
      Then there is an "eb:PartInfo"
      And there is no PartInfo that points into the envelope

      Examples:
        | kind             |
        | business message |
        | test message     |

  @BDEW-2.2.3.2-c @must @wire
  Rule: Nothing stands in the SOAP body

    @receiver @sender @everything
    Scenario: The SOAP body of every user message is empty
      When every user message that the product sent is examined
      Then there is no element in the SOAP body

    @receiver @everything
    Scenario: The SOAP body of every receipt is empty
      When every receipt that the product sent is examined
      Then there is no element in the SOAP body

  @BDEW-2.2.3.2-d @must @wire
  Rule: No payload is referred to outside the message
    "MUSS NICHT" is read as MUST NOT, as in the ENTSOG profile that the sentence follows.

    @receiver @sender @everything
    Scenario: Every PartInfo points into the message
      When every user message that the product sent is examined
      Then "eb:PartInfo/@href", where present, matches "(?i)(cid:|#).+"

  @BDEW-2.2.3.3-a @must @wire
  Rule: Payloads are compressed with gzip

    @receiver
    Scenario: A compressed payload is accepted
      Given a message
      And it is compressed
      And the control is the same, but it is not compressed
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every payload is compressed
      When every message with a payload that the product sent is examined
      Then each payload has the part property "CompressionType" with the value "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"

    @receiver @everything
    Scenario: The payload of a confirmation is compressed
      When every message with a payload that the product sent is examined, if there is any
      Then each payload has the part property "CompressionType" with the value "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"
