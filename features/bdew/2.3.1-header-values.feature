Feature: BDEW 2.3.1 to 2.3.3 Header values

  @BDEW-2.3.1.1-a @must @wire
  Rule: Both parties are named by an MP-ID or a GLN

    @receiver @sender @everything
    Scenario: Each PartyId has thirteen digits
      When every user message that the product sent is examined
      Then "eb:PartyId" matches "\d{13}"

  @BDEW-2.3.1.1-b @must @wire
  Rule: A PartyId has the type of the body that issued it
    BDEW's codes begin with 99 and DVGW's with 98. The type for DVGW is spelt as the erratum has it,
    and the railway's type exists from edition 1.1.

    @receiver
    Scenario Outline: A sender with a <issuer> code is accepted
      Given a message
      And it comes from the unknown party "<id>" of type "<type>"
      And the control is a message
      And the control is the same, but it comes from the unknown party "9900000000042"
      When the tester sends it
      Then the product accepts it

      Examples:
        | issuer | id            | type                                                     |
        | GS1    | 4000000000006 | urn:oasis:names:tc:ebcore:partyid-type:iso6523:0088      |
        | DVGW   | 9800000000014 | urn:oasis:names:tc:ebcore:partyid-type:unregistered:DVGW |

    @receiver @edition-1.1
    Scenario: A sender with a railway code is accepted
      Given a message
      And it comes from the unknown party "1900000000012" of type "urn:oasis:names:tc:ebcore:partyid-type:unregistered:BAHN"
      And the control is a message
      And the control is the same, but it comes from the unknown party "9900000000042"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The tester's own party and type are accepted
      Given a message
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything @edition-1.1
    Scenario: Each PartyId has the type of its issuer
      When every user message that the product sent is examined
      Then each PartyId has the type that its first digits call for:
        | digits | type                                                     |
        | 99     | urn:oasis:names:tc:ebcore:partyid-type:unregistered:BDEW |
        | 98     | urn:oasis:names:tc:ebcore:partyid-type:unregistered:DVGW |
        | .*     | urn:oasis:names:tc:ebcore:partyid-type:iso6523:0088      |
        | .*     | urn:oasis:names:tc:ebcore:partyid-type:unregistered:BAHN |

    @receiver @sender @everything @edition-1.0
    Scenario: Each PartyId has the type of its issuer, in the edition without a railway type
      When every user message that the product sent is examined
      Then each PartyId has the type that its first digits call for:
        | digits | type                                                     |
        | 99     | urn:oasis:names:tc:ebcore:partyid-type:unregistered:BDEW |
        | 98     | urn:oasis:names:tc:ebcore:partyid-type:unregistered:DVGW |
        | .*     | urn:oasis:names:tc:ebcore:partyid-type:iso6523:0088      |

    @sender
    Scenario Outline: A partner with a <issuer> code gets its own type
      Given a message
      And it goes to the unknown party "<id>" of type "<type>" at another address
      When the product sends it
      Then "eb:To/eb:PartyId/@type" is "<type>"

      Examples:
        | issuer | id            | type                                                     |
        | GS1    | 4000000000006 | urn:oasis:names:tc:ebcore:partyid-type:iso6523:0088      |
        | DVGW   | 9800000000014 | urn:oasis:names:tc:ebcore:partyid-type:unregistered:DVGW |

  @BDEW-2.3.1.1-c @must @wire
  Rule: From is the party that sends a message, and To the one that it is for
    The PartyId identifies each of the two. A P-Mode has the receiver's own MP-ID as its responder
    (chapter 3), so a message for another MP-ID fits none (ebMS 4).

    @receiver @sender @everything
    Scenario: Every message names the product and its partner
      When every user message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then its From PartyId is that of the product
      And its To PartyId is that of the party that it is for

    @receiver
    Scenario: A message for another MP-ID is refused
      Given a message
      And its To party is "9900000000035"
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

    @receiver @supplement
    Scenario Outline: A <kind> for another MP-ID is refused
      Given a <kind>
      And its To party is "9900000000035"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @BDEW-2.3.1.2.1-a @must @wire
  Rule: The Service is one of the five business services, the path switch or the test service
    The prose ends the test service in /service, and the P-Mode table and the RzÜ in /test. The tester
    sends /service, and a sender's /test is a warning. The target lists the business services that
    a product offers, if more than MP. The RzÜ allows EDIFACT only under MP, so refusing it under
    another service is a warning.

    @receiver
    Scenario: The service MP is accepted
      Given the product offers the service "https://www.bdew.de/as4/communication/services/MP"
      And a business message
      And its Service is "https://www.bdew.de/as4/communication/services/MP"
      And the control is a test message
      When the tester sends it
      Then the product accepts it

    @receiver @should
    Scenario Outline: The service <name> is accepted
      Given the product offers the service "https://www.bdew.de/as4/communication/services/<name>"
      And a business message
      And its Service is "https://www.bdew.de/as4/communication/services/<name>"
      And the control is a test message
      When the tester sends it
      Then the product accepts it

      Examples:
        | name |
        | FP   |
        | RD   |
        | KW   |
        | SO   |

    @receiver
    Scenario: Another service is refused
      Given a business message
      And its Service is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

    @receiver @sender @everything
    Scenario: Every Service is a listed one
      When every user message that the product sent is examined
      Then "eb:Service" is one of:
        | https://www.bdew.de/as4/communication/services/MP                     |
        | https://www.bdew.de/as4/communication/services/FP                     |
        | https://www.bdew.de/as4/communication/services/RD                     |
        | https://www.bdew.de/as4/communication/services/KW                     |
        | https://www.bdew.de/as4/communication/services/SO                     |
        | https://www.bdew.de/as4/communication/services/pathSwitch             |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test    |

    @sender @everything @should
    Scenario: The test service ends in /service
      When every user message that the product sent is examined
      Then no "eb:Service" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test"

  @BDEW-2.3.1.2.2-a @must @wire
  Rule: The Action is the one that belongs to the Service

    @receiver
    Scenario Outline: A business message with the Action <action> is refused
      Given a business message
      And its Action is "<action>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | action                                                      |
        | https://example.com/as4/unknown                             |
        | https://www.bdew.de/as4/communication/actions/confirmSwitch |

    @receiver @sender @everything
    Scenario: Service and Action go together
      When every user message that the product sent is examined
      Then each pair of values that occurs is one of:
        | eb:Service                                                            | eb:Action                                                          |
        | https://www.bdew.de/as4/communication/services/MP                     | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             |
        | https://www.bdew.de/as4/communication/services/FP                     | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             |
        | https://www.bdew.de/as4/communication/services/RD                     | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             |
        | https://www.bdew.de/as4/communication/services/KW                     | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             |
        | https://www.bdew.de/as4/communication/services/SO                     | http://docs.oasis-open.org/ebxml-msg/as4/200902/action             |
        | https://www.bdew.de/as4/communication/services/pathSwitch             | https://www.bdew.de/as4/communication/actions/requestSwitch        |
        | https://www.bdew.de/as4/communication/services/pathSwitch             | https://www.bdew.de/as4/communication/actions/confirmSwitch        |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test    | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |

    @receiver @supplement
    Scenario Outline: A <kind> with an unknown Action is refused
      Given a <kind>
      And its Action is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                |
        | test message        |
        | path switch request |

  @BDEW-2.3.1.2.3-a @must @wire
  Rule: From is the initiator and To the responder

    @receiver
    Scenario Outline: Another <end> role is refused
      Given a message
      And its <end> role is "https://example.com/as4/role"
      When the tester sends it
      Then the product refuses it

      Examples:
        | end  |
        | From |
        | To   |

    @receiver @sender @everything
    Scenario: From is the initiator, and To the responder
      When every user message that the product sent is examined
      Then "eb:From/eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/initiator"
      And "eb:To/eb:Role" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/responder"

    @receiver @supplement
    Scenario Outline: Another <end> role is refused in a <kind>
      Given a <kind>
      And its <end> role is "https://example.com/as4/role"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     | end  |
        | test message             | From |
        | test message             | To   |
        | path switch request      | From |
        | path switch request      | To   |
        | path switch confirmation | From |
        | path switch confirmation | To   |

  @BDEW-2.3.1.3-a @must @wire
  Rule: The ConversationId is left empty
    The example of profile 1.0 has a value, and was withdrawn.

    @receiver
    Scenario: An empty ConversationId is accepted
      Given a message
      And its ConversationId is ""
      And the control is the same, but its ConversationId is "1"
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything
    Scenario: Every ConversationId is empty
      When every user message that the product sent is examined
      Then "eb:ConversationId" is ""

  @BDEW-2.3.1.3-b @must @wire
  Rule: A user message refers to no other message

    @receiver @sender @everything
    Scenario: No user message has a RefToMessageId
      When every user message that the product sent is examined
      Then there is no "eb:UserMessage/eb:MessageInfo/eb:RefToMessageId"

  @BDEW-2.3.2-a @must @wire
  Rule: AgreementRef has the profile's fixed value

    @receiver
    Scenario: The fixed agreement is accepted
      Given a message
      And its AgreementRef is "https://www.bdew.de/as4/communication/agreement"
      And the control is the same, but it has no AgreementRef
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: Another agreement is refused
      Given a message
      And its AgreementRef is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

    @receiver @sender @everything
    Scenario: Every message names the fixed agreement
      When every user message that the product sent is examined
      Then "eb:AgreementRef" is "https://www.bdew.de/as4/communication/agreement"

    @receiver @supplement
    Scenario Outline: Another agreement is refused in a <kind>
      Given a <kind>
      And its AgreementRef is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @BDEW-2.3.2-b @must @wire
  Rule: AgreementRef has no attributes

    @receiver @sender @everything
    Scenario: No AgreementRef has a pmode or a type
      When every user message that the product sent is examined
      Then there is no "eb:AgreementRef/@pmode"
      And there is no "eb:AgreementRef/@type"

  @BDEW-2.3.2-c @must @wire
  Rule: Any sender whose certificate bears out its PartyId is accepted
    A product may keep a whitelist of MP-IDs. If the target says so, this does not apply.

    @receiver
    Scenario: A message comes from a party that was never seen
      Given a message
      And it comes from the unknown party "9900000000042"
      When the tester sends it
      Then the product accepts it

    @receiver @supplement
    Scenario: A test message comes from a party that was never seen
      Given a test message
      And it comes from the unknown party "9900000000042"
      When the tester sends it
      Then the product accepts it

  @BDEW-2.3.2-d @must @driver
  Rule: The producer names the receiver, its address and its encryption certificate with each message
    The producer names no signing certificate, and none needs to be exchanged beforehand (RzÜ 2). So
    the new partner's receipt must be taken as it comes.

    @sender
    Scenario: A message goes to a partner that is not configured
      Given a message
      And it goes to the unknown party "9900000000042" at another address
      When the product is asked to send it
      Then the message arrives
      And it went to the address, party and encryption certificate that the producer named

    @sender @supplement
    Scenario: The receipt of a partner that is not configured makes the transfer a success
      Given a message
      And it goes to the unknown party "9900000000042" at another address
      When the product sends it
      Then the product takes it as a success

    @sender @supplement
    Scenario: A message goes to a known partner with a new encryption certificate
      Given a message
      And it is encrypted to a certificate that is newly issued
      When the product is asked to send it
      Then the message arrives
      And it went to the address, party and encryption certificate that the producer named

  @BDEW-2.3.3-a @must @wire
  Rule: The only MPC is the default one, and a pulled message names it
    No sentence says to refuse another MPC, so accepting one is a warning.

    @receiver @sender @everything
    Scenario: Every message names the default MPC, or none
      When every user message that the product sent is examined
      Then "eb:UserMessage/@mpc", where present, is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"

    @sender
    Scenario: A pulled message names the default MPC
      When a message waits for the tester, which is to pull it
      And the product supports Pull
      Then "eb:UserMessage/@mpc" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"

    @receiver @should
    Scenario Outline: A <kind> on another MPC is refused
      Given a <kind>
      And its mpc is "https://example.com/as4/mpc"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | message                  |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @receiver @everything
    Scenario: Every pull request names the default MPC, or none
      When every pull request that the product sent is examined, if there is any
      Then "eb:PullRequest/@mpc", where present, is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"

  @BDEW-2.3.3-b @must @wire
  Rule: A pushed message may name the default MPC or leave it out

    @receiver
    Scenario: The default MPC is named
      Given a message
      And its mpc is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: No MPC is named
      Given a message
      And it has no mpc
      And the control is the same, but its mpc is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"
      When the tester sends it
      Then the product accepts it
