Feature: BDEW 2.3.5 to 2.3.7 Properties, test and switch

  @BDEW-2.3.5-a @must @wire
  Rule: The part properties of the profile are accepted
    Later editions add properties, so an unknown one should do no harm either.

    @receiver
    Scenario: A schedule has all six properties
      Given the product offers the service "https://www.bdew.de/as4/communication/services/FP"
      And a business message
      And its Service is "https://www.bdew.de/as4/communication/services/FP"
      And it has the part property "BDEWFulfillmentDate=2026-01-15; BDEWSubjectPartyID=11XEXAMPLE-----H; BDEWSubjectPartyRole=A08"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A market process file has its type, date and number
      Given a business message
      And the control is the same, but it has no part properties of its market
      When the tester sends it
      Then the product accepts it

    @receiver @should
    Scenario: A file has a property that no edition names
      Given a business message
      And it has the part property "BDEWFutureProperty=1"
      When the tester sends it
      Then the product accepts it

  @BDEW-2.3.5-b @should @wire
  Rule: BDEWApplicationReference is the application reference of the UNB segment
    Edition 1.1 adds the property. Its value is laid down in a later RzÜ whose text we lack, so a
    wrong one is only a warning.

    @sender @everything @edition-1.1
    Scenario: The application reference of every file is named
      When every business message that the product sent is examined
      Then the part property "BDEWApplicationReference" equals UNB 0026 of the file

  @BDEW-2.3.6-a @must @wire
  Rule: The test service takes any payload

    @receiver
    Scenario Outline: A test message holds <payload>
      Given a test message
      And its payload is "<payload>"
      And the control is a business message
      When the tester sends it
      Then the product accepts it

      Examples:
        | payload         |
        | plain text      |
        | an XML document |
        | arbitrary bytes |

    @sender
    Scenario: A test message is sent with its payload
      Given a test message
      And its payload is "arbitrary bytes"
      When the product is asked to send it
      Then the message arrives
      And there is an "eb:PartInfo"
      And the payload is byte for byte the one that was submitted

    @sender @everything
    Scenario: Every test message has a payload
      When every test message that the product sent is examined
      Then there is an "eb:PartInfo"

  @BDEW-2.3.6-b @must @driver
  Rule: No business application sees a test message

    @receiver
    Scenario: A test message is acknowledged and kept back
      Given a test message
      When the tester sends it
      And it is accepted
      Then nothing is delivered

  @BDEW-2.3.7-a @must @wire
  Rule: A certificate's signature, dates and revocation status are checked
    The section trusts "valid" certificates of the SM-PKI, in whichever use. One that has expired,
    or is not yet valid, is not among them.

    @receiver
    Scenario Outline: A message is refused if it <use> that <fault>
      Given a message
      And it <use> that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | use                            | fault                     |
        | is signed with a certificate   | has a forged CA signature |
        | is signed with a certificate   | is revoked                |
        | is signed with a certificate   | has expired               |
        | is signed with a certificate   | is not yet valid          |
        | is sent with a TLS certificate | has a forged CA signature |
        | is sent with a TLS certificate | is revoked                |
        | is sent with a TLS certificate | has expired               |
        | is sent with a TLS certificate | is not yet valid          |

    @receiver @supplement
    Scenario Outline: A <kind> is refused if its signer's certificate <fault>
      Given a <kind>
      And it is signed with a certificate that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     | fault       |
        | test message             | is revoked  |
        | test message             | has expired |
        | path switch request      | is revoked  |
        | path switch request      | has expired |
        | path switch confirmation | is revoked  |
        | path switch confirmation | has expired |

    @sender
    Scenario Outline: A server is refused if its certificate <fault>
      Given a message
      And the tester's server presents a certificate that <fault>
      When the product is asked to send it
      Then the product breaks off without sending it

      Examples:
        | fault                     |
        | has a forged CA signature |
        | is revoked                |
        | has expired               |
        | is not yet valid          |

    @sender @supplement
    Scenario Outline: A receipt is no success if its signer's certificate <fault>
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | fault                     |
        | has a forged CA signature |
        | is revoked                |
        | has expired               |
        | is not yet valid          |

    @sender @supplement
    Scenario Outline: Nothing is encrypted to a certificate that <fault>
      Given a message
      And it is encrypted to a certificate that <fault>
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

      Examples:
        | fault                     |
        | has a forged CA signature |
        | is revoked                |
        | has expired               |
        | is not yet valid          |

  @BDEW-2.3.7-b @must @attest
  Rule: Certificates, and at most a list of MP-IDs, are the only bar to access

    @receiver
    Scenario: Declaration for BDEW-2.3.7-b
      Then a named person has declared that the rule holds

  @BDEW-2.3.7-c @must @wire
  Rule: A path switch is confirmed by a message of its own
    No deadline is set, so a confirmation that does not come in time is not a failure.

    @sender @receiver
    Scenario: The confirmation is a new, signed message of the path switch service
      Given a path switch request
      When the tester sends it, and the product calls back with a new message
      Then "eb:Service" is "https://www.bdew.de/as4/communication/services/pathSwitch"
      And "eb:Action" is "https://www.bdew.de/as4/communication/actions/confirmSwitch"
      And there is no "eb:UserMessage/eb:MessageInfo/eb:RefToMessageId"
      And it is signed, and the signature verifies

    @sender
    Scenario: The product that asked for the switch takes the confirmation
      Given a path switch request
      When the product sends it
      Given a path switch confirmation
      When the tester sends it
      Then the product accepts it

  @BDEW-2.3.7-d @must @wire
  Rule: A path switch may have a payload, which is ignored
    The technical FAQ makes the payload optional. One that is there is signed and encrypted like any
    other.

    @receiver
    Scenario: A path switch has no payload
      Given a path switch request
      And the control is the same, but its payload is "plain text"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A path switch has a payload
      Given a path switch request
      And its payload is "plain text"
      And the control is a message
      When the tester sends it
      Then the product accepts it
      And nothing is delivered, as far as a driver can tell

    @receiver @supplement
    Scenario: The payload of a confirmation is kept back
      Given a path switch confirmation
      And its payload is "plain text"
      When the tester sends it
      And it is accepted
      Then nothing is delivered

    @receiver @everything
    Scenario: The payload of the product's confirmation is signed first, and then encrypted
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:CipherReference" are examined
      Then the input of the attachments' digests is "their plaintext"
      And every attachment's Content-Type is "application/octet-stream"

  @BDEW-2.3.7-e @must @attest
  Rule: Once the switch has succeeded, both partners use nothing but AS4

    @sender @receiver
    Scenario: Declaration for BDEW-2.3.7-e
      Then a named person has declared that the rule holds
