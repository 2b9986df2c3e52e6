Feature: IRiESP 5 Communication

  @IRIESP-5.1-a @must @file
  Rule: A party with 100,000 metering points or more connects over the PSE WAN, and any other over the Internet
    Both figures are those that the target or its driver states.

    @participant
    Scenario: The channel fits the number of metering points
      Then the channel is "wan" from 100000 metering points on, and "internet" below that

  @IRIESP-5.2-a @must @wire
  Rule: The participant starts every exchange: One-Way/Push to send, and Two-Way/Sync to fetch

    @participant
    Scenario: The participant fetches with a request of its own
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      And that poll is a user message, unless One-Way/Pull has been introduced

    @participant @everything
    Scenario: The participant pushes what it sends
      When every SendMessage that the product sent is examined
      Then there is exactly one "eb:UserMessage"

  @IRIESP-5.2-b @must @wire
  Rule: The participant polls with PeekMessage and confirms with DequeueMessage

    @participant
    Scenario: Waiting messages are fetched and confirmed
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      When the tester's hub holds three messages for the participant
      Then the participant confirms each with DequeueMessage

  @IRIESP-5.2-c @must @wire
  Rule: DequeueMessage succeeds only for a message that PeekMessage has returned

    @hub
    Scenario: A made-up DocumentReferenceNumber is refused
      When the tester peeks at a waiting message
      Then DequeueMessage fails for a number that was never returned, and succeeds for that one

  @IRIESP-5.2-d @must @wire
  Rule: The hub enforces the order in which messages are fetched

    @hub
    Scenario: The newer message cannot be had before the older
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "2.1", waits in "MPUPDATES"
      When the tester peeks at "MPUPDATES"
      Then the tester gets message A
      When the tester dequeues message A
      And it is accepted
      Then the queue holds a further message already

  @IRIESP-5.3-a @must @wire
  Rule: A push is answered with HTTP 202, and a Two-Way/Sync request on the same connection

    @hub
    Scenario: A pushed message gets only an HTTP status
      Given a SendMessage
      When the tester sends it
      And it is accepted
      Then the HTTP status is 202

    @hub @everything
    Scenario: A peek gets its reply on the response
      When every user message that the product sent is examined
      Then there is exactly one "eb:UserMessage"

    @hub @everything
    Scenario: Every accepted SendMessage gets HTTP 202
      When every HTTP response that the product sent is examined
      And only answers that accept a sound SendMessage are examined
      Then the HTTP status is 202

    @hub @everything
    Scenario: Every accepted DequeueMessage gets HTTP 202
      When every HTTP response that the product sent is examined
      And only answers that accept a sound DequeueMessage are examined
      Then the HTTP status is 202

  @IRIESP-5.3-b @must @wire
  Rule: Each party has queues of its own

    @hub
    Scenario: Another organisation cannot get at a message
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      When the tester peeks at "MPUPDATES"
      Then another organisation can neither peek at that message nor dequeue it

    @hub
    Scenario: A user cannot act in another organisation's name
      Given a PeekMessage
      And it has another organisation in From
      When the tester sends it
      Then the product refuses it

    @hub @supplement
    Scenario Outline: A user cannot call <operation> in another organisation's name
      Given a <operation>
      And it has another organisation in From
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      |
        | SendMessage    |
        | DequeueMessage |
