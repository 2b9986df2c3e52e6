@edition-3.6
Feature: ENTSOG 2.3.4.4 and 2.3.4.5 RSA certificates

  @ENTSOG-2.3.4.4-a @must @wire
  Rule: RSA keys have 2048 bits or more, and certificates are signed with SHA-256 or better
    A separate component that ends TLS is exempt (2.3.4.2). The signature of a root on itself is not
    judged.

    @sender @receiver
    Scenario Outline: The <use> certificate has a strong key and signature
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate and its CAs, no RSA key has fewer than 2048 bits
      And in each certificate and its sub-CAs, no signature hash has fewer than 256 bits

      Examples:
        | use        |
        | signing    |
        | encryption |

    @receiver
    Scenario: The TLS server certificate has a strong key and signature
      Given the target's "tls_offloaded" is false
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then in each certificate and its CAs, no RSA key has fewer than 2048 bits
      And in each certificate and its sub-CAs, no signature hash has fewer than 256 bits

  @ENTSOG-2.3.4.4-d @should @attest
  Rule: The CA meets the Normalised Certificate Policy of EN 319 411-1, and certificates follow EN 319 412-3 and 412-4

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.4.4-d
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.4.4-g @should @file
  Rule: The TLS server certificate meets the baseline requirements of the CA/Browser Forum
    Judged is what a certificate itself can show, by version 1.4.1, which the profile cites: 39
    months at most, the host among its alternative names, server authentication, and a hash that is
    not SHA-1.

    @receiver
    Scenario: The TLS server certificate meets the baseline requirements
      Given the target's "tls_offloaded" is false
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate, the validity period has at most 1188 days
      And in each certificate and its sub-CAs, no signature hash has fewer than 256 bits
      And each certificate has the extensions:
        | subjectAltName               |            |
        | extendedKeyUsage             | serverAuth |
        | authorityInfoAccess          | OCSP       |
        | basicConstraints, if present | not a CA   |
      And each certificate names the product's host

  @ENTSOG-2.3.4.5-a @should @wire
  Rule: Certificates have the names, extensions and key usages of the sample profile
    The text calls it a sample, so all of it is advice. What it marks with X is not forbidden. An
    authority key identifier counts in either of its forms.

    @sender @receiver
    Scenario Outline: The <use> certificate fits the sample profile
      When the tester takes the <use> certificate that the product has agreed on
      Then in each certificate, some subject attribute is "C"
      And in each certificate, some subject attribute is "O"
      And in each certificate, some subject attribute is "CN"
      And each certificate has the extensions:
        | authorityKeyIdentifier |                   |
        | subjectKeyIdentifier   |                   |
        | keyUsage               | critical, <usage> |
        | basicConstraints       | not a CA          |
        | authorityInfoAccess    | OCSP              |

      Examples:
        | use        | usage            |
        | signing    | digitalSignature |
        | encryption | keyEncipherment  |

    @receiver
    Scenario: The TLS server certificate fits the sample profile
      Given the target's "tls_offloaded" is false
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate, some subject attribute is "C"
      And in each certificate, some subject attribute is "O"
      And in each certificate, some subject attribute is "CN"
      And each certificate has the extensions:
        | authorityKeyIdentifier |                                             |
        | subjectKeyIdentifier   |                                             |
        | keyUsage               | critical, digitalSignature, keyEncipherment |
        | basicConstraints       | not a CA                                    |
        | authorityInfoAccess    | OCSP                                        |
        | extendedKeyUsage       | serverAuth, clientAuth                      |

    @sender @receiver
    Scenario: The CAs have keys that fit their lifetimes
      When the tester takes the signing certificate that the product has agreed on
      Then the RSA key of each CA in its chain is at least as long as its lifetime calls for:
        | valid for more than (days) | bits |
        | 0                          | 2048 |
        | 1097                       | 3072 |
        | 2193                       | 4096 |
