Feature: ECM 3.5 to 4.4 Agreements and delegation

  @ECM-3.5-a @must @file
  Rule: Service, Action, roles and document type are those of the mapping table
    ENTSOG publishes that table, and the target names it. Without it only the form of these values
    is judged.

    @sender @receiver
    Scenario: Each Edig@s exchange is in the mapping table
      When the tester reads every CPP and CPA
      Then each Service of type "http://edigas.org/service" matches "[A-Z0-9]{3}"
      And each role beside a Service of type "http://edigas.org/service" matches "[A-Z0-9]{2,3}"
      And each binding of an Edig@s document has a Service of type "http://edigas.org/service", or the Service "http://docs.oasis-open.org/ebxml-msg/as4/200902/service" without a type
      And each of its Edig@s exchanges is a row of the mapping table, if there is one

  @ECM-3.6-a @must @wire
  Rule: Every user message names its agreement

    @receiver
    Scenario: A message without an AgreementRef is refused
      Given a message
      And it has no AgreementRef
      When the tester sends it
      Then the product refuses it

    @sender @everything
    Scenario: Every message has an AgreementRef
      When every user message that the product sent is examined
      Then there is an "eb:AgreementRef"

  @ECM-3.6-b @must @file
  Rule: An agreement joins profiles of two parties, with a sequence number and dates that fit both
    The sequence number is read from the end of the AgreementIdentifier. Section 5.1 only says that
    it can be put there, so its absence is a warning.

    @sender @receiver
    Scenario: Each CPA is between two parties
      When the tester reads every CPA
      Then each document has no counterparty with the PartyId of the party

    @sender @receiver
    Scenario: Each CPA lies within both profiles
      When the tester reads every CPA
      Then its dates lie within those of the two CPPs that it was formed from

    @sender @receiver @should
    Scenario: Each CPA has a sequence number
      When the tester reads every CPA
      Then each "//cppa:AgreementIdentifier" matches ".*[0-9]"

  @ECM-3.6-c @must @file
  Rule: An agreement never joins a test profile with a production profile
    Environments other than production go by many names, so any two of them fit.

    @sender @receiver
    Scenario: Both profiles of a CPA are for production, or neither is
      When the tester reads every CPA
      Then of the two CPPs that it was formed from, both or neither are for production

  @ECM-3.7-a @must @file
  Rule: A delegation is between registered parties, and may be limited by role and date

    @sender @receiver
    Scenario: Each delegation is well formed
      When the tester reads the delegation table
      Then each row has a value in "delegating_party" and "delegated_party"
      And in each row, every word of "delegating_party" and "delegated_party" matches "[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]"
      And in each row, every word of "roles" matches "[A-Z0-9]{2,3}"
      And in each row, every word of "mode" matches "(?i)delegation|impersonation"
      And each row names two different parties, and any dates in their order
      And both parties of each row are in the party list, if there is one

  @ECM-3.7-b @must @file
  Rule: Where a party has delegated, the agreement is with its service provider
    An agreement that reaches beyond the dates of the delegation may belong to a switch of
    providers, and passes.

    @sender @receiver
    Scenario: No CPA has a party exchange for itself what it has delegated
      When the tester reads every CPA
      And the tester reads the delegation table
      Then neither party has an AS4 channel for a role that it has delegated for all that time

  @ECM-3.7-c @must @file
  Rule: A provider that impersonates its customer registers the profile under the customer's EIC code
    A row of the delegation table whose mode is impersonation names that profile.

    @sender @receiver
    Scenario: The profile of an impersonated customer is the customer's
      When the tester reads every CPP
      And the tester reads the delegation table
      Then the profile of each impersonation has the customer's PartyId

  @ECM-4.3-a @must @wire
  Rule: Several agreements can be active at once, and the AgreementRef selects their certificates

    @receiver
    Scenario: The second agreement is served, with its own certificates
      Given a message
      And it is sent under the successor agreement
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The certificate of one agreement does not serve the other
      Given a message
      And it is sent under the successor agreement
      And it is signed as the first agreement demands
      When the tester sends it
      Then the product refuses it

  @ECM-4.4-a @may @wire
  Rule: The AS4 party may be the service provider of the document's party

    @receiver
    Scenario: A document of the tester's customer is accepted
      Given a business message
      And the message is issued by a customer of the tester
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A document of the product's customer is sent
      Given a business message
      And the message is issued by a customer of the product
      When the product is asked to send it
      Then the message arrives
      And the payload is byte for byte the one that was submitted
