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

  @TSSI-5.4.4-b @must @wire
  Rule: SendMessageRequest has one MessageContainer with one Payload

    @participant @capture
    Scenario: The participant's SendMessageRequest has the prescribed structure
      When the participant calls SendMessage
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
