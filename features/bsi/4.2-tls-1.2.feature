Feature: BSI 4.2 TLS 1.2
  In TLS 1.2 a scheme such as ecdsa_secp384r1_sha384 means ECDSA with that hash, on any curve.

  @BSI-4.2-a @must @wire
  Rule: Both AES-128 suites of table 7 are available

    @receiver
    Scenario: The server has both AES-128 suites of TLS 1.2
      When the tester scans the product's TLS server
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |

    @sender
    Scenario Outline: The client can use <suite>
      Given a message
      And the tester's server accepts only versions "TLS 1.2"
      And the tester's server accepts only suites "<suite>"
      When the product is asked to send it
      Then the message arrives

      Examples:
        | suite                                   |
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |

  @BSI-4.2-b @should @wire
  Rule: Both AES-256 suites of table 8 are available

    @receiver
    Scenario: The server has both AES-256 suites of TLS 1.2
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |

    @sender
    Scenario: The client offers both AES-256 suites of TLS 1.2
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |

  @BSI-4.2-c @must @wire
  Rule: The three curves of table 7 are available

    @receiver
    Scenario: The server agrees keys on each required curve
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these groups:
        | secp256r1 | brainpoolP256r1 | brainpoolP384r1 |

    @sender
    Scenario Outline: The client agrees keys on <group>
      Given a message
      And the tester's server accepts only versions "TLS 1.2"
      And the tester's server accepts only groups "<group>"
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these groups:
        | <group> |
      When the product is asked to send it
      Then the message arrives

      Examples:
        | group           |
        | secp256r1       |
        | brainpoolP256r1 |
        | brainpoolP384r1 |

  @BSI-4.2-d @should @wire
  Rule: The two further curves of table 8 are available

    @receiver
    Scenario: The server has the recommended curves of TLS 1.2
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these groups:
        | secp384r1 | brainpoolP512r1 |

    @sender
    Scenario: The client offers the recommended curves of TLS 1.2
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these groups:
        | secp384r1 | brainpoolP512r1 |

  @BSI-4.2-e @must @wire
  Rule: Handshakes can be signed by ECDSA with SHA-256, SHA-384 and SHA-512

    @receiver
    Scenario: The server supports ECDSA with each listed hash
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these signature schemes:
        | ecdsa_secp256r1_sha256 | ecdsa_secp384r1_sha384 | ecdsa_secp521r1_sha512 |

    @sender
    Scenario: The client offers ECDSA with each listed hash
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports each of these signature schemes:
        | ecdsa_secp256r1_sha256 | ecdsa_secp384r1_sha384 | ecdsa_secp521r1_sha512 |

  @BSI-4.2-f @must @wire
  Rule: TLS 1.2 has no other suite, curve or signature hash
    Signalling values such as SCSV and GREASE are not suites or curves. A scheme for another kind of
    key cannot be used with SM-PKI certificates, so announcing one is no fault.

    @receiver
    Scenario: The server has no unlisted suite, curve or weak hash in TLS 1.2
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports no suites but these:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |
      And with TLS 1.2 it supports no groups but these:
        | secp256r1 | secp384r1 | brainpoolP256r1 | brainpoolP384r1 | brainpoolP512r1 |
      And with TLS 1.2 no scheme that it signs with or announces is "ecdsa_md5", "ecdsa_sha1" or "ecdsa_sha224"

    @sender
    Scenario: The client offers no unlisted suite, curve or weak hash in TLS 1.2
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports no suites but these:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |
      And with TLS 1.2 it supports no groups but these:
        | secp256r1 | secp384r1 | brainpoolP256r1 | brainpoolP384r1 | brainpoolP512r1 |
      And with TLS 1.2 no scheme that it signs with or announces is "ecdsa_md5", "ecdsa_sha1" or "ecdsa_sha224"

  @BSI-4.2-g @must @wire
  Rule: Curves, point formats and signature schemes are announced, and no HMAC is truncated

    @receiver
    Scenario: The server uses the required extensions, and no truncated HMAC
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it uses the extension "ec_point_formats"
      And with TLS 1.2 it announces its signature schemes
      And with TLS 1.2 it does not use the extension "truncated_hmac"

    @sender
    Scenario: The client offers the required extensions, and no truncated HMAC
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it uses the extension "supported_groups"
      And with TLS 1.2 it uses the extension "ec_point_formats"
      And with TLS 1.2 it announces its signature schemes
      And with TLS 1.2 it does not use the extension "truncated_hmac"

  @BSI-4.2-h @must @wire
  Rule: Encrypt-then-MAC is offered, and answered with it or with GCM
    Every conforming client has GCM, so a server that always picks it keeps the rule. That it lacks
    the extension for a client with CBC alone is a warning.

    @receiver
    Scenario: The server uses Encrypt-then-MAC or GCM with a client that prefers CBC
      When the tester scans the product's TLS server
      Then offered "encrypt_then_mac" with these suites, it uses that extension or picks GCM:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |

    @receiver @should
    Scenario: The server uses Encrypt-then-MAC with a client that has only CBC
      When the tester scans the product's TLS server
      Then offered "encrypt_then_mac" with these suites, it uses that extension or picks GCM:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 |

    @sender
    Scenario: The client offers Encrypt-then-MAC
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it uses the extension "encrypt_then_mac"

  @BSI-4.2-i @should @wire
  Rule: The extended master secret is used

    @receiver
    Scenario: The server takes up the extended master secret
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it uses the extension "extended_master_secret"

    @sender
    Scenario: The client offers the extended master secret
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it uses the extension "extended_master_secret"
