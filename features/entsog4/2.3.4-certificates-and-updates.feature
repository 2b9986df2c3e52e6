@edition-4.0
Feature: ENTSOG 4.0, 2.3.4 and 2.4 Certificates and updates

  @ENTSOG4-2.3.4.4-a @should @file
  Rule: The CA signs with EdDSA
    RSA and ECDSA are expressly allowed, so they are never more than a warning.

    @sender @receiver
    Scenario: The signing certificate is signed with EdDSA
      When the tester takes the signing certificate that the product has agreed on
      Then in each certificate, the signature algorithm is "Ed25519" or "Ed448"

  @ENTSOG4-2.3.4.4-b @should @attest
  Rule: The CA has passed an independent audit, and certificates follow EN 319 412-3 and 412-4 or their like

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.3.4.4-b
      Then a named person has declared that the rule holds

  @ENTSOG4-2.4.1-a @must @wire
  Rule: An Agreement Update document is signed and encrypted like any other

    @receiver
    Scenario Outline: A request that <fault> is refused
      Given a certificate update request
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault            |
        | is not signed    |
        | is not encrypted |

    @sender
    Scenario: A certificate update request is signed and encrypted
      Given a certificate update request
      When the product sends it
      Then there is no unencrypted attachment
      And it is signed, and the signature verifies

    @sender @everything
    Scenario: Every part of an update is signed and encrypted
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that is "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0" are examined
      Then there is no unencrypted attachment
      And it is signed, and the signature verifies

  @ENTSOG4-2.4.3-a @should @file
  Rule: A key agreement key is replaced within seven days
    Its age is taken from the start of its certificate, with one day's allowance for backdating.
    A young key passes only if its certificate ends in time, or the successor agreement has a new one.

    @sender @receiver
    Scenario: The encryption certificate is young, and does not stay
      When the tester takes the encryption certificate that the product has agreed on
      Then in each certificate, the time since its start has at most 8 days
      And its key is known to be replaced within 8 days

  @ENTSOG4-2.4.4-a @must @attest
  Rule: A product that offers Endpoint Update does so by the extension of ebCore Agreement Update
    Endpoint Update is optional. For a product without it, declare that this does not apply.

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.4.4-a
      Then a named person has declared that the rule holds
