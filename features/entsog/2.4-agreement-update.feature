Feature: ENTSOG 2.4 Agreement Update

  @ENTSOG-2.4.1-a @must @wire
  Rule: The messages of a certificate update can be exchanged
    An add-on or a person may do the update itself, so no answer is demanded within a run. The
    answer may have the two default roles in either order.

    @receiver
    Scenario: A certificate update request is accepted
      Given a certificate update request
      And the control is a business message
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario Outline: A <kind> is accepted
      Given a <kind>
      When the tester sends it, with the default roles in the order that the product takes
      Then the product accepts it

      Examples:
        | kind                            |
        | certificate update confirmation |
        | certificate rejection message   |

    @receiver
    Scenario: An answer that comes in time confirms or rejects
      Given a certificate update request
      When the tester sends it, and waits for an answer that may take manual steps
      Then "eb:Action" is "ConfirmCertificateUpdate" or "RejectCertificateUpdate"
      And "eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator" or "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder"
      And its From PartyId is that of the product
      And its To PartyId is that of the party that it is for
      And there is no unencrypted attachment
      And it is signed, and the signature verifies

    @sender
    Scenario Outline: <action> can be sent
      Given a <kind>
      When the product is asked to send it
      Then the message arrives
      And "eb:Action" is "<action>"

      Examples:
        | kind                            | action                   |
        | certificate update request      | UpdateCertificate        |
        | certificate update confirmation | ConfirmCertificateUpdate |
        | certificate rejection message   | RejectCertificateUpdate  |

  @ENTSOG-2.4.2-a @must @attest
  Rule: A new certificate is obtained early, and its agreement is tried both ways with the test service before it is used

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.4.2-a
      Then a named person has declared that the rule holds

  @ENTSOG-2.4.2-b @should @wire
  Rule: The old agreement still takes messages after traffic has moved to the new one

    @receiver
    Scenario: A late message comes under the old agreement
      Given a message
      And it is sent under the successor agreement
      When the tester sends a new one
      And it is accepted
      Given a message
      And it is sent under the first agreement
      When the tester sends a new one
      Then that message is accepted

  @ENTSOG-2.4.2-c @must @attest
  Rule: ActivateBy leaves the partner enough time, and is a moment that suits it

    @sender
    Scenario: Declaration for ENTSOG-2.4.2-c
      Then a named person has declared that the rule holds

  @ENTSOG-2.4.2-d @should @attest
  Rule: Requests go out promptly for each affected agreement, and early enough to fall back on the old one

    @sender
    Scenario: Declaration for ENTSOG-2.4.2-d
      Then a named person has declared that the rule holds

  @ENTSOG-2.4.2-e @should @driver
  Rule: Once the new agreement has been tested, new messages use it
    A product that leaves the choice to its producer every time has nothing to be judged by.

    @sender
    Scenario: A message for which no agreement is chosen goes under the new one
      Given a test message
      And it is sent under the successor agreement
      When the product sends it
      And it went under that agreement
      Given a message
      And it leaves the agreement to the product
      When the product sends it, if it has a P-Mode for that
      Then its AgreementRef is the identifier of the successor agreement
