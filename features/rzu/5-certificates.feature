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
