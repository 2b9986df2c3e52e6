Feature: IRiESP 8 and 9 Environments and certification

  @IRIESP-8-a @must @file
  Rule: There is a production and a certification environment, and a pilot one for a party in the pilot

    @participant
    Scenario: Production and certification are listed
      Then the product's environments include "production" and "certification"

    @participant
    Scenario: The pilot environment is listed
      Given the party takes part in the pilot
      Then the product's environments include "pilot"

  @IRIESP-8-b @must @file
  Rule: The other environments are separate from production
    The environments are those that the target or its driver lists; the suite does not visit them.

    @participant
    Scenario: The environments share neither endpoints nor keys
      Then no other environment shares a key pair with production, but for that of a wildcard or multi-domain TLS server
      And no other environment shares a host and port with production

    @participant
    Scenario: The participant does not talk to the hub of another environment
      Given a PeekMessage
      And the tester's server presents a certificate that belongs to another environment
      When the participant next calls by itself
      Then the product breaks off without sending it

  @IRIESP-8-c @should @file
  Rule: The other environments mirror production in architecture and component versions

    @participant
    Scenario: The environments have the same components and versions
      Then each other environment has the components of production, in the same versions

  @IRIESP-8-d @should @attest
  Rule: Access is managed in the other environments as it is in production

    @participant
    Scenario: Declaration for IRIESP-8-d
      Then a named person has declared that the rule holds

  @IRIESP-8-e @must @attest
  Rule: OIRE connects at most one environment of each kind for each party

    @hub
    Scenario: Declaration for IRIESP-8-e
      Then a named person has declared that the rule holds

  @IRIESP-8-f @must @attest
  Rule: The certification and pilot environments are ready for the kinds of data laid down for them

    @participant
    Scenario: Declaration for IRIESP-8-f
      Then a named person has declared that the rule holds

  @IRIESP-9-a @should @attest
  Rule: The AS4 implementation has passed a third party's interoperability tests

    @participant
    Scenario: Declaration for IRIESP-9-a
      Then a named person has declared that the rule holds
