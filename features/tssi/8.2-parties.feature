Feature: TSSI 8.2 Identifying the parties

  @TSSI-8.2-a @must @wire
  Rule: Both parties are identified by EIC codes

    @participant @capture
    Scenario: The participant's calls have two EIC codes
      When the participant calls each operation
      Then every PartyId in From and To is "an EIC code with the right check character"

    @hub
    Scenario: The hub's replies have two EIC codes
      When the hub replies under each P-Mode of PeekMessage
      Then every PartyId in From and To is "an EIC code with the right check character"

  @TSSI-8.2-b @must @driver
  Rule: A service provider sends under its customer's EIC code

    @participant
    Scenario: The customer is the sender
      Given a SendMessage
      And it is sent for the customer that the target names
      When the product sends it
      Then the PartyId in From is "the customer's EIC code"

  @TSSI-8.2-c @must @wire
  Rule: Every request comes with the client certificate that is registered for the system

    @participant
    Scenario: The participant shows its registered certificate
      When the participant calls each operation
      Then each call came with the client certificate that the target names as registered

    @hub
    Scenario Outline: The hub refuses a certificate that <fault>
      Given a PeekMessage
      And it is sent with a TLS certificate that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                     |
        | is not registered         |
        | is another organisation's |

  @TSSI-8.2-d @must @attest
  Rule: Each organisation has an organisation user, with a unique name and the rights to the three operations

    @participant
    Scenario: Declaration for TSSI-8.2-d
      Then a named person has declared that the rule holds

  @TSSI-8.2-e @must @wire
  Rule: A user without the right to an operation is refused it

    @hub
    Scenario: A user who may only peek cannot send
      Given a PeekMessage
      And it comes from a user who has no right to SendMessage
      When the tester sends it
      And it is accepted
      Given a SendMessage
      And it comes from a user who has no right to SendMessage
      When the tester sends it
      Then the product refuses it

  @TSSI-8.2-f @must @attest
  Rule: Each organisation has a system identity in CSIRE, with a registered client certificate

    @participant
    Scenario: Declaration for TSSI-8.2-f
      Then a named person has declared that the rule holds

  @TSSI-8.2.1-a @must @wire
  Rule: OIRE's identifier is 19VPL-348177312M

    @participant @capture
    Scenario: The participant addresses OIRE
      When the participant calls each operation
      Then "eb:To/eb:PartyId" is "19VPL-348177312M"

    @hub
    Scenario: The hub answers as OIRE
      When the hub replies under each P-Mode of PeekMessage
      Then "eb:From/eb:PartyId" is "19VPL-348177312M"
