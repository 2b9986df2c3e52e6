Feature: TSSI 5.4.4 SendMessage

  @TSSI-5.4.4-a @must @wire
  Rule: An accepted SendMessage is answered with HTTP 202 alone

    @hub
    Scenario: A conforming call gets the bare status
      Given a SendMessage
      When the tester sends it
      And it is accepted
      Then the HTTP status is 202
      And the HTTP response holds no ebMS message and no payload

    @hub @everything
    Scenario: Every accepted SendMessage gets the bare status, under any P-Mode
      When every HTTP response that the product sent is examined
      And only answers that accept a sound SendMessage are examined
      Then the HTTP status is 202
      And the HTTP response holds no ebMS message and no payload

  @TSSI-5.4.4-b @must @wire
  Rule: SendMessageRequest has one MessageContainer with one Payload

    @participant @everything
    Scenario: The participant's SendMessageRequest has the prescribed structure
      When every SendMessage that the product sent is examined
      Then the payload has this structure, in the namespace "urn:cms:b2b:v01":
        | element                  | occurs | longest |
        | SendMessageRequest       | 1..1   |         |
        | MessageContainer         | 1..1   |         |
        | MessageContainer/Payload | 1..1   |         |

    @hub
    Scenario Outline: The hub refuses a request that holds <fault>
      Given a SendMessage
      And it holds <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                 |
        | no MessageContainer   |
        | two MessageContainers |
        | two Payloads          |

  @TSSI-5.4.4-c @must @wire
  Rule: The business outcome of a SendMessage comes through the queues
    An answer is known by the MessageId of the request's business header, which it repeats.

    @hub
    Scenario: The outcome is queued, and not returned
      Given the tester's queues at the hub are empty
      And a SendMessage
      When the tester sends a new one
      And it is accepted
      Then the HTTP response holds no ebMS message and no payload
      And each request has its answer in a queue, once a later request has one

  @TSSI-5.4.4-d @must @wire
  Rule: A call that is refused has no effect
    An error says that the message was not accepted for processing (5.4.4.1), and only a correct
    DequeueMessage removes a message (5.4.5.4).

    @hub
    Scenario: A refused SendMessage is not processed
      Given the tester's queues at the hub are empty
      And a SendMessage
      And its To party is "19XAS4CERT-0003P"
      When the tester sends a new one
      And it is not accepted
      Then no request has its answer in a queue, once a later request has one

    @hub @supplement
    Scenario: A SendMessage with a bad signature is not processed
      Given the tester's queues at the hub are empty
      And a SendMessage
      And it uses a P-Mode that signs
      And it has a damaged signature value
      When the tester sends a new one
      And it is not accepted
      Then no request has its answer in a queue, once a later request has one

    @hub @supplement
    Scenario Outline: A DequeueMessage removes nothing when <fault>
      Given a DequeueMessage
      And it uses a P-Mode that signs
      When the tester sends it
      And it is accepted
      Given <fault>
      When the tester sends a new one
      And it is not accepted
      Then that message is still returned

      Examples:
        | fault                              |
        | its To party is "19XAS4CERT-0003P" |
        | it has a damaged signature value   |
