Feature: TSSI 5.1 and 5.2 Messages and their exchange

  @TSSI-5.1-a @should @wire
  Rule: Messages have the structure of ebMS 3.0
    The forms in the TSSI's examples are legal, though they break OASIS rules: a MessageId that is a
    bare UUID, values without a type, and a time with an offset or with no zone.

    @hub
    Scenario Outline: The hub takes a call when <form>
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And <form>
      When the tester sends it
      Then the product accepts it

      Examples:
        | form                                                    |
        | it has a bare UUID as its MessageId                     |
        | its Timestamp form is "hh:mm:ss"                        |
        | it has a Timestamp with a zone offset                   |
        | it has its payload in the SOAP body, and no PayloadInfo |

    @participant @hub @everything
    Scenario: Every message has a valid header
      When every message that the product sent is examined
      Then the eb:Messaging header is "valid against the ebMS schema"
      And the SOAP mustUnderstand attribute of eb:Messaging is "true" or "1"
      And there is a message unit of a known kind
      And every "eb:MessageId" matches "[^\s<>]+"
      And there is exactly one Body in the envelope

    @participant @hub @everything
    Scenario: Every Timestamp tells when the message was made
      When every message that the product sent is examined
      Then every distance of the Timestamp from its arrival has fewer than 1 days

  @TSSI-5.1-b @should @wire
  Rule: Messages are packaged as ebMS 3.0 lays down
    Section 5.1 asks for messages built by ebMS 3.0, and its figures show the MIME package.

    @participant @hub @everything
    Scenario: Every message is labelled as what it is
      When every message that the product sent is examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And the label of the envelope is "that of its SOAP version"

    @participant @hub @everything
    Scenario: Every PartInfo names its attachment
      When every user message that the product sent is examined
      Then there is no cid: URL of a PartInfo that names no MIME part

  @TSSI-5.1-c @should @wire
  Rule: Each answer of the hub has a MessageId of its own, and refers to no other call
    This is a part of ebMS 3.0. The TSSI's example of a reply has no RefToMessageId, so a reply
    needs none.

    @hub @everything
    Scenario: No MessageId comes twice
      When every message that the product sent is examined
      Then no two different messages have the same MessageId

    @hub @everything
    Scenario: No reply or error refers to another call
      When every message that the product sent is examined
      Then every message that it refers to is "the call that it answers"

    @hub
    Scenario: An error says which call it is about
      Given a PeekMessage
      And its Service is "OtherMessaging"
      When the tester sends it and gets an ebMS error
      Then the error names the message that was sent

  @TSSI-5.2-a @must @wire
  Rule: The participant starts every exchange, also to get its messages
    Silence is a fault only if the target states a poll_window, and the participant is seen to reach
    the tester with SendMessage.

    @participant
    Scenario: The participant calls without being called
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"

  @TSSI-5.2-b @must @wire
  Rule: The participant fetches with PeekMessage and confirms with DequeueMessage

    @participant
    Scenario: Waiting messages are fetched and confirmed
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      When the tester's hub holds three messages for the participant
      Then the participant confirms each with DequeueMessage

  @TSSI-5.2-c @must @wire
  Rule: DequeueMessage works only for what PeekMessage has returned

    @hub
    Scenario: A made-up DocumentReferenceNumber is refused
      When the tester peeks at a waiting message
      Then DequeueMessage fails for a number that was never returned, and succeeds for that one

  @TSSI-5.2-d @must @wire
  Rule: Every call is an HTTP POST to the address of the hub's service
    The participant is the client of the service that the hub offers, as 5.4.4.2.2 shows.

    @participant @everything
    Scenario: All calls go to the hub's address
      When every HTTP request that the product sent is examined
      Then the HTTP method is "POST"
      And it was posted to the path that the product was given

  @TSSI-5.2.1-a @should @wire
  Rule: A payload is well-formed XML that fits the wrapper and the TSKB schemas
    The schemas are not ours to ship. Unless the target names a folder of them, only the wrapper is
    judged.

    @participant @hub @everything
    Scenario: All calls and replies have a well-formed payload in the wrapper
      When every user message that the product sent is examined
      Then every payload's XML namespace is "urn:cms:b2b:v01"

    @participant @everything
    Scenario: The participant's business message is still valid when it arrives
      When every SendMessage that the product sent is examined
      Then each business message is valid against the TSKB schemas of the target

    @hub @everything
    Scenario: The hub's business messages are valid
      When every user message that the product sent is examined
      Then each business message is valid against the TSKB schemas of the target

    @participant @everything
    Scenario: The participant's business message keeps its text, with all Polish letters
      When every SendMessage that the product sent is examined
      Then every text of the given document is "intact"

  @TSSI-5.2.1-b @must @wire
  Rule: A call carries one business message

    @participant @everything
    Scenario: The participant sends one business message at a time
      When every SendMessage that the product sent is examined
      Then each carries one payload, with one business message

    @hub @everything
    Scenario: The hub returns one business message at a time
      When every user message that the product sent is examined
      Then each carries one payload, with one business message

    @hub
    Scenario: The hub refuses two business messages in one call
      Given a SendMessage
      And it holds two business messages
      When the tester sends it
      Then the product refuses it

  @TSSI-5.2.1-c @must @wire
  Rule: The hub takes a payload in the SOAP body as well as in an attachment

    @hub
    Scenario: The payload is in the SOAP body
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And it has its payload in the SOAP body
      And the control is the same, but it has its payload in a plain attachment
      When the tester sends it
      Then the product accepts it

    @hub
    Scenario: The payload is in an attachment
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And it has its payload in a plain attachment
      When the tester sends it
      Then the product accepts it

    @hub
    Scenario: A payload of two megabytes is in the SOAP body
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And it has a payload of 2200000 bytes
      When the tester sends it
      Then the product accepts it

  @TSSI-5.2.1-d @must @wire
  Rule: A reply has its payload in the SOAP body, or in an attachment when compression is on

    @hub @everything
    Scenario: Without compression the payload is in the body
      When every user message that the product sent is examined
      And only messages whose P-Mode does not compress are examined
      Then the place of the payload is "the SOAP body"

    @hub @everything
    Scenario: With compression the payload is attached
      When every user message that the product sent is examined
      And only messages whose P-Mode compresses are examined
      Then the place of the payload is "an attachment"

  @TSSI-5.2.1-e @should @wire
  Rule: An attachment holds the whole operation element, and not the bare business message

    @participant @everything
    Scenario: The participant attaches the whole call
      When every user message that the product sent is examined
      Then every attachment's root element is "SendMessageRequest", "PeekMessageRequest" or "DequeueMessageRequest"
