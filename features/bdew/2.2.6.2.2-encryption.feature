Feature: BDEW 2.2.6.2.2 Encryption
  An ordinary message has all these algorithms at once. So that a refusal of it can be laid at the
  door of one rule, each names a control that differs in that rule's point alone.

  @BDEW-2.2.6.2.2-a @must @wire
  Rule: X509SKI names the recipient's key

    @receiver
    Scenario: A key that is named by X509SKI is found
      Given a message
      And its recipient reference is "X509SKI"
      And the control is the same, but its recipient reference is "X509SubjectKeyIdentifier"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every recipient is named by X509SKI
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then there is an "xenc:RecipientKeyInfo/ds:X509Data/ds:X509SKI"
      And there is no X509SKI other than the subject key identifier of the recipient's certificate

    @receiver @everything
    Scenario: The recipient of a confirmation's payload is named by X509SKI
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:EncryptedData" are examined
      Then there is an "xenc:RecipientKeyInfo/ds:X509Data/ds:X509SKI"
      And there is no X509SKI other than the subject key identifier of the recipient's certificate

  @BDEW-2.2.6.2.2-b @must @wire
  Rule: All attachments are encrypted, and nothing else

    @sender @supplement
    Scenario: No attachment goes in the clear for lack of a certificate
      Given a message
      And it comes without an encryption certificate for the partner
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

    @receiver @sender @everything
    Scenario: In every message, the attachments are encrypted and nothing else is
      When every message that the product sent is examined
      Then there is no unencrypted attachment
      And there is no EncryptedData that refers to no attachment

  @BDEW-2.2.6.2.2-c @must @wire
  Rule: Content is encrypted with AES-128-GCM
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver
    Scenario: AES-128-GCM is decrypted
      Given a message
      And its content encryption is "http://www.w3.org/2009/xmlenc11#aes128-gcm"
      And the control is the same, but its content encryption is "http://www.w3.org/2009/xmlenc11#aes256-gcm"
      When the tester sends it
      Then the product accepts it

    @receiver @should
    Scenario Outline: AES-128-CBC is refused in a <kind>
      Given a <kind>
      And its content encryption is "http://www.w3.org/2001/04/xmlenc#aes128-cbc"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind         |
        | message      |
        | test message |

    @sender @everything
    Scenario: All content is encrypted with AES-128-GCM
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#aes128-gcm"

    @receiver @everything
    Scenario: A confirmation's payload is encrypted with AES-128-GCM
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#aes128-gcm"

  @BDEW-2.2.6.2.2-d @must @wire
  Rule: AES-128 key wrap protects the content key
    A DigestMethod has no meaning with key wrap. Some libraries write one, which is a warning. The
    profile does not say to refuse another key wrap, so accepting one is a warning too.

    @receiver
    Scenario: A key that is wrapped with AES-128 is unwrapped
      Given a message
      And its key encryption is "http://www.w3.org/2001/04/xmlenc#kw-aes128"
      And the control is the same, but its key encryption is "http://www.w3.org/2001/04/xmlenc#kw-aes256"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every content key is wrapped with AES-128
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#kw-aes128"

    @receiver @everything
    Scenario: A confirmation's content key is wrapped with AES-128
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#kw-aes128"

    @receiver @sender @everything @should
    Scenario: No key wrap has a DigestMethod
      When every user message that the product sent is examined
      Then there is no DigestMethod of a key wrap

    @receiver @should
    Scenario Outline: A <kind> whose key is wrapped with AES-256 is refused
      Given a <kind>
      And its key encryption is "http://www.w3.org/2001/04/xmlenc#kw-aes256"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind         |
        | message      |
        | test message |

  @BDEW-2.2.6.2.2-e @must @wire
  Rule: The wrapping key is agreed by ECDH-ES, with a new ephemeral key each time
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver
    Scenario: A further message, with an ephemeral key of its own, is decrypted
      Given a message
      And its key agreement is "http://www.w3.org/2009/xmlenc11#ECDH-ES"
      When the tester sends a new one
      Then the product accepts it

    @receiver @should
    Scenario Outline: A <kind> that names another key agreement is refused
      Given a <kind>
      And its key agreement is "http://www.w3.org/2009/xmlenc11#dh-es"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind         |
        | message      |
        | test message |

    @sender @everything
    Scenario: Every key is agreed by ECDH-ES
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:AgreementMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#ECDH-ES"

    @receiver @everything
    Scenario: A confirmation's key is agreed by ECDH-ES
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:AgreementMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#ECDH-ES"

    @sender
    Scenario: Two messages have two ephemeral keys
      Given a message
      When the product sends two such messages
      Then their ephemeral keys differ

  @BDEW-2.2.6.2.2-f @must @wire
  Rule: ConcatKDF with SHA-256 derives the wrapping key
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a
    warning.

    @receiver
    Scenario: A key that is derived by ConcatKDF is used
      Given a message
      And its key derivation is "http://www.w3.org/2009/xmlenc11#ConcatKDF"
      And its key derivation digest is "http://www.w3.org/2001/04/xmlenc#sha256"
      And the control is the same, but its key derivation is "http://www.w3.org/2021/04/xmldsig-more#hkdf"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every key is derived by ConcatKDF
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:AgreementMethod" are examined
      Then "xenc11:KeyDerivationMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#ConcatKDF"
      And "xenc11:ConcatKDFParams/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @everything
    Scenario: A confirmation's key is derived by ConcatKDF
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc:AgreementMethod" are examined
      Then "xenc11:KeyDerivationMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#ConcatKDF"
      And "xenc11:ConcatKDFParams/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @should
    Scenario Outline: A <kind> whose key is derived by HKDF is refused
      Given a <kind>
      And its key derivation is "http://www.w3.org/2021/04/xmldsig-more#hkdf"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind         |
        | message      |
        | test message |

  @BDEW-2.2.6.2.2-g @must @wire
  Rule: Keys are agreed on brainpoolP256r1

    @receiver
    Scenario: The receiver's encryption key is on brainpoolP256r1, and works
      Given a message
      When the tester takes the encryption certificate of the receiving product
      Then in each certificate, the curve is "brainpoolP256r1"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every ephemeral key is on brainpoolP256r1
      When every message with a payload that the product sent is examined
      And only messages that have a "dsig11:ECKeyValue" are examined
      Then "dsig11:ECKeyValue/dsig11:NamedCurve/@URI" is "urn:oid:1.3.36.3.3.2.8.1.1.7"

    @receiver @everything
    Scenario: A confirmation's ephemeral key is on brainpoolP256r1
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have a "dsig11:ECKeyValue" are examined
      Then "dsig11:ECKeyValue/dsig11:NamedCurve/@URI" is "urn:oid:1.3.36.3.3.2.8.1.1.7"

  @BDEW-2.2.6.2.2-h @must @wire
  Rule: AlgorithmID, PartyUInfo and PartyVInfo are empty
    The tester sends empty strings, decrypts with whatever it receives, and reports anything else.
    "0000" is one zero byte, and gives another key than the empty string.

    @receiver
    Scenario: Empty ConcatKDF parameters are accepted
      Given a message
      And its AlgorithmID is ""
      And the control is the same, but its AlgorithmID is "0000"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The ConcatKDF parameters are empty in every message
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then "xenc11:ConcatKDFParams/@AlgorithmID" is ""
      And "xenc11:ConcatKDFParams/@PartyUInfo" is ""
      And "xenc11:ConcatKDFParams/@PartyVInfo" is ""

    @receiver @everything
    Scenario: The ConcatKDF parameters are empty in a confirmation
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then "xenc11:ConcatKDFParams/@AlgorithmID" is ""
      And "xenc11:ConcatKDFParams/@PartyUInfo" is ""
      And "xenc11:ConcatKDFParams/@PartyVInfo" is ""

  @BDEW-2.2.6.2.2-i @must @wire
  Rule: Key agreement interoperates as RFC 6090 chapter 7 asks
    The example of profile 1.0 has a DER key in place of the point, and was withdrawn. The tester
    sends a bare point; it reads a DER key, and reports it.

    @receiver
    Scenario: A shared secret keeps its leading zero
      Given a message
      And it has a shared secret that begins with a zero byte
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A point that is not on the curve is refused
      Given a message
      And it has an ephemeral key that is not on the curve
      When the tester sends it
      Then the product refuses it

    @sender @everything
    Scenario: Every ephemeral key is a bare point
      When every message with a payload that the product sent is examined
      Then the form of the ephemeral key is "uncompressed" or "compressed"
      And there is no ephemeral key outside the curve that it names

    @receiver @everything
    Scenario: A confirmation's ephemeral key is a bare point
      When every message with a payload that the product sent is examined, if there is any
      Then the form of the ephemeral key is "uncompressed" or "compressed"
      And there is no ephemeral key outside the curve that it names
