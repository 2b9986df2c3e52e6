Feature: TSSI 6.1 and 6.2 Network and transport security

  @TSSI-6.1-a @should @attest
  Rule: Traffic is limited to the static addresses of registered partners

    @participant @hub
    Scenario: Declaration for TSSI-6.1-a
      Then a named person has declared that the rule holds

  @TSSI-6.1-b @must @attest
  Rule: Addresses are static, disclosed, and changed only with notice (ENTSOG 2.3.4.1)

    @participant @hub
    Scenario: Declaration for TSSI-6.1-b
      Then a named person has declared that the rule holds

  @TSSI-6.2-a @must @wire
  Rule: TLS 1.2 or TLS 1.3 is used
    Section 6.2 both allows TLS 1.2 and lists it as off. It is allowed: its suites are listed, and
    the IRiESP says "at least 1.2".

    @hub
    Scenario: The server speaks a current version
      When the tester scans the product's TLS server
      Then it supports "TLS 1.2" or "TLS 1.3"

    @participant
    Scenario: The client speaks a current version
      When the tester records the product's TLS hello
      Then it supports "TLS 1.2" or "TLS 1.3"

  @TSSI-6.2-b @should @wire
  Rule: TLS 1.3 is supported

    @hub
    Scenario: The server speaks TLS 1.3
      When the tester scans the product's TLS server
      Then it supports "TLS 1.3"

    @participant
    Scenario: The client speaks TLS 1.3
      When the tester records the product's TLS hello
      Then it supports "TLS 1.3"

  @TSSI-6.2-c @must @wire
  Rule: SSL 2, SSL 3, TLS 1.0 and TLS 1.1 are off

    @hub
    Scenario: The server refuses every version before TLS 1.2
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

    @participant
    Scenario: The client neither offers nor settles for an older version
      When the tester records the product's TLS hello
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"
      Given a PeekMessage
      And the tester's server accepts only versions "TLS 1.0, TLS 1.1"
      When the participant next calls by itself
      Then the product breaks off without sending it

  @TSSI-6.2-d @must @wire
  Rule: With TLS 1.3, each of the three listed suites is supported

    @hub
    Scenario: The server has the suites of TLS 1.3
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_128_GCM_SHA256       |
        | TLS_AES_256_GCM_SHA384       |
        | TLS_CHACHA20_POLY1305_SHA256 |

    @participant
    Scenario: The client offers the suites of TLS 1.3
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.3, which is optional
      Then with TLS 1.3 it supports each of these suites:
        | TLS_AES_128_GCM_SHA256       |
        | TLS_AES_256_GCM_SHA384       |
        | TLS_CHACHA20_POLY1305_SHA256 |

  @TSSI-6.2-e @must @wire
  Rule: With TLS 1.2, each of the nine listed suites is supported
    A server would need both an RSA and an ECDSA certificate for all nine. It must support those
    that fit the keys it has. A client offers all.

    @hub
    Scenario: The server has the suites of TLS 1.2 for its keys
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2, which is optional
      Then with TLS 1.2 it supports each of these suites, as far as its keys allow:
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256       |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384       |
        | TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 |
        | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256         |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384         |
        | TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256   |
        | TLS_DHE_RSA_WITH_AES_128_GCM_SHA256           |
        | TLS_DHE_RSA_WITH_AES_256_GCM_SHA384           |
        | TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256     |

    @participant
    Scenario: The client offers the suites of TLS 1.2
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2, which is optional
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256       |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384       |
        | TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 |
        | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256         |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384         |
        | TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256   |
        | TLS_DHE_RSA_WITH_AES_128_GCM_SHA256           |
        | TLS_DHE_RSA_WITH_AES_256_GCM_SHA384           |
        | TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256     |

  @TSSI-6.2-f @must @wire
  Rule: Every other suite is off
    Signalling values, such as SCSV and GREASE, are not suites.

    @hub
    Scenario: The server takes up no other suite
      When the tester scans the product's TLS server
      Then it supports no suites but these:
        | TLS_AES_128_GCM_SHA256                        |
        | TLS_AES_256_GCM_SHA384                        |
        | TLS_CHACHA20_POLY1305_SHA256                  |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256       |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384       |
        | TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 |
        | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256         |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384         |
        | TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256   |
        | TLS_DHE_RSA_WITH_AES_128_GCM_SHA256           |
        | TLS_DHE_RSA_WITH_AES_256_GCM_SHA384           |
        | TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256     |

    @participant
    Scenario: The client offers no other suite
      When the tester records the product's TLS hello
      Then it supports no suites but these:
        | TLS_AES_128_GCM_SHA256                        |
        | TLS_AES_256_GCM_SHA384                        |
        | TLS_CHACHA20_POLY1305_SHA256                  |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256       |
        | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384       |
        | TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 |
        | TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256         |
        | TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384         |
        | TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256   |
        | TLS_DHE_RSA_WITH_AES_128_GCM_SHA256           |
        | TLS_DHE_RSA_WITH_AES_256_GCM_SHA384           |
        | TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256     |

  @TSSI-6.2-g @must @wire
  Rule: TLS authentication is mutual
    A certificate that is out of its dates, or from an unknown CA, authenticates nobody. No sentence
    names the key usage, so that is only advice.

    @hub
    Scenario: The server asks for a certificate
      When the tester scans the product's TLS server
      Then it asks for a client certificate in each version that it supports

    @hub
    Scenario Outline: The server refuses a call when <fault>
      Given a PeekMessage
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                                                          |
        | it is sent without a TLS certificate                           |
        | it is sent with a TLS certificate that comes from a foreign CA |

    @participant
    Scenario: The client has a certificate
      When the tester records the product's TLS hello
      Then the proof of identity that it presented is "a client certificate"

    @participant
    Scenario Outline: The client refuses a server whose certificate <fault>
      Given a PeekMessage
      And the tester's server presents a certificate that <fault>
      When the participant next calls by itself
      Then the product breaks off without sending it

      Examples:
        | fault                   |
        | comes from a foreign CA |
        | has expired             |
        | is not yet valid        |
        | names another host      |

    @hub @supplement
    Scenario Outline: The server refuses a registered certificate that is <state>
      Given a PeekMessage
      And it is sent with a TLS certificate that is registered and <state>
      When the tester sends it
      Then the product refuses it

      Examples:
        | state             |
        | expired           |
        | not yet valid     |
        | from a foreign CA |

    @hub @should
    Scenario: The server refuses a registered certificate whose key usage does not fit
      Given a PeekMessage
      And it is sent with a TLS certificate that is registered and for another key usage
      When the tester sends it
      Then the product refuses it

    @participant @should
    Scenario: The client refuses a server whose certificate has the wrong key usage
      Given there is time for long waits
      And a PeekMessage
      And the tester's server presents a certificate that has the wrong key usage
      When the participant next calls by itself
      Then the product breaks off without sending it

  @TSSI-6.2-h @must @wire
  Rule: The certificate of whatever component ends TLS meets section 6.4
    Its key, its hash and its status service are judged here, its CA under TSSI-6.4-a, and its dates
    and status under TSSI-6.4-f.

    @hub
    Scenario: The server's certificate is strong enough, and its status can be had
      When the tester takes the TLS certificate of the receiving product
      Then in each certificate, no RSA key has fewer than 2048 bits
      And in each certificate, no signature hash has fewer than 256 bits
      And each certificate names a CRL distribution point or an OCSP responder, which gives its status

    @participant @everything
    Scenario: The certificate of every call is strong enough, and its status can be had
      When every HTTP request that the product sent is examined
      And the tester takes the TLS certificate of those messages
      Then in each certificate, no RSA key has fewer than 2048 bits
      And in each certificate, no signature hash has fewer than 256 bits
      And each certificate names a CRL distribution point or an OCSP responder, which gives its status

  @TSSI-6.2-i @must @attest
  Rule: TLS versions and suites are configurable, and known attacks are countered (ENTSOG 2.2.6.1)

    @participant @hub
    Scenario: Declaration for TSSI-6.2-i
      Then a named person has declared that the rule holds
