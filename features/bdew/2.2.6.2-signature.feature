Feature: BDEW 2.2.6.2 Message layer and signature

  @BDEW-2.2.6.2-a @must @wire
  Rule: WS-Security with X.509 tokens signs every message, and encrypts its payloads

    @receiver
    Scenario Outline: A message that <lack> is refused
      Given a message
      And it <lack>
      When the tester sends it
      Then the product refuses it

      Examples:
        | lack             |
        | is not signed    |
        | is not encrypted |

    @receiver
    Scenario Outline: A signature with the PrefixList "<prefixes>" is verified
      Given a message
      And its PrefixList is "<prefixes>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | prefixes            |
        | S12                 |
        | eb ds wsse #default |

    @receiver @capture
    Scenario: The receipt is signed
      Given a message
      When the tester sends it and gets a receipt
      Then it is signed, and the signature verifies

    @sender @capture
    Scenario: The message is signed
      When the product sends each kind of message
      Then it is signed, and the signature verifies

    @sender @capture
    Scenario: The payload is encrypted, and can be decrypted
      When the product sends each kind of message
      Then there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key

    @sender
    Scenario: A payload that is not attached is encrypted all the same
      Given a message
      When the product sends it
      Then there is no payload outside the attachments while nothing is encrypted

  @BDEW-2.2.6.2-b @must @wire
  Rule: No message has a UsernameToken
    "MUSS NICHT" is read as MUST NOT, as in the ENTSOG profile that the sentence follows.

    @sender @capture
    Scenario: The security header has no UsernameToken
      When the product sends each kind of message
      Then there is no "wsse:UsernameToken"

  @BDEW-2.2.6.2-c @must @wire
  Rule: Signing comes before encryption

    @sender @capture
    Scenario: The signature is over the plaintext
      Given a message
      When the product sends it
      Then the input of the attachments' digests is "their plaintext"

  @BDEW-2.2.6.2-d @should @wire
  Rule: An error about an authentic message is signed as well
    The P-Mode says to sign, but no sentence speaks of errors, and products differ. An unsigned
    error is a warning here, and counts as an error everywhere else.

    @receiver
    Scenario: The error about a payload that cannot be unpacked is signed
      Given a message
      And it has a payload that is marked as gzip and is not
      When the tester sends it and gets an ebMS error
      Then it is signed, and the signature verifies

  @BDEW-2.2.6.2.1-a @must @wire
  Rule: The signing key is on brainpoolP256r1

    @receiver @capture
    Scenario: The receipt's signer has a key on brainpoolP256r1
      When the tester takes the signing certificate of the receiving product
      Then in each certificate, the curve is "brainpoolP256r1"

    @sender @capture
    Scenario: The message's signer has a key on brainpoolP256r1
      When the tester takes the signing certificate of the sending product
      Then in each certificate, the curve is "brainpoolP256r1"

  @BDEW-2.2.6.2.1-b @must @wire
  Rule: The signer's certificate travels as an X509PKIPathv1 token

    @receiver
    Scenario: A certificate path is read
      Given a message
      And its signing token is "X509PKIPathv1"
      And the control is the same, but its signing token is "X509v3"
      When the tester sends it
      Then the product accepts it

    @receiver @capture
    Scenario: The receipt has a certificate path
      Given a message
      When the tester sends it and gets a receipt
      Then the ValueType of the BinarySecurityToken that the signature refers to is "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509PKIPathv1"

    @sender @capture
    Scenario: The message has a certificate path
      When the product sends each kind of message
      Then the ValueType of the BinarySecurityToken that the signature refers to is "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509PKIPathv1"

  @BDEW-2.2.6.2.1-c @must @wire
  Rule: eb:Messaging and all attachments are signed
    A file outside the signature is an unsigned file, which RzÜ 9 has refused. No sentence says to
    refuse a message whose header alone is unsigned, so accepting that is a warning.

    @receiver @capture
    Scenario: The receipt's header is signed
      Given a message
      When the tester sends it and gets a receipt
      Then the signature covers eb:Messaging

    @receiver
    Scenario: A message with an unsigned attachment is refused
      Given a message
      And it has a signature that leaves out "the attachments"
      When the tester sends it
      Then the product refuses it

    @receiver @should
    Scenario: A message with an unsigned header is refused
      Given a message
      And it has a signature that leaves out "eb:Messaging"
      When the tester sends it
      Then the product refuses it

    @sender @capture
    Scenario: The header and the attachments are signed
      When the product sends each kind of message
      Then the signature covers eb:Messaging
      And the signature covers every attachment

  @BDEW-2.2.6.2.1-d @must @wire
  Rule: Digests are SHA-256
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver @capture
    Scenario: The receipt has SHA-256 digests
      Given a message
      When the tester sends it and gets a receipt
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @should
    Scenario: A message with SHA-1 digests is refused
      Given a message
      And its digest algorithm is "http://www.w3.org/2000/09/xmldsig#sha1"
      When the tester sends it
      Then the product refuses it

    @sender @capture
    Scenario: The message has SHA-256 digests
      When the product sends each kind of message
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

  @BDEW-2.2.6.2.1-e @must @wire
  Rule: Signatures are ECDSA with SHA-256
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver @capture
    Scenario: The receipt is signed with ecdsa-sha256
      Given a message
      When the tester sends it and gets a receipt
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"

    @receiver @should
    Scenario: A message that is signed with ecdsa-sha1 is refused
      Given a message
      And its signature algorithm is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha1"
      When the tester sends it
      Then the product refuses it

    @sender @capture
    Scenario: The message is signed with ecdsa-sha256
      When the product sends each kind of message
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"

  @BDEW-2.2.6.2.1-f @must @wire
  Rule: Signatures interoperate as RFC 6090 chapter 7 asks

    @receiver @capture
    Scenario: The receipt's signature has a fixed width
      Given a message
      When the tester sends it and gets a receipt
      Then the signature value is 64 bytes: r and s at the full width of the curve

    @receiver
    Scenario: A signature with a leading zero is verified
      Given a message
      And it has a signature whose r begins with a zero byte
      When the tester sends it
      Then the product accepts it

    @sender @capture
    Scenario: The message's signature has a fixed width
      When the product sends each kind of message
      Then the signature value is 64 bytes: r and s at the full width of the curve

  @BDEW-2.2.6.2.1-g @should @wire
  Rule: The empty SOAP body is signed too
    The technical FAQ says that it should be, and that it may be left out.

    @receiver @capture
    Scenario: The receipt's body is signed
      Given a message
      When the tester sends it and gets a receipt
      Then the signature covers the SOAP body

    @receiver
    Scenario: A message whose body is not signed is accepted
      Given a message
      And it has a signature that leaves out "the SOAP body"
      When the tester sends it
      Then the product accepts it

    @sender @capture
    Scenario: The message's body is signed
      When the product sends each kind of message
      Then the signature covers the SOAP body
