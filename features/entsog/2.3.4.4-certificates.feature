Feature: ENTSOG 2.3.4.4 Certificates

  @ENTSOG-2.3.4.4-b @must @file
  Rule: Message certificates are an organisation's, and in production a CA has issued them
    Edition 4.0 lets a key agreement key do without a CA (2.4.3). Whether the CA saw proof of
    identity cannot be told from a certificate.

    @sender @receiver @edition-3.6
    Scenario Outline: The <use> certificate is an organisation's
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate, some subject attribute is "O"
      And in each certificate of production, the issuer is "a CA"

      Examples:
        | use        |
        | signing    |
        | encryption |

    @sender @receiver @edition-4.0
    Scenario: The signing certificate is an organisation's
      When the tester takes the signing certificate that the product has agreed on
      Then in each certificate, some subject attribute is "O"
      And in each certificate of production, the issuer is "a CA"

    @receiver
    Scenario: The server's certificate comes from a CA
      Given the target's "environment" is "production"
      And the target's "tls_offloaded" is false
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate of production, the issuer is "a CA"

  @ENTSOG-2.3.4.4-c @should @wire
  Rule: A certificate lasts three years at most, and a message certificate carries the EIC code

    @sender @receiver
    Scenario Outline: The <use> certificate is short-lived, and has the EIC code
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate, the validity period has at most 1097 days
      And each certificate has the product's EIC code in its "CN", "serialNumber" or "organizationIdentifier"

      Examples:
        | use        |
        | signing    |
        | encryption |

    @receiver
    Scenario: The TLS server certificate is short-lived
      Given the target's "tls_offloaded" is false
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate, the validity period has at most 1097 days

  @ENTSOG-2.3.4.4-e @must @attest
  Rule: Changes of own certificates are announced, and those of partners are acted on

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.4.4-e
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.4.4-f @may @wire
  Rule: Revocation is checked by CRL or OCSP

    @receiver
    Scenario: An agreed certificate that has been revoked is refused
      Given a message
      And it is sent under the revoked agreement
      When the tester sends it
      Then the product refuses it, with another error than for an unknown agreement

    @sender
    Scenario: A server with a revoked certificate is refused
      Given the product trusts any server certificate of the test CA
      And a message
      And the tester's server presents a certificate that is revoked
      When the product is asked to send it
      Then the product breaks off without sending it

  @ENTSOG-2.3.4.4-h @should @wire
  Rule: The product's own certificates are within their dates, not revoked, and meant for their use
    The section takes it for granted that a certificate is renewed when it expires, and replaced when
    it is revoked. It has no keyword for that, so this is advice.

    @sender @receiver
    Scenario Outline: The <use> certificate is current, and meant for <use>
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate, the validity is "current"
      And in each certificate, some key usage is <usages> or "unrestricted"

      Examples:
        | use        | usages                               |
        | signing    | "digitalSignature", "nonRepudiation" |
        | encryption | "keyEncipherment", "keyAgreement"    |

    @sender @receiver @supplement
    Scenario Outline: The <use> certificate is not revoked
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate and its sub-CAs, the revocation status is "good"

      Examples:
        | use        |
        | signing    |
        | encryption |

    @receiver @supplement
    Scenario: The TLS server certificate is not revoked
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate and its sub-CAs, the revocation status is "good"
