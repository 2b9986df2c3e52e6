@edition-4.0
Feature: ENTSOG 4.0, 2.2.6.2.3 Encryption

  @ENTSOG4-2.2.6.2.3-a @must @wire
  Rule: Keys are agreed by X25519, with the sender's key in DER

    @receiver
    Scenario: A message with X25519 key agreement is decrypted
      Given a message
      And it is sent under an agreement with "X25519" keys
      And if an ordinary message is refused, the control is one with "secp256r1" keys
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A message is sent with X25519 key agreement
      Given a message
      And it is sent under an agreement with "X25519" keys
      When the product sends it
      And only messages that have an "xenc:EncryptedKey" are examined
      Then "xenc:AgreementMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#x25519"
      And the OID of the originator's key in DEREncodedKeyValue is "1.3.101.110"

    @sender @everything
    Scenario: Keys are agreed only by X25519 or ECDH-ES
      When every user message that the product sent is examined
      And only messages that have an "xenc:EncryptedKey" are examined
      Then "xenc:AgreementMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#x25519" or "http://www.w3.org/2009/xmlenc11#ECDH-ES"

  @ENTSOG4-2.2.6.2.3-b @must @wire
  Rule: A key of 16 bytes is derived by HKDF with HMAC-SHA256, whatever the Info
    The steps of this section have no keyword. As a statement of fixed behaviour they bind.

    @receiver
    Scenario: A message with a key from HKDF is accepted
      Given a message
      And its key derivation is "http://www.w3.org/2021/04/xmldsig-more#hkdf"
      And the control is the same, but its key derivation is "http://www.w3.org/2009/xmlenc11#ConcatKDF"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario Outline: A message is decrypted when <info>
      Given a message
      And <info>
      When the tester sends it
      Then the product accepts it

      Examples:
        | info                             |
        | its HKDF Info is ""              |
        | its HKDF Info is "another value" |

    @sender @everything
    Scenario: The key is derived by HKDF with the profile's parameters
      When every user message that the product sent is examined
      And only messages that have an "xenc:AgreementMethod" are examined
      Then "xenc11:KeyDerivationMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#hkdf"
      And "more:HKDFParams/more:PRF/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"
      And "more:HKDFParams/more:KeyLength", where present, is "16"

  @ENTSOG4-2.2.6.2.3-c @must @wire
  Rule: The derived key wraps the content key with AES-128, in an EncryptedKey that lists each part

    @receiver
    Scenario: A content key that is wrapped with AES-128 is unwrapped
      Given a message
      And its key encryption is "http://www.w3.org/2001/04/xmlenc#kw-aes128"
      And the control is the same, but its key encryption is "http://www.w3.org/2001/04/xmlenc#kw-aes256"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The EncryptedKey is wrapped with AES-128, and refers to the parts
      When every user message that the product sent is examined
      And only messages that have an "xenc:AgreementMethod" are examined
      Then "wsse:Security/xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#kw-aes128"
      And there is an "xenc:EncryptedKey/ds:KeyInfo/xenc:AgreementMethod"
      And there is an "xenc:EncryptedKey/xenc:ReferenceList/xenc:DataReference"
      And there is no EncryptedData in the Security header that refers to no key
      And there is no EncryptedData that no EncryptedKey lists
      And there is no EncryptedData that names no EncryptedKey

    @sender
    Scenario: The key lists each of several parts, and each part names the key
      Given a business message
      And it has an XML annex and two binary annexes
      When the product sends it
      And only messages that have an "xenc:AgreementMethod" are examined
      Then there is no EncryptedData that no EncryptedKey lists
      And there is no EncryptedData that names no EncryptedKey

  @ENTSOG4-2.2.6.2.3-d @must @wire
  Rule: The payload parts are encrypted, and nothing else is

    @sender @everything
    Scenario: Every EncryptedData stands for a MIME part
      When every user message that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then there is no unencrypted attachment
      And there is no EncryptedData that refers to no attachment

  @ENTSOG4-2.2.6.2.3-e @should @wire
  Rule: A certificate can be named by a BinarySecurityToken

    @receiver
    Scenario: A token for the signer is understood
      Given a message
      And its signing token is "X509v3"
      And the control is the same, but its signing token is "X509IssuerSerial"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The signer is named by a token, of itself or on request
      Given a message
      When the product sends it
      And the product is asked for "X509PKIPathv1", unless it signed with a BinarySecurityToken
      Then the signer's certificate is named by "X509v3", "X509PKIPathv1" or "PKCS7"

  @ENTSOG4-2.2.6.2.3-f @should @wire
  Rule: A BinarySecurityToken holds the whole certificate path
    The sample header has a single certificate, but the advice is plain.

    @receiver
    Scenario: A token with a certificate path is understood
      Given a message
      And its signing token is "X509PKIPathv1"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The signer's token is a certificate path
      Given a message
      When the product sends it
      And the product is asked for "X509PKIPathv1", unless it signed with a BinarySecurityToken
      Then the signer's certificate is named by "X509PKIPathv1", if by a BinarySecurityToken at all

    @sender @everything
    Scenario: Every token of a signer is a certificate path
      When every user message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then the signer's certificate is named by "X509PKIPathv1", if by a BinarySecurityToken at all

  @ENTSOG4-2.2.6.2.3-g @should @wire
  Rule: Each derivation has a random salt

    @sender
    Scenario: Two messages have two salts
      Given a message
      When the product sends two such messages
      And only messages that have a "more:HKDFParams" are examined
      Then each has a "more:HKDFParams/more:Salt" of its own

  @ENTSOG4-2.2.6.2.3-h @must @wire
  Rule: The sender's agreement key is ephemeral, and the content key is random
    The text also calls the sender's key short-lived, so using it for two messages is a warning.

    @sender
    Scenario: Two messages have two content keys
      Given a message
      When the product sends two such messages
      Then their content keys differ

    @sender @everything
    Scenario: Every message of the run has its own content key
      When every message with a payload that the product sent is examined
      Then no two different messages have the same content key

    @sender @should
    Scenario: Two messages have two ephemeral keys
      Given a message
      When the product sends two such messages
      Then their ephemeral keys differ

    @sender @everything @should
    Scenario: Every message of the run has its own ephemeral key
      When every message with a payload that the product sent is examined
      Then no two different messages have the same ephemeral key

  @ENTSOG4-2.2.6.2.3-i @must @wire
  Rule: The recipient's certificate is named by a SecurityTokenReference in RecipientKeyInfo
    The sample for ECDH-ES has it inside a ds:KeyValue, which passes too.

    @sender @everything
    Scenario: The recipient is named by a SecurityTokenReference
      When every user message that the product sent is examined
      And only messages that have an "xenc:AgreementMethod" are examined
      Then there is an "xenc:RecipientKeyInfo//wsse:SecurityTokenReference"

  @ENTSOG4-2.2.6.2.3-j @must @file
  Rule: The certificate of a key agreement key is signed by a valid signing key
    That may be a CA's, or the party's own (2.4.3).

    @sender @receiver
    Scenario: The encryption certificate's signature verifies
      When the tester takes the encryption certificate that the product has agreed on
      Then its signature verifies with a key of its chain, of a trust anchor or of the product's signing certificate
