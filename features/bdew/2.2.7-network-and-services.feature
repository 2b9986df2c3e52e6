Feature: BDEW 2.2.7 and 2.2.8 Network and services

  @BDEW-2.2.7-a @must @wire
  Rule: IPv4 is supported

    @receiver
    Scenario: A message comes over IPv4
      Given a message
      When the tester sends it over IPv4
      Then the product accepts it

    @sender
    Scenario: A message goes over IPv4
      Given a message
      And the tester's server is reachable over IPv4 only
      When the product is asked to send it
      Then the message arrives

  @BDEW-2.2.7-b @should @wire
  Rule: IPv6 is supported

    @receiver
    Scenario: A message comes over IPv6
      Given a message
      When the tester sends it over IPv6
      Then the product accepts it

    @sender
    Scenario: A message goes over IPv6
      When the product is asked to send to a tester that is reachable over IPv6 only
      Then the product calls

  @BDEW-2.2.7-c @must @wire
  Rule: A product with IPv6 turns promptly to the other IP version when one stalls
    RFC 6555 suggests a fraction of a second. Three seconds leave room for a busy machine, and are
    still short of any usual connection timeout. Each version stalls in turn, since a product may try
    either of them first. IPv6 stalls last, since a product may then keep to IPv4 for a while.

    @sender
    Scenario Outline: <stalled> connections are never answered
      Given the product can send over IPv6
      And a message
      And the tester's server is reachable over <working>, while <stalled> stalls
      When the product is asked to send it
      Then the message arrives within 3 seconds

      Examples:
        | stalled | working |
        | IPv4    | IPv6    |
        | IPv6    | IPv4    |

  @BDEW-2.2.8-a @must @wire
  Rule: The test service and the path switch service exist

    @receiver
    Scenario Outline: A <kind> is accepted
      Given a <kind>
      And the control is a business message
      When the tester sends it
      Then the product accepts it

      Examples:
        | kind                |
        | test message        |
        | path switch request |

    @sender
    Scenario Outline: A <kind> can be sent
      Given a <kind>
      When the product is asked to send it
      Then the message arrives

      Examples:
        | kind                |
        | test message        |
        | path switch request |
