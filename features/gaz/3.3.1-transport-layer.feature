Feature: GAZ-SYSTEM 3.3.1 Transport layer

  @GAZ-3.3.1-a @must @wire
  Rule: TLS is version 1.1 or later, and the server is authenticated
    TLS 1.1 passes, with a note that ENTSOG advises against it. Its server decides the version, so
    a client that would also settle for TLS 1.0 gets a warning. A client may trust one certificate
    and not its CA (5.2), so a server's certificate that does not name its host is a warning.

    @server
    Scenario: The server speaks nothing older than TLS 1.1, and proves who it is
      Then the product answers at an address that begins with "https:"
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3" or "TLS 1.0"
      And a use of TLS 1.1 is noted
      And it supports no suites with any of these in their name:
        | _anon_ |
      When the tester takes each certificate that the product's TLS server shows
      Then each is within its dates, and leads to a trust anchor of the target

    @server @should
    Scenario: The server's certificate is for its host
      When the tester takes each certificate that the product's TLS server shows
      Then each names the product's host

    @client
    Scenario: The client speaks TLS 1.1 or later
      When the tester records the product's TLS hello
      Then it supports "TLS 1.1", "TLS 1.2" or "TLS 1.3"
      And a use of TLS 1.1 is noted

    @client
    Scenario Outline: The client refuses a server whose certificate <fault>
      Given a test message
      And the tester's server presents a certificate that <fault>
      When the client is told to send it
      Then the client meets that server and sends it nothing, and still sends to the usual one

      Examples:
        | fault                   |
        | comes from a foreign CA |
        | names another host      |
        | has expired             |

    @client @should
    Scenario: The client does not settle for TLS 1.0
      Given a test message
      And the tester's server accepts only versions "TLS 1.0"
      When the client is told to send it
      Then the client meets that server and sends it nothing, and still sends to the usual one

  @GAZ-3.3.1-b @must @wire
  Rule: The server's certificate has a key of at least 2048 bits and a SHA-256 signature
    Both are read as minimums: an elliptic-curve key of the same strength and a longer hash pass.

    @server
    Scenario: The certificate is strong enough
      When the tester takes each certificate that the product's TLS server shows
      Then each key is of one of these kinds:
        | kind           | bits          |
        | RSA            | at least 2048 |
        | elliptic curve | at least 224  |
        | EdDSA          | any           |
        | any other      | at least 2048 |
      And each is signed with "sha256", "sha384" or "sha512"

  @GAZ-3.3.1-c @must @wire
  Rule: Cipher suites have keys of at least 128 bits, and forward secrecy
    Triple DES has a longer key and less strength than that, and is a warning.
    The text says what is used between a client and GAZ-SYSTEM, whose server decides that. So a
    client fails if it offers nothing that conforms, and gets a warning if it also offers more.

    @server
    Scenario: The server has only such suites
      When the tester scans the product's TLS server
      Then it supports no suites with any of these in their name:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
      And each of its suites is one of TLS 1.3, or has "DHE_" or "DH_anon_" in its name

    @server @should
    Scenario: The server has no Triple DES
      When the tester scans the product's TLS server
      Then it supports no suites with any of these in their name:
        | _3DES_ |

    @client
    Scenario: The client offers such a suite
      When the tester records the product's TLS hello
      Then at least one of its suites has none of these in its name:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
      And at least one of those is one of TLS 1.3, or has "DHE_" in its name

    @client @should
    Scenario: The client offers no other
      When the tester records the product's TLS hello
      Then it supports no suites with any of these in their name:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
        | _3DES_ |         |       |         |       |          |                   |                   |
      And each of its suites is one of TLS 1.3, or has "DHE_" or "DH_anon_" in its name

  @GAZ-3.3.1-d @must @wire
  Rule: Neither RC4 nor finite-field Diffie-Hellman is used
    Forward secrecy "without Diffie-Hellman" is read as ECDHE. In TLS 1.3, finite fields are groups.
    The text says what is used between a client and GAZ-SYSTEM, whose server decides that. So a
    client fails if it offers nothing that conforms, and gets a warning if it also offers more.

    @server
    Scenario: The server has neither
      When the tester scans the product's TLS server
      Then it supports no suites with any of these in their name:
        | _RC4_ | _DH_ | _DHE_ |
      And with TLS 1.3 it supports no groups with any of these in their name:
        | ffdhe |

    @client
    Scenario: The client can do without them, and still meet the rule on suites
      When the tester records the product's TLS hello
      And only its suites count, if there are any, that have none of these in their name:
        | _NULL_ | _EXPORT | _DES_ | _DES40_ | _RC2_ | _RC4_64_ | TLS_SHA256_SHA256 | TLS_SHA384_SHA384 |
      And only those count, if there are any, that are of TLS 1.3 or have "DHE_" in their name
      Then at least one of those has none of these in its name:
        | _RC4_ | _DH_ | _DHE_ |
      And at least one of those needs no group whose name begins with "ffdhe"

    @client @should
    Scenario: The client offers neither
      When the tester records the product's TLS hello
      Then it supports no suites with any of these in their name:
        | _RC4_ | _DH_ | _DHE_ |
      And with TLS 1.3 it supports no groups with any of these in their name:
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
      Then the server accepts a message from a client that has no TLS certificate
