Feature: TSSI 6.3 Signatures and encryption

  @TSSI-6.3.1-a @should @wire
  Rule: The signing certificate has the key usage nonRepudiation

    @participant @hub @everything
    Scenario: All calls and replies are signed for non-repudiation
      When every user message that the product sent is examined
      And only messages that are signed are examined
      And the tester takes the signing certificate of those messages, if any
      Then each certificate has the extensions:
        | keyUsage | nonRepudiation |

  @TSSI-6.3.1-b @must @wire
  Rule: The signature algorithm is RSA with SHA-256, SHA-384 or SHA-512

    @participant @hub @everything
    Scenario: All calls and replies have a listed signature algorithm
      When every user message that the product sent is examined
      And only messages that are signed are examined
      Then "ds:SignatureMethod/@Algorithm" is one of:
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha256 |
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha384 |
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha512 |

    @hub
    Scenario Outline: The hub takes a signature with <algorithm>
      Given a PeekMessage
      And it uses a P-Mode that signs
      And its signature algorithm is "<algorithm>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | algorithm                                         |
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha256 |
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha384 |
        | http://www.w3.org/2001/04/xmldsig-more#rsa-sha512 |

  @TSSI-6.3.1-c @must @wire
  Rule: The digest is SHA-1, SHA-256, SHA-384 or SHA-512
    Table 6 fixes SHA-256 and section 6.3.1 lists four. All four are legal, and a participant that
    uses SHA-1 gets a warning.

    @participant @hub @everything
    Scenario: All calls and replies have a listed digest
      When every user message that the product sent is examined
      And only messages that are signed are examined
      Then "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is one of:
        | http://www.w3.org/2000/09/xmldsig#sha1        |
        | http://www.w3.org/2001/04/xmlenc#sha256       |
        | http://www.w3.org/2001/04/xmldsig-more#sha384 |
        | http://www.w3.org/2001/04/xmlenc#sha512       |

    @participant @should @everything
    Scenario: The participant does without SHA-1
      When every user message that the product sent is examined
      And only messages that are signed are examined
      Then no "ds:SignedInfo//ds:DigestMethod/@Algorithm" is "http://www.w3.org/2000/09/xmldsig#sha1"

    @hub
    Scenario Outline: The hub takes the digest <algorithm>
      Given a PeekMessage
      And it uses a P-Mode that signs
      And its digest algorithm is "<algorithm>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | algorithm                                     |
        | http://www.w3.org/2000/09/xmldsig#sha1        |
        | http://www.w3.org/2001/04/xmlenc#sha256       |
        | http://www.w3.org/2001/04/xmldsig-more#sha384 |
        | http://www.w3.org/2001/04/xmlenc#sha512       |

  @TSSI-6.3.1-d @must @wire
  Rule: Signatures by Basic Security Profile 1.1, XML Signature 1.0 and WS-Security 1.1.1 are supported

    @hub
    Scenario: The hub takes a signature whose canonicalisation has a PrefixList
      Given a SendMessage
      And it uses a P-Mode that signs
      And its PrefixList is "S12 eb"
      When the tester sends it
      Then the product accepts it

    @hub @everything
    Scenario: The hub's own signatures use exclusive canonicalisation
      When every user message that the product sent is examined
      And only messages that are signed are examined
      Then "ds:CanonicalizationMethod/@Algorithm" is "http://www.w3.org/2001/10/xml-exc-c14n#"

  @TSSI-6.3.1-e @must @wire
  Rule: The hub verifies a signature with the certificate that is registered for the organisation
    Table 6 names that certificate as the one to verify with. No sentence has the hub look at its
    dates or its key usage, so that is only advice.

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> signed with a certificate that <fault>
      Given a <operation>
      And it uses a P-Mode that signs
      And it is signed with a certificate that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | fault                     |
        | SendMessage    | is not registered         |
        | PeekMessage    | is not registered         |
        | DequeueMessage | is not registered         |
        | SendMessage    | is another organisation's |
        | PeekMessage    | is another organisation's |
        | DequeueMessage | is another organisation's |
        | SendMessage    | comes from a foreign CA   |
        | PeekMessage    | comes from a foreign CA   |
        | DequeueMessage | comes from a foreign CA   |

    @hub @should
    Scenario Outline: The hub refuses a <operation> signed with a registered certificate that is <state>
      Given a <operation>
      And it uses a P-Mode that signs
      And it is signed with a certificate that is registered and <state>
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | state                 |
        | SendMessage    | expired               |
        | PeekMessage    | expired               |
        | DequeueMessage | expired               |
        | SendMessage    | not yet valid         |
        | PeekMessage    | not yet valid         |
        | DequeueMessage | not yet valid         |
        | SendMessage    | for another key usage |
        | PeekMessage    | for another key usage |
        | DequeueMessage | for another key usage |

  @TSSI-6.3.2-a @must @wire
  Rule: The hub decrypts whatever comes with EncryptedData, and has no setting for that
    It follows that a request in the clear is not to be refused either.

    @hub
    Scenario Outline: The P-Mode does not encrypt, and the payload in <place> is encrypted
      Given a SendMessage
      And it uses a P-Mode that does not encrypt and does not compress
      And it has its payload in <place>
      And it is encrypted
      When the tester sends it
      Then the product accepts it

      Examples:
        | place              |
        | the SOAP body      |
        | a plain attachment |

    @hub
    Scenario: The P-Mode encrypts, and the request is in the clear
      Given a SendMessage
      And it uses a P-Mode that encrypts
      And it is not encrypted
      When the tester sends it
      Then the product accepts it

  @TSSI-6.3.2-b @must @wire
  Rule: When the P-Mode says so, the hub encrypts to the organisation's certificate, and the participant reads that
    The setting governs what leaves the hub. It does not oblige a participant to encrypt.

    @hub @everything
    Scenario: The hub encrypts to the tester's certificate
      When every user message that the product sent is examined
      And only messages whose P-Mode encrypts are examined
      Then there is an "xenc:EncryptedData"
      And there is no obstacle to decrypting it with the tester's key

    @participant
    Scenario: The participant reads an encrypted reply
      When the tester's hub holds three messages for the participant
      Then the participant can read them, encrypted to its certificate as they are

  @TSSI-6.3.2-c @must @wire
  Rule: A key is identified by a direct reference to a BinarySecurityToken

    @participant @hub @everything
    Scenario: All calls and replies carry the certificates that they use
      When every user message that the product sent is examined
      Then each signature and each encrypted key refers directly to a BinarySecurityToken

  @TSSI-6.3.2-d @must @wire
  Rule: The key transport is rsa-oaep-mgf1p, rsa-1_5 or rsa-oaep

    @participant @hub @everything
    Scenario: All calls and replies have a listed key transport
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm" is one of:
        | http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p |
        | http://www.w3.org/2001/04/xmlenc#rsa-1_5        |
        | http://www.w3.org/2009/xmlenc11#rsa-oaep        |

    @hub
    Scenario Outline: The hub takes the key transport <algorithm>
      Given a PeekMessage
      And it is encrypted
      And its key encryption is "<algorithm>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | algorithm                                       |
        | http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p |
        | http://www.w3.org/2001/04/xmlenc#rsa-1_5        |
        | http://www.w3.org/2009/xmlenc11#rsa-oaep        |

  @TSSI-6.3.2-e @must @wire
  Rule: Content is encrypted with AES-128, AES-192 or AES-256, in GCM or CBC

    @participant @hub @everything
    Scenario: All calls and replies have a listed content encryption
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm" is one of:
        | http://www.w3.org/2009/xmlenc11#aes128-gcm | http://www.w3.org/2001/04/xmlenc#aes128-cbc |
        | http://www.w3.org/2009/xmlenc11#aes192-gcm | http://www.w3.org/2001/04/xmlenc#aes192-cbc |
        | http://www.w3.org/2009/xmlenc11#aes256-gcm | http://www.w3.org/2001/04/xmlenc#aes256-cbc |

    @hub
    Scenario Outline: The hub takes the content encryption <algorithm>
      Given a PeekMessage
      And it is encrypted
      And its content encryption is "<algorithm>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | algorithm                                   |
        | http://www.w3.org/2009/xmlenc11#aes128-gcm  |
        | http://www.w3.org/2009/xmlenc11#aes192-gcm  |
        | http://www.w3.org/2009/xmlenc11#aes256-gcm  |
        | http://www.w3.org/2001/04/xmlenc#aes128-cbc |
        | http://www.w3.org/2001/04/xmlenc#aes192-cbc |
        | http://www.w3.org/2001/04/xmlenc#aes256-cbc |

  @TSSI-6.3.2-f @should @wire
  Rule: The CBC algorithms are not used

    @participant @everything
    Scenario: The participant does without CBC
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then no "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm" contains "http://www.w3.org/2001/04/xmlenc#aes"

  @TSSI-6.3.2-g @must @wire
  Rule: What the participant encrypts, the hub can decrypt
    Table 6 names the certificate to encrypt to, and table 9 refuses all else with EBMS:0102.

    @participant @everything
    Scenario: Every encrypted call opens with the hub's key
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then the key that decrypts it is "the hub's"
