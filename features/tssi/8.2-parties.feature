Feature: TSSI 8.2 Identifying the parties

  @TSSI-8.2-a @must @wire
  Rule: Both parties are identified by EIC codes

    @participant @hub @everything
    Scenario: All calls and replies have two EIC codes
      When every user message that the product sent is examined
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

    @participant @everything
    Scenario: The participant shows its registered certificate
      When every HTTP request that the product sent is examined
      Then the TLS client certificate is "the registered one"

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

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> with a certificate that <fault>
      Given a <operation>
      And it is sent with a TLS certificate that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | fault                     |
        | SendMessage    | is not registered         |
        | DequeueMessage | is not registered         |
        | SendMessage    | is another organisation's |
        | DequeueMessage | is another organisation's |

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

    @hub @supplement
    Scenario Outline: A user who may call <allowed> cannot call <operation>
      Given a <allowed>
      And it comes from a user who has no right to <operation>
      When the tester sends it
      And it is accepted
      Given a <operation>
      And it comes from a user who has no right to <operation>
      When the tester sends it
      Then the product refuses it

      Examples:
        | allowed     | operation      |
        | PeekMessage | DequeueMessage |
        | SendMessage | PeekMessage    |

  @TSSI-8.2-f @must @attest
  Rule: Each organisation has a system identity in CSIRE, with a registered client certificate

    @participant
    Scenario: Declaration for TSSI-8.2-f
      Then a named person has declared that the rule holds

  @TSSI-8.2-g @should @wire
  Rule: Every call names the organisation user
    Section 8.2 requires that user to identify a party. Only the example in 5.4.4.2.2 shows how a
    call names it, by organisationuser in the address, so a miss is a warning.

    @participant @everything
    Scenario: The address of every call has the user
      When every HTTP request that the product sent is examined
      Then the organisationuser in the address is "that of its organisation"

  @TSSI-8.2.1-a @must @wire
  Rule: OIRE's identifier is 19VPL-348177312M

    @participant @everything
    Scenario: The participant addresses OIRE
      When every user message that the product sent is examined
      Then "eb:To/eb:PartyId" is "19VPL-348177312M"

    @hub @everything
    Scenario: The hub answers as OIRE
      When every user message that the product sent is examined
      Then "eb:From/eb:PartyId" is "19VPL-348177312M"
