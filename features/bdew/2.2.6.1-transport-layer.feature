Feature: BDEW 2.2.6.1 Transport layer

  @BDEW-2.2.6.1-a @must @wire
  Rule: Nothing older than TLS 1.2 is spoken

    @receiver
    Scenario: The server speaks only current versions
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

    @sender
    Scenario: The client offers only current versions
      When the tester records the product's TLS hello
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

  @BDEW-2.2.6.1-b @must @wire
  Rule: The cipher suites of BSI TR-03116-3 are available
    This is read as the suites that chapter 4 demands. Those that it advises are BSI-4.2-b.

    @receiver
    Scenario: The server has the demanded suites
      When the tester scans the product's TLS server
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |

    @sender
    Scenario: The client offers the demanded suites
      When the tester records the product's TLS hello
      Then with TLS 1.2 it supports each of these suites:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |

  @BDEW-2.2.6.1-c @must @wire
  Rule: TLS keeps to the curves of TR-03116-3, and to no other suites than its own

    @receiver
    Scenario: The server has only the listed suites, and the required groups
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports no suites but these:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |
      And with TLS 1.2 it supports each of these groups:
        | secp256r1 | brainpoolP256r1 | brainpoolP384r1 |

    @sender
    Scenario: The client offers only the listed suites, and the required groups
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it supports no suites but these:
        | TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 | TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 |
        | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 | TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 |
      And with TLS 1.2 it supports each of these groups:
        | secp256r1 | brainpoolP256r1 | brainpoolP384r1 |

  @BDEW-2.2.6.1-d @must @wire
  Rule: The TLS client authenticates itself

    @receiver
    Scenario: The server asks for a certificate
      When the tester scans the product's TLS server
      Then it asks for a client certificate in each version that it supports

    @receiver
    Scenario: A client without a certificate is refused
      Given a message
      And it is sent without a TLS certificate
      When the tester sends it
      Then the product refuses it

    @sender
    Scenario: The client presents a certificate
      When the tester records the product's TLS hello
      Then the proof of identity that it presented is "a client certificate"

    @receiver @supplement
    Scenario Outline: A <kind> from a client without a certificate is refused
      Given a <kind>
      And it is sent without a TLS certificate
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                |
        | test message        |
        | path switch request |

  @BDEW-2.2.6.1-e @must @wire
  Rule: The client makes sure that it has reached the right server
    The right server has a valid chain of the SM-PKI. Section 2.3.7 asks for no further check of a
    TLS certificate, and makes refusal by its OU a choice. So sending to a server whose OU is not
    the addressee's MP-ID is a warning.

    @sender
    Scenario: The server's certificate comes from a foreign CA
      Given a message
      And the tester's server presents a certificate that comes from a foreign CA
      When the product is asked to send it
      Then the product breaks off without sending it

    @sender @should
    Scenario: The server's certificate names the party "9900000000035"
      Given a message
      And the tester's server presents a certificate that names the party "9900000000035"
      When the product is asked to send it
      Then the product breaks off without sending it
