@edition-4.0
Feature: ENTSOG 4.0, 2.2.6.2.5 ECDSA and ECDH-ES

  @ENTSOG4-2.2.6.2.5-a @should @wire
  Rule: ECDSA with ECDH-ES is there to fall back on

    @sender @receiver
    Scenario: The operator does not rule out ECDSA and ECDH-ES
      Given the target's "alternative_curves" is false
      When the tester reads in the target which options the product has
      Then one of them is ECDSA and ECDH-ES

    @receiver
    Scenario: A message with ECDSA and ECDH-ES is accepted on some curve
      Given the target's "alternative_curves" is true
      And a message
      When the tester sends it on these curves in turn, until one gets through:
        | secp256r1 | secp384r1 | secp521r1 | brainpoolP256r1 |
      Then the product accepts it

    @sender
    Scenario: A message with ECDSA and ECDH-ES is sent on some curve
      Given the target's "alternative_curves" is true
      And a message
      When the product sends it on these curves in turn, until one gets through:
        | secp256r1 | secp384r1 | secp521r1 | brainpoolP256r1 |
      Then its AgreementRef is the one that the producer chose

  @ENTSOG4-2.2.6.2.5-b @must @wire
  Rule: A product that has this option has it on four curves
    The option is only advised, so a product that lacks it altogether is not bound.

    @receiver
    Scenario Outline: A message on <curve> is accepted
      Given a message with ECDSA and ECDH-ES gets through from the tester
      And a message
      And it is sent under an agreement with "<curve>" keys
      When the tester sends it
      Then the product accepts it

      Examples:
        | curve           |
        | secp256r1       |
        | secp384r1       |
        | secp521r1       |
        | brainpoolP256r1 |

    @sender
    Scenario Outline: A message on <curve> is sent
      Given a message with ECDSA and ECDH-ES gets through from the product
      And a message
      And it is sent under an agreement with "<curve>" keys
      When the product is asked to send it
      Then its AgreementRef is the one that the producer chose
      And what is encrypted can be decrypted with the tester's key

      Examples:
        | curve           |
        | secp256r1       |
        | secp384r1       |
        | secp521r1       |
        | brainpoolP256r1 |

  @ENTSOG4-2.2.6.2.5-c @must @wire
  Rule: The option uses ECDSA with SHA-256, and ECDH-ES with a named curve and HKDF
    The URN of secp521r1 is printed without a colon. That is a slip, but a product that copies it
    passes.

    @receiver
    Scenario Outline: The receipt on <curve> is signed with ECDSA
      Given a message with ECDSA and ECDH-ES gets through from the tester
      And a message
      And it is sent under an agreement with "<curve>" keys
      When the tester sends it and gets a receipt
      Then it is signed, and the signature verifies
      And "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"

      Examples:
        | curve           |
        | secp256r1       |
        | secp384r1       |
        | secp521r1       |
        | brainpoolP256r1 |

    @sender
    Scenario Outline: A message on <curve> has ECDSA, ECDH-ES, HKDF and a named curve
      Given a message with ECDSA and ECDH-ES gets through from the product
      And a message
      And it is sent under an agreement with "<curve>" keys
      When the product sends it
      And it went under that agreement
      Then it is signed, and the signature verifies
      And "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
      And "xenc:AgreementMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#ECDH-ES"
      And "xenc11:KeyDerivationMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#hkdf"
      And "xenc:OriginatorKeyInfo//dsig11:ECKeyValue/dsig11:NamedCurve/@URI" is <names>

      Examples:
        | curve           | names                                           |
        | secp256r1       | "urn:oid:1.2.840.10045.3.1.7"                   |
        | secp384r1       | "urn:oid:1.3.132.0.34"                          |
        | secp521r1       | "urn:oid:1.3.132.0.35" or "urn:oid1.3.132.0.35" |
        | brainpoolP256r1 | "urn:oid:1.3.36.3.3.2.8.1.1.7"                  |
