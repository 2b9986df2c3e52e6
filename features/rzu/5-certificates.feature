Feature: RzÜ 5 Certificates and PKI

  @RZU-5-a @must @attest
  Rule: The Certificate Policy of the SM-PKI is kept, with its rules on fetching and checking CRLs

    @sender @receiver
    Scenario: Declaration for RZU-5-a
      Then a named person has declared that the rule holds

  @RZU-5.1-a @must @wire
  Rule: Every certificate comes from a sub-CA of the SM-PKI
    The target's trust anchors stand for the SM-PKI.

    @receiver
    Scenario: The receiver's certificates come from a sub-CA
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

    @sender
    Scenario: The sender's certificates come from a sub-CA
      When the tester takes the TLS and signing certificates of the sending product
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

    @receiver
    Scenario: The receiver's certificates are not revoked
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then in each certificate and its sub-CAs, the revocation status is "good"

    @receiver @sender @everything
    Scenario: No message comes with a certificate that is out of its dates or revoked
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then in each certificate, the validity is "current"
      And in each certificate and its sub-CAs, the revocation status is "good"

    @receiver @sender @everything
    Scenario: Every message comes with certificates from a sub-CA
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then each certificate is valid, and was issued by a sub-CA of a trust anchor

  @RZU-5.2-a @must @wire
  Rule: The subject of a certificate has the MP-ID as its OU

    @receiver
    Scenario: The receiver's certificates have its party id
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then each certificate has the product's party id in its "OU"

    @sender
    Scenario: The sender's certificates have its party id
      When the tester takes the TLS and signing certificates of the sending product
      Then each certificate has the product's party id in its "OU"

    @receiver @sender @everything
    Scenario: Every message comes with certificates that have the product's party id
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then each certificate has the product's party id in its "OU"

  @RZU-5.2-b @should @wire
  Rule: A partner's certificate is taken only for the use that its key usage allows
    The Certificate Policy sets the key usage of each certificate. Neither the RzÜ nor the profile
    says to check it, so taking a certificate for another use is a warning.

    @receiver
    Scenario Outline: A message is refused if it <use> that has the wrong key usage
      Given a message
      And it <use> that has the wrong key usage
      When the tester sends it
      Then the product refuses it

      Examples:
        | use                            |
        | is signed with a certificate   |
        | is sent with a TLS certificate |

    @sender
    Scenario: A server is refused if its certificate has the wrong key usage
      Given a message
      And the tester's server presents a certificate that has the wrong key usage
      When the product is asked to send it
      Then the product breaks off without sending it

    @sender
    Scenario: A receipt is no success if its signer's certificate has the wrong key usage
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that has the wrong key usage
      When the product sends it
      Then the product does not take it as a success

    @sender
    Scenario: Nothing is encrypted to a certificate that has the wrong key usage
      Given a message
      And it is encrypted to a certificate that has the wrong key usage
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

  @RZU-5.3-a @must @file
  Rule: A certificate has its successor ten working days before it ends
    Working days are those of the BDEW calendar.

    @receiver
    Scenario: The receiver's certificates are not about to end
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then each certificate has more than 10 working days left, or a successor that overlaps by so many

    @sender
    Scenario: The sender's certificates are not about to end
      When the tester takes the TLS and signing certificates of the sending product
      Then each certificate has more than 10 working days left, or a successor that overlaps by so many

  @RZU-5.3-b @must @wire
  Rule: A partner may sign with a new certificate at once

    @receiver
    Scenario: A message is signed with a new certificate
      Given a message
      And it is signed with a certificate that is newly issued
      When the tester sends it
      Then the product accepts it

    @receiver @supplement
    Scenario: A test message is signed with a new certificate
      Given a test message
      And it is signed with a certificate that is newly issued
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A receipt is signed with a new certificate
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that is newly issued
      When the product sends it
      Then the product takes it as a success

  @RZU-5.3-c @must @wire
  Rule: A partner may use a new TLS certificate at once

    @receiver
    Scenario: The client has a new TLS certificate
      Given a message
      And it is sent with a TLS certificate that is newly issued
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The server has a new TLS certificate
      Given a message
      And the tester's server presents a certificate that is newly issued
      When the product is asked to send it
      Then the message arrives

  @RZU-5.3-d @must @wire
  Rule: While an old and a new certificate overlap, both work for signing and for encryption
    The product must hold the key of the successor that the target names.

    @receiver
    Scenario: The old signing certificate still works after the new one was used
      Given a message
      And it is signed with a certificate that is newly issued
      When the tester sends a new one
      And it is accepted
      And the tester sends it without the last change
      Then that message is accepted

    @receiver
    Scenario: A message is encrypted to the successor that the target names
      Given a message
      And it is encrypted to a certificate that succeeds the product's present one
      When the tester sends it
      Then the product accepts it

  @RZU-5.4-a @must @attest
  Rule: A certificate that is given up early is put on its CA's CRL

    @sender @receiver
    Scenario: Declaration for RZU-5.4-a
      Then a named person has declared that the rule holds

  @RZU-5.4-b @must @wire
  Rule: After three days without a valid CRL, a CA and all its certificates are distrusted
    The test CA publishes a CRL that has run out. One that cannot be fetched is not tried, since a
    product cannot tell for how long that has been so.

    @receiver
    Scenario: The signer's CA has no current CRL
      Given a message
      And it is signed with a certificate that comes from a CA whose CRL ran out five days ago
      When the tester sends it
      Then the product refuses it

    @sender
    Scenario: The server's CA has no current CRL
      Given a message
      And the tester's server presents a certificate that comes from a CA whose CRL ran out five days ago
      When the product is asked to send it
      Then the product breaks off without sending it

    @receiver
    Scenario: The client's CA has no current CRL
      Given a message
      And it is sent with a TLS certificate that comes from a CA whose CRL ran out five days ago
      When the tester sends it
      Then the product refuses it

    @sender @supplement
    Scenario: The CA of a receipt's signer has no current CRL
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that comes from a CA whose CRL ran out five days ago
      When the product sends it
      Then the product does not take it as a success

    @sender @supplement
    Scenario: The recipient's CA has no current CRL
      Given a message
      And it is encrypted to a certificate that comes from a CA whose CRL ran out five days ago
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate
