Feature: BDEW 2.3.4 Security in use

  @BDEW-2.3.4.1-a @must @file
  Rule: An endpoint is known by a DNS name

    @receiver
    Scenario: The address is no IP address
      Then the host of the product's address is "a DNS name"

  @BDEW-2.3.4.1-b @must @attest
  Rule: The organisation's infrastructure follows good security practice

    @sender @receiver
    Scenario: Declaration for BDEW-2.3.4.1-b
      Then a named person has declared that the rule holds

  @BDEW-2.3.4.2-a @must @wire
  Rule: The TLS rules hold wherever TLS ends
    The tester sees whichever component faces the network, be it the handler or a proxy before it.
    The other TLS rules judge that component in detail.

    @receiver
    Scenario: The server has no old TLS version, and asks for a certificate
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"
      And it asks for a client certificate in each version that it supports

    @sender
    Scenario: The client has no old TLS version, and shows a certificate
      When the tester records the product's TLS hello
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"
      And the proof of identity that it presented is "a client certificate"

  @BDEW-2.3.4.4-a @must @wire
  Rule: Signing, encryption and TLS each have their own key pair

    @receiver
    Scenario: The receiver has separate keys for TLS, signing and encryption
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then no two certificates share a key

    @sender
    Scenario: The sender has separate keys for TLS, signing and encryption
      When the tester takes the TLS, signing and encryption certificates of the sending product
      Then no two certificates share a key

  @BDEW-2.3.4.4-b @must @wire
  Rule: Every key pair is on an elliptic curve

    @receiver
    Scenario: The receiver has only elliptic-curve keys
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then each key is of one of these kinds:
        | kind           | bits |
        | elliptic curve | any  |

    @sender
    Scenario: The sender has only elliptic-curve keys
      When the tester takes the TLS and signing certificates of the sending product
      Then each key is of one of these kinds:
        | kind           | bits |
        | elliptic curve | any  |

  @BDEW-2.3.4.4-c @must @wire
  Rule: Only certificates of the SM-PKI are used and accepted
    The technical FAQ says that AS4 needs certificates of the kind EMT.MAK. The profile does not say
    to refuse other kinds, so accepting one is a warning.

    @receiver
    Scenario Outline: A message is refused if it <use> that <fault>
      Given a message
      And it <use> that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | use                            | fault                         |
        | is signed with a certificate   | comes from a foreign CA       |
        | is sent with a TLS certificate | comes from a foreign CA       |
        | is signed with a certificate   | comes from an ordinary web CA |

    @receiver @should
    Scenario: A signer that is not of the kind EMT.MAK is refused
      Given a message
      And it is signed with a certificate that has the subject "CN={name}.GWA,OU={party_id},O=SM-Test-PKI-DE,C=DE"
      When the tester sends it
      Then the product refuses it

    @receiver
    Scenario: The receiver's own certificates are of the SM-PKI
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

    @sender
    Scenario Outline: A server is refused if its certificate <fault>
      Given a message
      And the tester's server presents a certificate that <fault>
      When the product is asked to send it
      Then the product breaks off without sending it

      Examples:
        | fault                         |
        | comes from a foreign CA       |
        | comes from an ordinary web CA |

    @sender
    Scenario: The sender's own certificates are of the SM-PKI
      When the tester takes the TLS and signing certificates of the sending product
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

    @receiver @supplement
    Scenario Outline: A <kind> is refused if it <use> that comes from a foreign CA
      Given a <kind>
      And it <use> that comes from a foreign CA
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     | use                            |
        | test message             | is signed with a certificate   |
        | test message             | is sent with a TLS certificate |
        | path switch request      | is signed with a certificate   |
        | path switch request      | is sent with a TLS certificate |
        | path switch confirmation | is signed with a certificate   |
        | path switch confirmation | is sent with a TLS certificate |

    @sender @supplement
    Scenario Outline: A receipt is no success if its signer's certificate <fault>
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | fault                         |
        | comes from a foreign CA       |
        | comes from an ordinary web CA |

    @sender @supplement
    Scenario: Nothing is encrypted to a certificate that comes from a foreign CA
      Given a message
      And it is encrypted to a certificate that comes from a foreign CA
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

    @receiver @sender @everything
    Scenario: Every message comes with certificates of the SM-PKI
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

  @BDEW-2.3.4.4-d @must @wire
  Rule: The MP-ID in a certificate is the PartyId
    Section 2.3.2 has the receiver accept a sender whose certificate bears it out. Section 2.3.7
    makes refusal by the OU of a TLS certificate a choice, so accepting a valid one of another party
    is a warning.

    @sender
    Scenario: The TLS certificate bears out the From party
      When the tester takes the TLS certificate of the sending product
      Then each certificate has the From PartyId in its "OU"

    @receiver
    Scenario: A message that is signed with a certificate of another party is refused
      Given a message
      And it is signed with a certificate that names the party "9900000000035"
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

    @receiver @supplement
    Scenario Outline: A <kind> that is signed with a certificate of another party is refused
      Given a <kind>
      And it is signed with a certificate that names the party "9900000000035"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @receiver @should
    Scenario Outline: A <kind> that is sent with a TLS certificate of another party is refused
      Given a <kind>
      And it is sent with a TLS certificate that names the party "9900000000035"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | message                  |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @sender @supplement
    Scenario: A receipt that another party signed is no success
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that names the party "9900000000035"
      When the product sends it
      Then the product does not take it as a success

    @sender @supplement
    Scenario: Nothing is encrypted to a certificate of another party
      Given a message
      And it is encrypted to a certificate that names the party "9900000000035"
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

    @receiver @sender @everything
    Scenario: Every signing certificate bears out the From party
      When every user message that the product sent is examined
      And the tester takes the signing certificate of those messages
      Then each certificate has the From PartyId in its "OU"
