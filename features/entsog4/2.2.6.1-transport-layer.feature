@edition-4.0
Feature: ENTSOG 4.0, 2.2.6.1 Transport layer

  @ENTSOG4-2.2.6.1.1-a @must @attest
  Rule: TLS versions and suites follow a national or international baseline

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.2.6.1.1-a
      Then a named person has declared that the rule holds

  @ENTSOG4-2.2.6.1.1-b @must @attest
  Rule: TLS versions and suites can be configured

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.2.6.1.1-b
      Then a named person has declared that the rule holds

  @ENTSOG4-2.2.6.1.2-a @must @wire
  Rule: SSL 3.0, TLS 1.0 and TLS 1.1 are not used

    @receiver
    Scenario: The server takes up no SSL and no early TLS
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

    @sender
    Scenario: The sender does not settle for early TLS
      Given a message
      And the tester's server accepts only versions "TLS 1.0, TLS 1.1"
      When the product is asked to send it
      Then the product breaks off without sending it

    @sender
    Scenario: The sender does not settle for SSL
      When the product is asked to send to a server that has nothing but SSL 3.0
      Then it neither goes on with that handshake nor falls back to "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

  @ENTSOG4-2.2.6.1.2-b @should @wire
  Rule: TLS 1.3 is supported

    @receiver
    Scenario: The server supports TLS 1.3
      When the tester scans the product's TLS server
      Then it supports "TLS 1.3"

    @sender
    Scenario: The sender offers TLS 1.3
      When the tester records the product's TLS hello
      Then it supports "TLS 1.3"

  @ENTSOG4-2.2.6.1.3-a @should @wire
  Rule: With TLS 1.3, the three AES suites are supported

    @receiver
    Scenario: The server has the AES suites
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_128_GCM_SHA256 | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |

    @sender
    Scenario: The sender offers the AES suites
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_128_GCM_SHA256 | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |

  @ENTSOG4-2.2.6.1.3-b @should @wire
  Rule: With TLS 1.2, the six ECDHE suites are supported
    A server is held to those that fit the kinds of key that it has. Further suites are allowed.

    @receiver
    Scenario: The server has the ECDHE suites
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these suites, as far as its keys allow:
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CCM        | TLS_ECDHE_ECDSA_WITH_AES_128_CCM        |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384   | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256   |

    @sender
    Scenario: The sender offers the ECDHE suites
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these suites, as far as its keys allow:
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CCM        | TLS_ECDHE_ECDSA_WITH_AES_128_CCM        |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384   | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256   |

  @ENTSOG4-2.2.6.1.4-a @should @wire
  Rule: Keys are agreed on the three NIST curves, on X25519 and on X448

    @receiver
    Scenario: The server has the NIST curves, X25519 and X448
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2 or TLS 1.3
      Then with TLS 1.2 or TLS 1.3 it supports each of these groups:
        | secp256r1 | secp384r1 | secp521r1 | x25519 | x448 |

    @sender
    Scenario: The sender offers the NIST curves, X25519 and X448
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2 or TLS 1.3
      Then with TLS 1.2 or TLS 1.3 it supports each of these groups:
        | secp256r1 | secp384r1 | secp521r1 | x25519 | x448 |

  @ENTSOG4-2.2.6.1.4-b @should @wire
  Rule: A finite field has at least 3072 bits

    @receiver
    Scenario: The server takes no small finite field
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2 or TLS 1.3
      Then with TLS 1.2 or TLS 1.3 no finite-field group has fewer than 3072 bits

    @sender
    Scenario: The sender offers no small finite field
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2 or TLS 1.3
      Then with TLS 1.2 or TLS 1.3 no finite-field group has fewer than 3072 bits

  @ENTSOG4-2.2.6.1.5-a @must @wire
  Rule: A TLS key is RSA of over 3000 bits, ECDSA of over 250 bits, or EdDSA

    @receiver
    Scenario: The server's TLS key is strong enough
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then each key is of one of these kinds:
        | kind           | bits           |
        | RSA            | more than 3000 |
        | elliptic curve | more than 250  |
        | EdDSA          | any            |

    @sender
    Scenario: The client's TLS key, if it has one, is strong enough
      When the tester takes the TLS certificate of the sending product, if any
      Then each key is of one of these kinds:
        | kind           | bits           |
        | RSA            | more than 3000 |
        | elliptic curve | more than 250  |
        | EdDSA          | any            |

  @ENTSOG4-2.2.6.1.6-a @must @attest
  Rule: TLS client authentication can be configured for an endpoint

    @sender @receiver
    Scenario: Declaration for ENTSOG4-2.2.6.1.6-a
      Then a named person has declared that the rule holds
