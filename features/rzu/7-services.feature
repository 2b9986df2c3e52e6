Feature: RzÜ 7 Services
  Setting up a new partner may be the product's work or its operator's. The driver's "introduce"
  stands for whichever it is.

  @RZU-7.1-a @must @driver
  Rule: A partner gets a test message before it gets its first file

    @sender
    Scenario: A test message precedes the first file
      When the product is set up for a new partner, and sends it a first file
      Then it sent at least one message before that file
      And some "eb:Action" is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test"

  @RZU-7.2-a @must @driver
  Rule: Whoever wants to use AS4 with a partner says so with requestSwitch

    @sender
    Scenario: A requestSwitch precedes the first file
      When the product is set up for a new partner, and sends it a first file
      Then it sent at least one message before that file
      And some "eb:Action" is "https://www.bdew.de/as4/communication/actions/requestSwitch"

  @RZU-7.2-b @must @wire
  Rule: The answer to requestSwitch is a confirmSwitch message
    No deadline is set, so a confirmation that does not come in time is not a failure.

    @receiver
    Scenario: The switch is confirmed
      Given a path switch request
      When the tester sends it, and the product calls back with a new message
      Then "eb:Action" is "https://www.bdew.de/as4/communication/actions/confirmSwitch"

  @RZU-7.2-c @must @driver
  Rule: Both directions are shown to work before files are exchanged

    @sender
    Scenario: The sender tries the path before the first file, and can hear the confirmation
      Given a path switch confirmation
      When the product is set up for a new partner, and sends it a first file
      Then it sent at least one message before that file
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The receiver can take a test message, and send one
      Given a test message
      When the tester sends it
      And it is accepted
      And the product sends it
      Then it is signed, and the signature verifies

  @RZU-7.3-a @must @wire
  Rule: Files of the market processes go with the MP service and the default action
    This binds those files only. The target lists the services that a product offers.

    @receiver
    Scenario: A file for the MP service is accepted
      Given the product offers the service "https://www.bdew.de/as4/communication/services/MP"
      And a business message
      And its Service is "https://www.bdew.de/as4/communication/services/MP"
      And its Action is "http://docs.oasis-open.org/ebxml-msg/as4/200902/action"
      And the control is a test message
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A market process file is sent with the MP service
      Given the product offers the service "https://www.bdew.de/as4/communication/services/MP"
      And a business message
      When the product sends it
      Then "eb:Service" is "https://www.bdew.de/as4/communication/services/MP"
      And "eb:Action" is "http://docs.oasis-open.org/ebxml-msg/as4/200902/action"

  @RZU-7.4-a @must @driver
  Rule: Only a valid non-repudiation receipt on the response makes a transfer successful

    @sender
    Scenario Outline: A transfer is no success after <answer>
      Given a message
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | answer                  |
        | HTTP 200                |
        | EBMS:0004 with HTTP 400 |

    @sender
    Scenario Outline: A receipt is no success if it <fault>
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | fault                                                             |
        | has no NonRepudiationInformation                                  |
        | lacks the element "ebbp:MessagePartNRInformation"                 |
        | has a wrong digest                                                |
        | has a wrong digest of the header                                  |
        | leaves out the last signed part                                   |
        | refers to another MessageId                                       |
        | is not signed                                                     |
        | has a damaged signature value                                     |
        | has a header that was changed after signing                       |
        | has a signature that leaves out "eb:Messaging"                    |
        | is signed with a certificate that comes from a foreign CA         |
        | is signed with a certificate that names the party "9900000000035" |
        | is signed with a certificate that is revoked                      |
        | is signed with a certificate that has expired                     |

    @sender @supplement
    Scenario Outline: A <kind> is no success after an empty HTTP 200
      Given a <kind>
      And the tester answers the first attempt with HTTP 200
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | kind                |
        | test message        |
        | path switch request |

    @sender @supplement
    Scenario Outline: The receipt for a <kind> is no success if it <fault>
      Given a <kind>
      And the tester answers the first attempt with a receipt
      And in that answer, it <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | kind                | fault                                                     |
        | test message        | has no NonRepudiationInformation                          |
        | test message        | has a wrong digest                                        |
        | test message        | refers to another MessageId                               |
        | test message        | is not signed                                             |
        | test message        | has a damaged signature value                             |
        | test message        | is signed with a certificate that comes from a foreign CA |
        | path switch request | has no NonRepudiationInformation                          |
        | path switch request | has a wrong digest                                        |
        | path switch request | refers to another MessageId                               |
        | path switch request | is not signed                                             |
        | path switch request | has a damaged signature value                             |
        | path switch request | is signed with a certificate that comes from a foreign CA |

    @sender @supplement
    Scenario Outline: The receipt for a <kind> is no success if it has many wrong signatures
      Given a <kind>
      And the tester answers the first attempt with a receipt
      And in that answer, it has twenty signatures, none of which verifies
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | kind                |
        | message             |
        | test message        |
        | path switch request |
