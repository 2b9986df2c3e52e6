Feature: BSI 2 and 3 Keys and PKI

  @BSI-2.2-a @must @wire
  Rule: Points of elliptic curves are never compressed
    Announcing that compressed points can be read is not using them.

    @receiver
    Scenario: The receiver's certificates have uncompressed points
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then in each certificate and the chain that came with it, no point of a key is "compressed"

    @receiver
    Scenario: The server's key shares are uncompressed
      When the tester scans the product's TLS server
      Then every point in a key share is "uncompressed"

    @sender
    Scenario: The sender's certificates have uncompressed points
      When the tester takes the TLS and signing certificates of the sending product
      Then in each certificate and the chain that came with it, no point of a key is "compressed"

    @sender
    Scenario: The client's key shares are uncompressed
      When the tester records the product's TLS hello
      Then every point in a key share is "uncompressed"

    @receiver @sender @everything
    Scenario: Every message comes with certificates that have uncompressed points
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then in each certificate and the chain that came with it, no point of a key is "compressed"

    @receiver @sender @everything
    Scenario: The ephemeral key of every message is uncompressed
      When every message with a payload that the product sent is examined, if there is any
      Then no form of the ephemeral key is "compressed"

  @BSI-2.3-a @must @attest
  Rule: Randomness comes from a generator of class DRG.4, PTG.3 or NTG.1, or DRG.3 in devices from before 2023

    @sender @receiver
    Scenario: Declaration for BSI-2.3-a
      Then a named person has declared that the rule holds

  @BSI-2.4-a @must @attest
  Rule: Ephemeral and session keys are never written to storage, and are wiped after use

    @sender @receiver
    Scenario: Declaration for BSI-2.4-a
      Then a named person has declared that the rule holds

  @BSI-2.4-b @must @wire
  Rule: An ephemeral key serves one session or one message

    @receiver
    Scenario: The server has a new key share for each handshake
      When the tester scans the product's TLS server
      Then the number of handshakes with the same key share is "1"

    @receiver
    Scenario: Confirmations of a path switch, if they are encrypted, have keys of their own
      Given a path switch request
      When the tester sends it twice, and the product calls back with a new message
      Then their ephemeral keys differ

    @sender
    Scenario: The client has a new key share for each hello
      When the tester records the product's TLS hello on two connections
      Then the number of handshakes with the same key share is "1"

    @sender
    Scenario: Each message has a new ephemeral key
      Given a message
      When the product sends two such messages
      Then their ephemeral keys differ

    @receiver @sender @everything
    Scenario Outline: No <kind> key comes again in the whole run
      When every message with a payload that the product sent is examined, if there is any
      Then no two different messages have the same <kind> key

      Examples:
        | kind      |
        | ephemeral |
        | content   |

  @BSI-3-a @must @wire
  Rule: Chains are verified whichever brainpool curves and SHA-2 hashes they mix
    The test root signs on brainpoolP512r1 with SHA-512, its usual sub-CA on brainpoolP384r1 with
    SHA-384, and the sub-CA of the previous generation on brainpoolP256r1 with SHA-256.

    @receiver
    Scenario Outline: A message <use> of the previous generation
      Given a message
      And it <use> that comes from a sub-CA of the previous generation
      When the tester sends it
      Then the product accepts it

      Examples:
        | use                            |
        | is signed with a certificate   |
        | is sent with a TLS certificate |

    @sender
    Scenario: The server has a certificate of the previous generation
      Given a message
      And the tester's server presents a certificate that comes from a sub-CA of the previous generation
      When the product is asked to send it
      Then the message arrives

    @sender @supplement
    Scenario: The receipt is signed with a certificate of the previous generation
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that comes from a sub-CA of the previous generation
      When the product sends it
      Then the product takes it as a success

  @BSI-3-b @must @file
  Rule: CAs sign certificates and CRLs with the ECDSA parameters of their level and time
    The change of 2025 comes with the root's next key and not on a date, so the older parameters are
    not refused after it. A CRL that cannot be read leaves this rule not tested.

    @receiver
    Scenario: The CAs of the receiver keep to table 5
      When the tester takes the TLS, signing and encryption certificates of the receiving product
      Then every certificate and CRL above them is signed in one of these ways:
        | signer | curve           | hash   | from |
        | root   | brainpoolP384r1 | sha384 | 2015 |
        | root   | brainpoolP512r1 | sha512 | 2025 |
        | sub-CA | brainpoolP256r1 | sha256 | 2015 |
        | sub-CA | brainpoolP384r1 | sha384 | 2025 |

    @sender
    Scenario: The CAs of the sender keep to table 5
      When the tester takes the TLS and signing certificates of the sending product
      Then every certificate and CRL above them is signed in one of these ways:
        | signer | curve           | hash   | from |
        | root   | brainpoolP384r1 | sha384 | 2015 |
        | root   | brainpoolP512r1 | sha512 | 2025 |
        | sub-CA | brainpoolP256r1 | sha256 | 2015 |
        | sub-CA | brainpoolP384r1 | sha384 | 2025 |

    @receiver @sender @everything @supplement
    Scenario: The CAs of every message's certificates keep to table 5
      When every message that the product sent is examined
      And the tester takes the TLS and signing certificates of those messages, if any
      Then every certificate and CRL above them is signed in one of these ways:
        | signer | curve           | hash   | from |
        | root   | brainpoolP384r1 | sha384 | 2015 |
        | root   | brainpoolP512r1 | sha512 | 2025 |
        | sub-CA | brainpoolP256r1 | sha256 | 2015 |
        | sub-CA | brainpoolP384r1 | sha384 | 2025 |
