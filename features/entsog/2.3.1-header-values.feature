Feature: ENTSOG 2.3.1 Header values

  @ENTSOG-2.3.1.1-a @must @wire
  Rule: A party is named by its EIC code, with the type of ENTSO-E
    The type says entsoe.eu. The address in the bibliography says entsog.eu, which some products
    have taken for it.

    @receiver
    Scenario: The party type of ENTSO-E is accepted
      Given a message
      And its From party type is "http://www.entsoe.eu/eic-codes/eic-party-codes-x"
      And its To party type is "http://www.entsoe.eu/eic-codes/eic-party-codes-x"
      And the control is the same, but its From party type is "http://www.entsog.eu/eic-codes/eic-party-codes-x"
      And the control is the same, but its To party type is "http://www.entsog.eu/eic-codes/eic-party-codes-x"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Both parties have an EIC code with the type of ENTSO-E
      When every user message that the product sent is examined
      Then every PartyId has the type "http://www.entsoe.eu/eic-codes/eic-party-codes-x", and not its known slip "http://www.entsog.eu/eic-codes/eic-party-codes-x"
      And "eb:PartyId" matches "[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]"

    @sender @everything
    Scenario: From has the code of the product, and To that of its partner
      When every user message that the product sent is examined
      Then its From PartyId is that of the product
      And its To PartyId is that of the party that it is for

    @sender @everything @should
    Scenario: Each party has one name
      When every user message that the product sent is examined
      Then there is no "eb:PartyId[2]"

  @ENTSOG-2.3.1.1-b @must @wire
  Rule: The parties must be those of a P-Mode, and the signature that of the configured certificate
    The AS4 layer validates both parties against its P-Modes, and the signature "against configured
    X.509 certificates". That a trusted CA has issued a certificate is therefore not enough.
    Whether the type is a part of the identifier is not said, so overlooking it is a warning.

    @receiver
    Scenario Outline: A message is refused when <fault>
      Given a message
      And <fault>
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

      Examples:
        | fault                                                 |
        | it claims to come from "21X-AS4CERT-XXXB"             |
        | its To party is "21X-AS4CERT-XXXB"                    |
        | it is signed by a stranger in the tester's name       |
        | it is signed with a key that is not its certificate's |

    @receiver @supplement
    Scenario Outline: A <kind> is refused when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                                             |
        | business message                | it is signed by another party of the trusted CA                   |
        | business message                | it is signed with a certificate of the tester that was not agreed |
        | test message                    | it claims to come from "21X-AS4CERT-XXXB"                         |
        | test message                    | its To party is "21X-AS4CERT-XXXB"                                |
        | test message                    | it is signed by a stranger in the tester's name                   |
        | test message                    | it is signed by another party of the trusted CA                   |
        | test message                    | it is signed with a certificate of the tester that was not agreed |
        | certificate update request      | it claims to come from "21X-AS4CERT-XXXB"                         |
        | certificate update request      | its To party is "21X-AS4CERT-XXXB"                                |
        | certificate update request      | it is signed by a stranger in the tester's name                   |
        | certificate update request      | it is signed by another party of the trusted CA                   |
        | certificate update request      | it is signed with a certificate of the tester that was not agreed |
        | default service message         | it claims to come from "21X-AS4CERT-XXXB"                         |
        | default service message         | its To party is "21X-AS4CERT-XXXB"                                |
        | default service message         | it is signed by another party of the trusted CA                   |
        | certificate update confirmation | it claims to come from "21X-AS4CERT-XXXB"                         |
        | certificate update confirmation | its To party is "21X-AS4CERT-XXXB"                                |
        | certificate update confirmation | it is signed by another party of the trusted CA                   |
        | certificate rejection message   | it claims to come from "21X-AS4CERT-XXXB"                         |
        | certificate rejection message   | its To party is "21X-AS4CERT-XXXB"                                |
        | certificate rejection message   | it is signed by another party of the trusted CA                   |

    @receiver @should
    Scenario Outline: A <kind> with the right codes is refused when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                                       |
        | message                         | its To party type is "https://example.com/as4/party-type"   |
        | message                         | its From party type is "https://example.com/as4/party-type" |
        | test message                    | its From party type is "https://example.com/as4/party-type" |
        | test message                    | it has a From PartyId without a type                        |
        | certificate update request      | its From party type is "https://example.com/as4/party-type" |
        | certificate update request      | it has a From PartyId without a type                        |
        | default service message         | its From party type is "https://example.com/as4/party-type" |
        | default service message         | it has a From PartyId without a type                        |
        | certificate update confirmation | its From party type is "https://example.com/as4/party-type" |
        | certificate update confirmation | it has a From PartyId without a type                        |
        | certificate rejection message   | its From party type is "https://example.com/as4/party-type" |
        | certificate rejection message   | it has a From PartyId without a type                        |

  @ENTSOG-2.3.1.1-c @must @attest
  Rule: The application or middleware checks the delegation when the AS4 party is not the document's

    @receiver
    Scenario: Declaration for ENTSOG-2.3.1.1-c
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.1.2.1-a @must @wire
  Rule: An Edig@s Service is that of the mapping table and has the Edig@s type; the default service has none
    Without a mapping table, the Service is compared with the one that the target names.

    @receiver
    Scenario: The Service with its type is accepted
      Given a business message
      And it gives its Service the type "http://edigas.org/service"
      And the control is a test message
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The Service is a typed code
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then "eb:Service/@type" is "http://edigas.org/service"
      And "eb:Service" matches "[A-Z0-9]{3}"

    @sender @everything
    Scenario: The Service is the one for the type of document
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then the mapping table has its Service for that type of document

    @sender @everything
    Scenario: The default service has no type
      When every user message that the product sent is examined
      Then no "eb:Service[@type]" is "http://docs.oasis-open.org/ebxml-msg/as4/200902/service"

  @ENTSOG-2.3.1.2.1-b @must @wire
  Rule: The test service and the certificate update have Services of their own

    @receiver
    Scenario Outline: A <kind> with its Service is accepted
      Given a <kind>
      And its Service is "<service>"
      And the control is a business message
      When the tester sends it
      Then the product accepts it

      Examples:
        | kind                       | service                                                               |
        | test message               | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | certificate update request | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           |

    @sender
    Scenario Outline: A <kind> has its Service
      Given a <kind>
      When the product sends it
      Then "eb:Service" is "<service>"

      Examples:
        | kind                       | service                                                               |
        | test message               | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | certificate update request | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           |

    @sender @everything
    Scenario: Every test and every part of an update has its Service
      When every user message that the product sent is examined
      Then each pair of values that occurs is one of:
        | eb:Action                                                          | eb:Service                                                            |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | UpdateCertificate                                                  | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           |
        | ConfirmCertificateUpdate                                           | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           |
        | RejectCertificateUpdate                                            | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           |

  @ENTSOG-2.3.1.2.2-a @must @wire
  Rule: An Edig@s Action is that of the mapping table; tests and certificate updates have their own
    Section 4 gives the default action for every business service.

    @receiver
    Scenario Outline: A <kind> with its Action is accepted
      Given a <kind>
      And its Action is "<action>"
      And the control is a <control>
      When the tester sends it
      Then the product accepts it

      Examples:
        | kind                       | action                                                             | control          |
        | business message           | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             | test message     |
        | test message               | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test | business message |
        | certificate update request | UpdateCertificate                                                  | business message |

    @sender @everything
    Scenario: The Action is the one for the type of document
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then the mapping table has its Action for that type of document

    @sender @everything
    Scenario: A test and an update have their Actions
      When every user message that the product sent is examined
      Then each pair of values that occurs is one of:
        | eb:Service                                                            | eb:Action                                                          |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |
        | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           | UpdateCertificate                                                  |
        | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           | ConfirmCertificateUpdate                                           |
        | http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0           | RejectCertificateUpdate                                            |

  @ENTSOG-2.3.1.2.3-a @must @wire
  Rule: Edig@s roles are those of the mapping table; tests and certificate updates have the default roles
    The answer to a certificate update may have the two default roles in either order.

    @receiver
    Scenario: The business roles are accepted
      Given a business message
      And the control is a test message
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The default roles are accepted on a test
      Given a test message
      And its From role is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator"
      And its To role is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder"
      And the control is a business message
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The roles are those for the type of document
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then the mapping table has its roles for that type of document

    @sender @everything
    Scenario: Business roles are codes
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then "eb:Role" matches "[A-Z0-9]{2,3}"

    @sender
    Scenario Outline: A <kind> has the default roles
      Given a <kind>
      When the product sends it
      Then "eb:From/eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator"
      And "eb:To/eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder"

      Examples:
        | kind                       |
        | test message               |
        | certificate update request |

    @sender @everything
    Scenario: Every test and every part of an update has both default roles
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service" or "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0" are examined
      Then "eb:From/eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator" or "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder"
      And each pair of values that occurs is one of:
        | eb:From/eb:Role                                                         | eb:To/eb:Role                                                           |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator |

  @ENTSOG-2.3.1.2.4-a @must @wire
  Rule: The roles are those of the document's parties, also when a service provider sends it
    The text pairs From with the recipient and To with the issuer. Its own example shows that From
    is the issuer.

    @sender @everything
    Scenario: The header's roles are the document's
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then From has the role of the document's issuer, and To that of its recipient

    @sender
    Scenario: A customer's document goes under the customer's role
      Given a business message
      And the message is issued by a customer of the product that has another role
      When the product sends it, if it has a P-Mode for that
      Then From has the role of the document's issuer, and To that of its recipient

  @ENTSOG-2.3.1.3-a @must @wire
  Rule: A One-Way user message refers to no other

    @sender @everything
    Scenario: There is no RefToMessageId
      When every user message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then there is no "eb:UserMessage/eb:MessageInfo/eb:RefToMessageId"

  @ENTSOG-2.3.1.3-b @must @wire
  Rule: The ConversationId is there, and is empty

    @receiver
    Scenario: An empty ConversationId is accepted
      Given a message
      And its ConversationId is ""
      And the control is the same, but its ConversationId is "1"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The ConversationId is sent empty
      When every user message that the product sent is examined
      Then "eb:ConversationId" is ""
