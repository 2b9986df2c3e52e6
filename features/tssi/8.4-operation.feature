Feature: TSSI 8.4, 8.5 and 9 Environments, event logs and certification

  @TSSI-8.4-a @must @file
  Rule: There is a production, a certification and a pilot environment
    The TSSI demands a pilot environment of everyone; the IRiESP only of a party in the pilot. Each
    rule is judged by its own text.

    @participant
    Scenario: Production, certification and pilot environments are listed
      Then the product's environments include "production", "certification" and "pilot"

  @TSSI-8.4-b @must @file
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

  @TSSI-8.4-c @should @file
  Rule: The other environments mirror production in architecture and component versions

    @participant
    Scenario: The environments have the same components and versions
      Then each other environment has the components of production, in the same versions

  @TSSI-8.4-d @should @attest
  Rule: Access is managed in the other environments as it is in production

    @participant
    Scenario: Declaration for TSSI-8.4-d
      Then a named person has declared that the rule holds

  @TSSI-8.4-e @must @attest
  Rule: OIRE connects at most one environment of each kind for each contractor

    @hub
    Scenario: Declaration for TSSI-8.4-e
      Then a named person has declared that the rule holds

  @TSSI-8.4-f @must @attest
  Rule: The certification environment is ready for generated data

    @participant
    Scenario: Declaration for TSSI-8.4-f
      Then a named person has declared that the rule holds

  @TSSI-8.4-g @must @attest
  Rule: The pilot environment is ready for generated, anonymised or production data

    @participant
    Scenario: Declaration for TSSI-8.4-g
      Then a named person has declared that the rule holds

  @TSSI-8.5-a @must @file
  Rule: Communication is logged as metadata, without the content of messages

    @participant
    Scenario: The log shows this run and none of its content
      When the participant calls each operation
      Then its event log has an event for each of those operations, at the time of this run
      And its event log holds no text from the business messages of this run

  @TSSI-8.5-b @must @attest
  Rule: Events are kept for two years at least

    @participant
    Scenario: Declaration for TSSI-8.5-b
      Then a named person has declared that the rule holds

  @TSSI-8.5-c @must @file
  Rule: An event has the producer, date, system user, timestamp, IP addresses, operation and response status

    @participant
    Scenario: The events of this run are complete
      When the participant calls each operation
      Then for each of those operations, an event of this run has these fields:
        | producer  | date      | user      | timestamp |
        | source_ip | target_ip | operation | status    |

  @TSSI-9-a @should @attest
  Rule: The AS4 implementation has passed a third party's interoperability tests

    @participant
    Scenario: Declaration for TSSI-9-a
      Then a named person has declared that the rule holds
