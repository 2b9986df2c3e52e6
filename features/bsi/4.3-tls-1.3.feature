Feature: BSI 4.3 TLS 1.3
  These rules bind a product only if it uses TLS 1.3.

  @BSI-4.3-a @must @wire
  Rule: The suite of table 11 and the curves of table 13 are available

    @receiver
    Scenario: The server has the required suite and groups of TLS 1.3
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_128_GCM_SHA256 |
      And with TLS 1.3 it supports each of these groups:
        | secp256r1 | brainpoolP256r1tls13 | brainpoolP384r1tls13 |

    @sender
    Scenario Outline: The client uses <group>, after a HelloRetryRequest if need be
      Given a message
      And the tester's server accepts only versions "TLS 1.3"
      And the tester's server accepts only suites "TLS_AES_128_GCM_SHA256"
      And the tester's server accepts only groups "<group>"
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these groups:
        | <group> |
      When the product is asked to send it
      Then the message arrives

      Examples:
        | group                |
        | secp256r1            |
        | brainpoolP256r1tls13 |
        | brainpoolP384r1tls13 |

  @BSI-4.3-b @should @wire
  Rule: The suites of table 12 and the curves of table 14 are available

    @receiver
    Scenario: The server has the recommended suites and groups of TLS 1.3
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |
      And with TLS 1.3 it supports each of these groups:
        | secp384r1 | brainpoolP512r1tls13 |

    @sender
    Scenario: The client offers the recommended suites and groups of TLS 1.3
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |
      And with TLS 1.3 it supports each of these groups:
        | secp384r1 | brainpoolP512r1tls13 |

  @BSI-4.3-c @must @wire
  Rule: TLS 1.3 has the signature schemes of table 15, and no other suite, curve or scheme
    Table 15 is about verifying a server, so only a client must have all of it; announcing it is
    worded for the WAN only, and a gap is a warning. A hello that also offers TLS 1.2 needs
    ecdsa_secp521r1_sha512 for BSI-4.2-e, and may have it.

    @receiver
    Scenario: The server has no unlisted suite, group or scheme in TLS 1.3
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports no suites but these:
        | TLS_AES_128_GCM_SHA256 | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |
      And with TLS 1.3 it supports no groups but these:
        | secp256r1 | secp384r1 | brainpoolP256r1tls13 | brainpoolP384r1tls13 | brainpoolP512r1tls13 |
      And with TLS 1.3 it supports no signature schemes but these:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_secp256r1_sha256 |
        | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_secp384r1_sha384 |
        | ecdsa_brainpoolP512r1tls13_sha512 |                        |

    @sender
    Scenario: The client offers no unlisted suite, group or scheme in TLS 1.3
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports no suites but these:
        | TLS_AES_128_GCM_SHA256 | TLS_AES_256_GCM_SHA384 | TLS_AES_128_CCM_SHA256 |
      And with TLS 1.3 it supports no groups but these:
        | secp256r1 | secp384r1 | brainpoolP256r1tls13 | brainpoolP384r1tls13 | brainpoolP512r1tls13 |
      And with TLS 1.3 it supports no signature schemes but these:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_secp256r1_sha256 |
        | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_secp384r1_sha384 |
        | ecdsa_brainpoolP512r1tls13_sha512 |                        |

    @sender @should
    Scenario: The client announces every scheme of table 15
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these signature schemes:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_secp256r1_sha256 |
        | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_secp384r1_sha384 |
        | ecdsa_brainpoolP512r1tls13_sha512 |                        |

  @BSI-4.3-d @must @wire
  Rule: TLS 1.3 always has an ECDHE exchange, and never 0-RTT data
    A server is judged by its full handshake and by what its tickets allow; no session is resumed.

    @receiver
    Scenario: The server uses ECDHE, and allows no 0-RTT data
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then a TLS 1.3 handshake has an ECDHE key share, and its tickets allow no 0-RTT data

    @sender
    Scenario: The client sends a key share, and no 0-RTT data
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then some extension of its hello is "key_share"
      And no extension of its hello is "early_data"
      And every PSK mode of its hello is "psk_dhe_ke"

  @BSI-4.3-e @must @wire
  Rule: Certificates are verified with the three brainpool schemes of table 16 only
    Sending signature_algorithms_cert is worded for the WAN only. Without it, RFC 8446 lets
    signature_algorithms stand for certificates too, and another list there is a warning.
    What a product accepts is tried too, with a sub-CA of the test root that signs on secp256r1. No
    CA of the SM-PKI may do that, and a product may rely on it, so accepting one is a warning.

    @receiver
    Scenario: The server's signature_algorithms_cert, if any, is table 16
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then any signature_algorithms_cert lists exactly:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_brainpoolP512r1tls13_sha512 |

    @receiver @should
    Scenario: The server announces table 16
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then what it announces for certificates lists exactly:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_brainpoolP512r1tls13_sha512 |

    @receiver @should
    Scenario: The server refuses a client certificate that is signed on a NIST curve
      Given a message
      And it is sent with a TLS certificate that comes from a new sub-CA on "secp256r1"
      When the tester scans the product's TLS server
      And it turns out to choose TLS 1.3, which is optional
      And the tester sends it
      Then the product refuses it

    @sender
    Scenario: The client's signature_algorithms_cert, if any, is table 16
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then any signature_algorithms_cert lists exactly:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_brainpoolP512r1tls13_sha512 |

    @sender @should
    Scenario: The client announces table 16
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then what it announces for certificates lists exactly:
        | ecdsa_brainpoolP256r1tls13_sha256 | ecdsa_brainpoolP384r1tls13_sha384 | ecdsa_brainpoolP512r1tls13_sha512 |

    @sender @should
    Scenario: The client refuses a server certificate that is signed on a NIST curve
      Given a message
      And the tester's server accepts only versions "TLS 1.3"
      And the tester's server presents a certificate that comes from a new sub-CA on "secp256r1"
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      And the product is asked to send it
      Then the product breaks off without sending it
