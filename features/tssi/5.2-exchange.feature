Feature: TSSI 5.1 and 5.2 Messages and their exchange

  @TSSI-5.1-a @should @wire
  Rule: Messages have the structure of ebMS 3.0
    The forms in the TSSI's examples are legal, though they break OASIS rules: a MessageId that is a
    bare UUID, values without a type, and a time with an offset or with no zone.

    @participant @capture
    Scenario: The participant's calls have a valid header
      When the participant calls each operation
      Then the eb:Messaging header is "valid against the ebMS schema"

    @hub
    Scenario: The hub's replies have a valid header
      When the hub replies under each P-Mode of PeekMessage
      Then the eb:Messaging header is "valid against the ebMS schema"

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

  @TSSI-5.2.1-a @should @wire
  Rule: A payload is well-formed XML that fits the wrapper and the TSKB schemas
    The schemas are not ours to ship. Unless the target names a folder of them, only the wrapper is
    judged.

    @participant @capture
    Scenario: The participant's calls have a well-formed payload in the wrapper
      When the participant calls each operation
      Then every payload's XML namespace is "urn:cms:b2b:v01"

    @hub
    Scenario: The hub's replies have a well-formed payload in the wrapper
      When the hub replies under each P-Mode of PeekMessage
      Then every payload's XML namespace is "urn:cms:b2b:v01"

    @participant
    Scenario: The participant's business message is still valid when it arrives
      When the participant calls SendMessage
      Then each business message is valid against the TSKB schemas of the target

    @hub
    Scenario: The hub's business messages are valid
      When the hub replies under each P-Mode of PeekMessage
      Then each business message is valid against the TSKB schemas of the target

  @TSSI-5.2.1-b @must @wire
  Rule: A call carries one business message

    @participant @capture
    Scenario: The participant sends one business message at a time
      When the participant calls SendMessage
      Then each carries one payload, with one business message

    @hub
    Scenario: The hub returns one business message at a time
      When the hub replies under each P-Mode of PeekMessage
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

    @hub
    Scenario: Without compression the payload is in the body
      When the hub replies under each P-Mode of PeekMessage
      And only messages whose P-Mode does not compress are examined
      Then the place of the payload is "the SOAP body"

    @hub
    Scenario: With compression the payload is attached
      When the hub replies under each P-Mode of PeekMessage
      And only messages whose P-Mode compresses are examined
      Then the place of the payload is "an attachment"

  @TSSI-5.2.1-e @should @wire
  Rule: An attachment holds the whole operation element, and not the bare business message

    @participant @capture
    Scenario: The participant attaches the whole call
      When the participant calls each operation
      Then every attachment's root element is "SendMessageRequest", "PeekMessageRequest" or "DequeueMessageRequest"
