Feature: ENTSOG 2.2.7 and 2.2.8 Network and configuration

  @ENTSOG-2.2.7-a @must @wire
  Rule: The product can work over IPv4 and over IPv6
    This binds the product, while a deployment may do with one of the two. So a missing one fails
    only where the target says dual_stack = true. Otherwise it is left to a declaration.

    @receiver
    Scenario: The product receives over IPv4 and IPv6
      Given a message
      When the tester sends it over IPv4, and then over IPv6
      Then it gets through over both, or someone has declared that the product can use both

    @sender
    Scenario: The product sends over IPv4 and IPv6
      Given a message
      When the product sends it over IPv4, and then over IPv6
      Then it gets through over both, or someone has declared that the product can use both

  @ENTSOG-2.2.7-b @should @wire
  Rule: The product turns promptly to the other IP version when one stalls
    RFC 6555, and RFC 8305 in edition 4.0, suggest a fraction of a second. Three seconds leave room
    for a busy machine, and are still short of any usual connection timeout. Each version stalls in
    turn, since a product may try either of them first.

    @sender
    Scenario Outline: A message comes over <working> when <stalled> connections are never answered
      Given the product can send over IPv6
      And a message
      And the tester's server is reachable over <working>, while <stalled> stalls
      When the product is asked to send it
      Then the message arrives within 3 seconds

      Examples:
        | stalled | working |
        | IPv4    | IPv6    |
        | IPv6    | IPv4    |

  @ENTSOG-2.2.8-a @must @attest
  Rule: P-Modes and certificates can be created, read, changed and deleted through an API

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.8-a
      Then a named person has declared that the rule holds

  @ENTSOG-2.2.8-b @must @attest
  Rule: That API has all it takes to make and to process Agreement Update messages

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.8-b
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.4.1-a @must @attest
  Rule: IP addresses are static, are known to partners, and change only with notice

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.4.1-a
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.4.1-b @must @attest
  Rule: Messages travel over the Internet

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.4.1-b
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.5-a @should @wire
  Rule: A deployment can be reached over both IPv4 and IPv6

    @receiver @edition-3.6
    Scenario Outline: A message comes over <family>
      Given a message
      When the tester sends it over <family>
      Then the product accepts it

      Examples:
        | family |
        | IPv4   |
        | IPv6   |
