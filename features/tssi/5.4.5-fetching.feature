Feature: TSSI 5.4.5 PeekMessage, DequeueMessage and the queues

  @TSSI-5.4.5-a @must @wire
  Rule: PeekMessage returns the oldest message that is not yet dequeued

    @hub
    Scenario: The older of two messages comes first
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "2.1", waits in "MPUPDATES"
      When the tester peeks at "MPUPDATES"
      Then the tester gets message A
      When the tester dequeues message A
      And it is accepted
      Then the queue holds a further message already

  @TSSI-5.4.5-b @must @wire
  Rule: Without DequeueMessage, PeekMessage returns the same message again

    @hub
    Scenario: Two peeks get one message
      When the tester peeks at a waiting message
      Then a second peek gets the same DocumentReferenceNumber

  @TSSI-5.4.5-c @must @wire
  Rule: DequeueMessage removes the message, and is answered with HTTP 202

    @hub
    Scenario: A dequeued message is gone
      When the tester peeks at a waiting message
      And the tester dequeues that message
      And it is accepted
      Then the HTTP status is 202
      And that message is not returned again

    @hub @everything
    Scenario: Every accepted DequeueMessage gets HTTP 202, under any P-Mode
      When every HTTP response that the product sent is examined
      And only answers that accept a sound DequeueMessage are examined
      Then the HTTP status is 202

  @TSSI-5.4.5-e @should @wire
  Rule: After DequeueMessage, the next PeekMessage follows at once
    "At once" is read as under five seconds. The shortest of three gaps counts.

    @participant
    Scenario: The participant does not pause while messages wait
      When the tester's hub holds three messages for the participant
      Then the next PeekMessage follows a DequeueMessage within 5 seconds

  @TSSI-5.4.5-f @should @wire
  Rule: After an empty queue, the next PeekMessage follows after 15 seconds
    From 14 to 60 seconds passes; longest_poll in the target moves the upper bound. Queues that are
    polled apart are timed apart.

    @participant
    Scenario: The participant keeps the polling interval
      When the tester's hub answers every poll as empty
      Then the polls are 14 to 60 seconds apart

  @TSSI-5.4.5-g @must @driver
  Rule: The participant reads, processes and removes its queued messages
    Table 8 only suggests that a failed call is repeated, and sets no time for it. So a message that
    stays after a failed DequeueMessage is a warning.

    @participant
    Scenario: Waiting messages reach the application and leave the queue
      When the tester's hub holds three messages for the participant
      Then the participant confirms each with DequeueMessage
      And each reaches the participant's application

    @participant @should
    Scenario: The application gets what the hub held
      When the tester's hub holds three messages for the participant
      Then the application gets each once, with its text unchanged

    @participant @should
    Scenario Outline: A message is removed though its first DequeueMessage meets <answer>
      When the tester's hub holds a message, and answers its first DequeueMessage with <answer>
      Then the participant confirms each with DequeueMessage

      Examples:
        | answer               |
        | HTTP 500             |
        | a dropped connection |

  @TSSI-5.4.5-h @must @wire
  Rule: The hub goes on processing and queueing while nothing is fetched

    @hub
    Scenario: Three requests are all answered
      Given the tester's queues at the hub are empty
      And a SendMessage
      When the tester sends three such messages without fetching any answer
      Then each request has its answer in a queue, once a later request has one

  @TSSI-5.4.5.1-a @must @wire
  Rule: PeekMessage with one MessageDomain reads only that queue

    @hub
    Scenario: An older message of another queue is passed over
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "1.1", waits in "AGREEMENTS"
      When the tester peeks at "AGREEMENTS"
      Then the tester gets message B

  @TSSI-5.4.5.1-b @must @wire
  Rule: PeekMessage with several MessageDomains returns the oldest message among them

    @hub
    Scenario Outline: The oldest comes first when the queues are named as <queues>
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "1.1", waits in "AGREEMENTS"
      When the tester peeks at <queues>
      Then the tester gets message A

      Examples:
        | queues                       |
        | "AGREEMENTS" and "MPUPDATES" |
        | "MPUPDATES" and "AGREEMENTS" |

  @TSSI-5.4.5.1-c @must @wire
  Rule: PeekMessage with no MessageDomain returns the oldest message of all queues

    @hub
    Scenario Outline: The oldest comes first when it is in <older>
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "<first>", waits in "<older>"
      And message B, the answer to a request of process "<second>", waits in "<newer>"
      When the tester peeks at all queues
      Then the tester gets message A

      Examples:
        | first | older      | second | newer      |
        | 2.1   | MPUPDATES  | 1.1    | AGREEMENTS |
        | 1.1   | AGREEMENTS | 2.1    | MPUPDATES  |

  @TSSI-5.4.5.1-d @must @wire
  Rule: The queues are the thirteen of table 7

    @hub
    Scenario Outline: The hub has the queue <queue>
      Given a PeekMessage
      And it names the queue "<queue>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | queue               |
        | AGREEMENTS          |
        | MPUPDATES           |
        | MPNOTIFICATIONS     |
        | MPREQUESTS          |
        | BRPCHANGE           |
        | DATALOAD            |
        | DAILYPROFILES       |
        | DATASHARE           |
        | CONNECTIONUPDATES   |
        | PARTIESINFOEXCHANGE |
        | FACILITIESUPDATES   |
        | HISTORYDATALOAD     |
        | SOFTVALIDATIONS     |

    @participant @everything
    Scenario: The participant names no other queue
      When every PeekMessage that the product sent is examined, if there is any
      Then every MessageDomain is one of:
        | AGREEMENTS        | MPUPDATES           | MPNOTIFICATIONS   | MPREQUESTS      |
        | BRPCHANGE         | DATALOAD            | DAILYPROFILES     | DATASHARE       |
        | CONNECTIONUPDATES | PARTIESINFOEXCHANGE | FACILITIESUPDATES | HISTORYDATALOAD |
        | SOFTVALIDATIONS   |                     |                   |                 |

    @hub @should
    Scenario: The hub does not report an unknown queue as empty
      Given a PeekMessage
      And it names the queue "NOSUCHQUEUE"
      When the tester sends it
      Then the product refuses it

  @TSSI-5.4.5.1-e @must @wire
  Rule: Different queues can be read in parallel

    @hub
    Scenario: A message of each queue is peeked before either is dequeued
      Given the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "1.1", waits in "AGREEMENTS"
      When the tester peeks at "MPUPDATES"
      Then the tester gets message A
      When the tester peeks at "AGREEMENTS"
      Then the tester gets message B
      And message A can be dequeued, and then message B

  @TSSI-5.4.5.1-f @must @wire
  Rule: A message goes to the queue of its process group, and daily profiles to their own
    The messages that are followed are the answers to the tester's requests. No request is known
    that is sure to bring one to SOFTVALIDATIONS.

    @hub
    Scenario Outline: Process <process> is answered in <queue>
      Given the tester's queues at the hub are empty
      And a SendMessage
      And it is for the process "<process>"
      When the tester sends a new one
      And it is accepted
      Then its answer waits in "<queue>"

      Examples:
        | process | queue               |
        | 1.1     | AGREEMENTS          |
        | 2.1     | MPUPDATES           |
        | 3.1     | MPNOTIFICATIONS     |
        | 4.1     | MPREQUESTS          |
        | 5.1     | BRPCHANGE           |
        | 6.1     | DAILYPROFILES       |
        | 6.2     | DATALOAD            |
        | 7.1     | DAILYPROFILES       |
        | 7.2     | DATASHARE           |
        | 8.1     | CONNECTIONUPDATES   |
        | 9.1     | PARTIESINFOEXCHANGE |
        | 10.1    | FACILITIESUPDATES   |
        | 11.1    | HISTORYDATALOAD     |

  @TSSI-5.4.5.2-a @must @wire
  Rule: A correct PeekMessage gets a user message, which comes as a success
    Table 8 and section 5.4.7 keep the statuses 4xx and 5xx for errors. The text names no status for
    a reply, and SOAP 1.2 over HTTP has 200 for it.

    @hub @everything
    Scenario: No reply comes with the status of an error
      When every PeekMessage reply that the product sent is examined
      Then the status of the HTTP response matches "2\d\d"

    @hub @everything @should
    Scenario: Every reply comes with HTTP 200
      When every PeekMessage reply that the product sent is examined
      Then the status of the HTTP response is "200"

    @hub @everything
    Scenario: Every success holds a reply, or says that the queue is empty
      When every HTTP response that the product sent is examined
      And only answers to a sound PeekMessage are examined
      And only messages that have a status of the HTTP response that matches "2\d\d" are examined
      Then the kind of the message is "PeekMessage reply", "user message" or "error"

  @TSSI-5.4.5.3-a @must @wire
  Rule: PeekMessageRequest may have MessageDomains, with one or more MessageDomain of up to 100 characters

    @participant @everything
    Scenario: The participant's PeekMessageRequest has the prescribed structure
      When every PeekMessage that the product sent is examined, if there is any
      Then the payload has this structure, in the namespace "urn:cms:b2b:v01":
        | element                      | occurs | longest |
        | PeekMessageRequest           | 1..1   |         |
        | MessageDomains               | 0..1   |         |
        | MessageDomains/MessageDomain | 1..n   | 100     |

    @hub
    Scenario: The hub refuses a MessageDomains that holds none
      Given a PeekMessage
      And it names the queue "DATALOAD"
      And it holds an empty MessageDomains
      When the tester sends it
      Then the product refuses it

  @TSSI-5.4.5.3-b @must @wire
  Rule: PeekMessageResponse has at most one MessageContainer, with a DocumentReferenceNumber and a Payload

    @hub @everything
    Scenario: The hub's PeekMessageResponse has the prescribed structure
      When every PeekMessage reply that the product sent is examined
      Then the payload has this structure, in the namespace "urn:cms:b2b:v01":
        | element                                  | occurs | longest |
        | PeekMessageResponse                      | 1..1   |         |
        | MessageContainer                         | 0..1   |         |
        | MessageContainer/DocumentReferenceNumber | 1..1   | 36      |
        | MessageContainer/Payload                 | 1..1   |         |

  @TSSI-5.4.5.3-c @must @wire
  Rule: An empty queue gives the warning EBMS:0006, which refers to the request
    The HTTP status may be 4xx, or 2xx as chapter 10 announces.

    @hub
    Scenario: All queues are empty
      Given the tester's queues at the hub are empty
      When the tester peeks at all queues
      Then the error code is "EBMS:0006"
      And "eb:Error/@severity" is "warning"
      And the error names the message that was sent

    @hub @everything
    Scenario: Every such warning refers to its request
      When every error that the product sent is examined
      And only messages that have an "eb:Error/@errorCode" that is "EBMS:0006" are examined
      Then the error names the message that was sent

  @TSSI-5.4.5.5-a @must @wire
  Rule: DequeueMessageRequest names the DocumentReferenceNumber that PeekMessage returned

    @participant
    Scenario: The participant dequeues the DocumentReferenceNumber that it was given
      When the tester's hub holds three messages for the participant
      Then each DequeueMessage names the DocumentReferenceNumber that was returned

    @participant @everything
    Scenario: The participant's DequeueMessageRequest has nothing else
      When every DequeueMessage that the product sent is examined
      Then the payload has this structure, in the namespace "urn:cms:b2b:v01":
        | element                 | occurs | longest |
        | DequeueMessageRequest   | 1..1   |         |
        | DocumentReferenceNumber | 1..1   | 36      |
