@edition-3.6
Feature: ENTSOG 2.2.6.2 RSA algorithms

  @ENTSOG-2.2.6.2-c @must @wire
  Rule: Signatures are RSA with SHA-256, over SHA-256 digests
    The text says what to use, and not what to refuse. So taking SHA-1 as well is a warning. So
    are other algorithms in an error, which may belong to no P-Mode.

    @receiver @everything
    Scenario: Every receipt has the profile's algorithms
      When every receipt that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @everything @should
    Scenario: Every signed error and pull request has them too
      When every signal that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @should
    Scenario Outline: SHA-1 as the <place> of a <kind> is refused
      Given a <kind>
      And its <place> is "http://www.w3.org/2000/09/xmldsig#<name>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | place               | name     |
        | message                         | digest algorithm    | sha1     |
        | message                         | signature algorithm | rsa-sha1 |
        | test message                    | digest algorithm    | sha1     |
        | test message                    | signature algorithm | rsa-sha1 |
        | certificate update request      | digest algorithm    | sha1     |
        | certificate update request      | signature algorithm | rsa-sha1 |
        | default service message         | digest algorithm    | sha1     |
        | default service message         | signature algorithm | rsa-sha1 |
        | certificate update confirmation | digest algorithm    | sha1     |
        | certificate update confirmation | signature algorithm | rsa-sha1 |
        | certificate rejection message   | digest algorithm    | sha1     |
        | certificate rejection message   | signature algorithm | rsa-sha1 |

    @sender @everything
    Scenario: Every message is signed with RSA and SHA-256
      When every user message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

  @ENTSOG-2.2.6.2-e @must @wire
  Rule: The content key travels by RSA-OAEP, with SHA-256 as its digest and in its mask
    The text writes xenc:MGF. The element is that of XML Encryption 1.1, in the xenc11 namespace.

    @receiver
    Scenario: A key under RSA-OAEP with SHA-256 is unwrapped
      Given a message
      And its key encryption is "http://www.w3.org/2009/xmlenc11#rsa-oaep"
      And its OAEP mask and digest is "http://www.w3.org/2009/xmlenc11#mgf1sha256, http://www.w3.org/2001/04/xmlenc#sha256"
      And the control is the same, but its key encryption is "http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: The key is sent under RSA-OAEP with SHA-256
      When every user message that the product sent is examined
      And only messages that have an "xenc:EncryptedKey" are examined
      Then "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#rsa-oaep"
      And "xenc:EncryptedKey/xenc:EncryptionMethod/xenc11:MGF/@Algorithm" is "http://www.w3.org/2009/xmlenc11#mgf1sha256"
      And "xenc:EncryptedKey/xenc:EncryptionMethod/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

  @ENTSOG-2.2.6.2-f @must @wire
  Rule: A certificate can be named by a BinarySecurityToken
    The product must be able to. It need not do so in every message.

    @receiver
    Scenario: Tokens for the signer and the recipient are understood
      Given a message
      And its signing token is "X509v3"
      And its recipient reference is "X509v3"
      And the control is the same, but its signing token is "X509IssuerSerial"
      And the control is the same, but its recipient reference is "X509IssuerSerial"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The signer is named by a token, of itself or on request
      Given a message
      When the product sends it
      And the product is asked for "X509v3", unless it signed with a BinarySecurityToken
      Then the signer's certificate is named by "X509v3", "X509PKIPathv1" or "PKCS7"

  @ENTSOG-2.2.6.2-i @may @wire
  Rule: The key transport of earlier editions is still accepted

    @receiver
    Scenario: RSA-OAEP with the fixed mask is unwrapped
      Given a message
      And its key encryption is "http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"
      When the tester sends it
      Then the product accepts it
