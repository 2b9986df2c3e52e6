Feature: GAZ-SYSTEM 3.3.1 Transport layer

  @GAZ-3.3.1-a @must @wire
  Rule: TLS is version 1.1 or later, and the server is authenticated
    TLS 1.1 passes, with a note that ENTSOG advises against it. Its server decides the version, so
    a client that would also settle for TLS 1.0 gets a warning. A client may trust one certificate
    and not its CA (5.2), so a server's certificate that does not name its host is a warning.
    The text does not speak of revocation or key usage. A client need not check them, and a server
    whose certificate is revoked, or is not for signatures, gets a warning.

    @server
    Scenario: The server speaks nothing older than TLS 1.1, and proves who it is
      When the tester scans the product's TLS server, if its address is https
      Then the scheme of the product's address is "https"
      And it supports none of "SSL 2", "SSL 3" or "TLS 1.0"
      And no suite contains any of:
        | _anon_ |
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then each certificate is within its dates, and leads to a trust anchor of the target

    @server @should
    Scenario: The server's certificate is for its host
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then each certificate names the product's host

    @server @should
    Scenario: The server's certificate is for signatures, and is not revoked
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then in each certificate, some key usage is "digitalSignature" or "unrestricted"
      And in each certificate, the revocation status is "good"

    @client
    Scenario: The client speaks TLS 1.1 or later
      When the tester records the product's TLS hello
      Then it supports "TLS 1.1", "TLS 1.2" or "TLS 1.3"

    @client
    Scenario Outline: The client refuses a server whose certificate <fault>
      Given a test message
      And the tester's server presents a certificate that <fault>
      When the product is asked to send it
      Then the product breaks off without sending it

      Examples:
        | fault                     |
        | comes from a foreign CA   |
        | has a forged CA signature |
        | names another host        |
        | has expired               |
        | is not yet valid          |

    @client @should
    Scenario: The client does not settle for TLS 1.0
      Given a test message
      And the tester's server accepts only versions "TLS 1.0"
      When the product is asked to send it
      Then the product breaks off without sending it

  @GAZ-3.3.1-b @must @wire
  Rule: The server's certificate has a key of at least 2048 bits and a SHA-256 signature
    Both are read as minimums: an elliptic-curve key of the same strength and a longer hash pass.

    @server
    Scenario: The server's certificate has a strong key and hash
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then each key is of one of these kinds:
        | kind           | bits          |
        | RSA            | at least 2048 |
        | elliptic curve | at least 224  |
        | EdDSA          | any           |
        | any other      | at least 2048 |
      And in each certificate, the hash algorithm is "sha256", "sha384" or "sha512"

  @GAZ-3.3.1-c @must @wire
  Rule: Cipher suites have keys of at least 128 bits, and forward secrecy
    Triple DES has a longer key and less strength than that, and is a warning.
    The text says what is used between a client and GAZ-SYSTEM, whose server decides that. So a
    client fails if it offers nothing that conforms, and gets a warning if it also offers more.

    @server
    Scenario: The server has only strong suites with forward secrecy
      When the tester scans the product's TLS server
      Then no suite contains any of:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
      And every suite from before TLS 1.3 contains "DHE_" or "DH_anon_"

    @server @should
    Scenario: The server has no Triple DES
      When the tester scans the product's TLS server
      Then no suite contains any of:
        | _3DES_ |

    @client
    Scenario: The client offers a strong suite with forward secrecy
      When the tester records the product's TLS hello
      Then it offers a suite that meets all of these:
        | demand                            | values                                                                          | if none does |
        | its name has none of              | _NULL_ _EXPORT _DES_ _DES40_ _RC2_ _RC4_64_ TLS_SHA256_SHA256 TLS_SHA384_SHA384 | fail         |
        | it is of TLS 1.3, or its name has | DHE_                                                                            | fail         |

    @client @should
    Scenario: The client offers only strong suites with forward secrecy
      When the tester records the product's TLS hello
      Then no suite contains any of:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
        | _3DES_ |         |       |         |       |          |                   |                   |
      And every suite from before TLS 1.3 contains "DHE_" or "DH_anon_"

  @GAZ-3.3.1-d @must @wire
  Rule: Neither RC4 nor finite-field Diffie-Hellman is used
    Forward secrecy "without Diffie-Hellman" is read as ECDHE. In TLS 1.3, finite fields are groups.
    The text says what is used between a client and GAZ-SYSTEM, whose server decides that. So a
    client fails if it offers nothing that conforms, and gets a warning if it also offers more.

    @server
    Scenario: The server has neither RC4 nor finite-field Diffie-Hellman
      When the tester scans the product's TLS server
      Then no suite contains any of:
        | _RC4_ | _DH_ | _DHE_ |
      And with TLS 1.3 no group contains any of:
        | ffdhe |

    @client
    Scenario: The client has a strong suite without RC4 or finite-field Diffie-Hellman
      When the tester records the product's TLS hello
      Then it offers a suite that meets all of these:
        | demand                             | values                                                                          | if none does |
        | its name has none of               | _NULL_ _EXPORT _DES_ _DES40_ _RC2_ _RC4_64_ TLS_SHA256_SHA256 TLS_SHA384_SHA384 | skip         |
        | it is of TLS 1.3, or its name has  | DHE_                                                                            | skip         |
        | its name has none of               | _RC4_ _DH_ _DHE_                                                                | fail         |
        | it needs no group that begins with | ffdhe                                                                           | fail         |

    @client @should
    Scenario: The client offers neither RC4 nor finite-field Diffie-Hellman
      When the tester records the product's TLS hello
      Then no suite contains any of:
        | _RC4_ | _DH_ | _DHE_ |
      And with TLS 1.3 no group contains any of:
        | ffdhe |

  @GAZ-3.3.1-e @must @wire
  Rule: A renegotiation that the client starts is refused

    @server
    Scenario: The server does not renegotiate
      When the tester scans the product's TLS server
      Then it does not go through a renegotiation that the tester starts

  @GAZ-3.3.1-f @must @wire
  Rule: The client needs no TLS certificate
    A server may ask for one, as long as it goes on without.

    @server
    Scenario: An anonymous TLS client gets in
      When the tester sends its first message, without a TLS certificate
      Then the server takes that message, and demands no certificate
