Feature: BDEW 2.2.6.2 Message layer and signature

  @BDEW-2.2.6.2-a @must @wire
  Rule: WS-Security with X.509 tokens signs every message, and encrypts its payloads
    The technical FAQ says so of test and path switch messages too. No sentence speaks of pull
    requests, so an unsigned one is a warning.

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

    @receiver @supplement
    Scenario Outline: A <kind> that is not signed is refused
      Given a <kind>
      And it is not signed
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @receiver @supplement
    Scenario Outline: A <kind> whose payload is not encrypted is refused
      Given a <kind>
      And its payload is "plain text"
      And it is not encrypted
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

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

    @receiver @everything
    Scenario: Every receipt for a signed message is signed
      When every receipt that the product sent is examined
      And only messages that have an "eb:Receipt/ebbp:NonRepudiationInformation" are examined
      Then it is signed, and the signature verifies

    @receiver @sender @everything
    Scenario: Every user message is signed
      When every user message that the product sent is examined
      Then it is signed, and the signature verifies

    @sender @supplement
    Scenario: No payload goes in the clear for lack of a certificate
      Given a message
      And it comes without an encryption certificate for the partner
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

    @receiver @sender @everything
    Scenario: Every payload is encrypted, and can be decrypted
      When every user message that the product sent is examined
      Then there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key

    @receiver @sender @everything
    Scenario: A payload that is not attached is encrypted all the same
      When every user message that the product sent is examined
      Then there is no payload outside the attachments while nothing is encrypted

    @receiver @sender @everything
    Scenario: The signature of an error or a pull request verifies
      When every signal that the product sent is examined, if there is any
      And only messages that have a "ds:Signature" are examined
      Then it is signed, and the signature verifies

    @receiver @everything @should
    Scenario: Every pull request is signed
      When every pull request that the product sent is examined, if there is any
      Then it is signed, and the signature verifies

  @BDEW-2.2.6.2-b @must @wire
  Rule: No message has a UsernameToken
    "MUSS NICHT" is read as MUST NOT, as in the ENTSOG profile that the sentence follows.

    @receiver @sender @everything
    Scenario: No security header has a UsernameToken
      When every message that the product sent is examined
      Then there is no "wsse:UsernameToken"

  @BDEW-2.2.6.2-c @must @wire
  Rule: Signing comes before encryption

    @sender @everything
    Scenario: Every signature is over the plaintext
      When every message with a payload that the product sent is examined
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

    @receiver @sender @everything
    Scenario: Every signer has a key on brainpoolP256r1
      When every message that the product sent is examined
      And the tester takes the signing certificate of those messages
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

    @receiver @sender @everything
    Scenario: Every signed message has a certificate path
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the ValueType of the BinarySecurityToken that the signature refers to is "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509PKIPathv1"

  @BDEW-2.2.6.2.1-c @must @wire
  Rule: eb:Messaging and all attachments are signed
    A file outside the signature is an unsigned file, which RzÜ 9 has refused. No sentence says to
    refuse a message whose header alone is unsigned, so accepting that is a warning.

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

    @receiver @sender @everything
    Scenario: Every signature covers the header and the attachments
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the signature covers eb:Messaging
      And the signature covers every attachment

    @receiver @supplement
    Scenario Outline: A <kind> with an unsigned attachment is refused
      Given a <kind>
      And its payload is "plain text"
      And it has a signature that leaves out "the attachments"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                |
        | test message        |
        | path switch request |

    @receiver @should
    Scenario Outline: A <kind> with an unsigned header is refused
      Given a <kind>
      And it has a signature that leaves out "eb:Messaging"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @BDEW-2.2.6.2.1-d @must @wire
  Rule: Digests are SHA-256
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver @should
    Scenario Outline: A <kind> with SHA-1 digests is refused
      Given a <kind>
      And its digest algorithm is "http://www.w3.org/2000/09/xmldsig#sha1"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | message                  |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @receiver @sender @everything
    Scenario: Every signature has SHA-256 digests
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

  @BDEW-2.2.6.2.1-e @must @wire
  Rule: Signatures are ECDSA with SHA-256
    The profile fixes the algorithm but does not say to refuse another, so accepting one is a warning.

    @receiver @should
    Scenario Outline: A <kind> that is signed with ecdsa-sha1 is refused
      Given a <kind>
      And its signature algorithm is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha1"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     |
        | message                  |
        | test message             |
        | path switch request      |
        | path switch confirmation |

    @receiver @sender @everything
    Scenario: Every signature is made with ecdsa-sha256
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"

  @BDEW-2.2.6.2.1-f @must @wire
  Rule: Signatures interoperate as RFC 6090 chapter 7 asks

    @receiver
    Scenario: A signature with a leading zero is verified
      Given a message
      And it has a signature whose r begins with a zero byte
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything
    Scenario: Every signature has a fixed width
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the signature value is 64 bytes: r and s at the full width of the curve

  @BDEW-2.2.6.2.1-g @should @wire
  Rule: The empty SOAP body is signed too
    The technical FAQ says that it should be, and that it may be left out.

    @receiver
    Scenario: A message whose body is not signed is accepted
      Given a message
      And it has a signature that leaves out "the SOAP body"
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything
    Scenario: Every signature covers the body
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the signature covers the SOAP body
