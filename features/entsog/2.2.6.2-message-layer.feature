Feature: ENTSOG 2.2.6.2 and 2.3.4.3 Message layer

  @ENTSOG-2.2.6.2-a @must @wire
  Rule: Every user message is signed and encrypted with X.509 tokens

    @receiver
    Scenario Outline: A message that <fault> is refused
      Given a message
      And it <fault>
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

      Examples:
        | fault                                                           |
        | is not signed                                                   |
        | is not encrypted                                                |
        | has a signature that leaves out "eb:Messaging"                  |
        | has a signature that leaves out "the attachments"               |
        | has its signed header moved aside and a forged one in its place |

    @receiver @supplement
    Scenario Outline: A <kind> that <fault> is refused
      Given a <kind>
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                             |
        | test message                    | is not signed                                     |
        | test message                    | is not encrypted                                  |
        | test message                    | has a signature that leaves out "eb:Messaging"    |
        | test message                    | has a signature that leaves out "the attachments" |
        | test message                    | has a damaged signature value                     |
        | test message                    | has a header that was changed after signing       |
        | test message                    | has a payload that was changed after signing      |
        | certificate update request      | is not signed                                     |
        | certificate update request      | is not encrypted                                  |
        | certificate update request      | has a signature that leaves out "eb:Messaging"    |
        | certificate update request      | has a signature that leaves out "the attachments" |
        | certificate update request      | has a damaged signature value                     |
        | certificate update request      | has a header that was changed after signing       |
        | certificate update request      | has a payload that was changed after signing      |
        | default service message         | is not signed                                     |
        | default service message         | is not encrypted                                  |
        | default service message         | has a signature that leaves out "eb:Messaging"    |
        | default service message         | has a signature that leaves out "the attachments" |
        | default service message         | has a damaged signature value                     |
        | certificate update confirmation | is not signed                                     |
        | certificate update confirmation | is not encrypted                                  |
        | certificate update confirmation | has a signature that leaves out "eb:Messaging"    |
        | certificate update confirmation | has a signature that leaves out "the attachments" |
        | certificate update confirmation | has a damaged signature value                     |
        | certificate rejection message   | is not signed                                     |
        | certificate rejection message   | is not encrypted                                  |
        | certificate rejection message   | has a signature that leaves out "eb:Messaging"    |
        | certificate rejection message   | has a signature that leaves out "the attachments" |
        | certificate rejection message   | has a damaged signature value                     |

    @receiver
    Scenario: A signature with a PrefixList is verified
      Given a message
      And its PrefixList is "S12 eb"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: Every message is signed and encrypted
      When every user message that the product sent is examined
      Then there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key
      And it is signed, and the signature verifies

    @receiver @everything
    Scenario: Every pull request is signed
      When every pull request that the product sent is examined, if there is any
      Then it is signed, and the signature verifies

  @ENTSOG-2.2.6.2-b @must @wire
  Rule: There are no UsernameTokens

    @sender @receiver @everything
    Scenario: No message has a UsernameToken
      When every message that the product sent is examined
      Then there is no "wsse:UsernameToken"

  @ENTSOG-2.2.6.2-d @must @wire
  Rule: Content is encrypted with AES-128 in GCM
    The text says what to use, and not what to refuse. So taking CBC as well is a warning.

    @receiver
    Scenario: AES-128-GCM is decrypted
      Given a message
      And its content encryption is "http://www.w3.org/2009/xmlenc11#aes128-gcm"
      And the control is the same, but its content encryption is "http://www.w3.org/2009/xmlenc11#aes256-gcm"
      When the tester sends it
      Then the product accepts it

    @receiver @should
    Scenario Outline: CBC is refused in a <kind>
      Given a <kind>
      And its content encryption is "http://www.w3.org/2001/04/xmlenc#aes128-cbc"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            |
        | message                         |
        | test message                    |
        | certificate update request      |
        | default service message         |
        | certificate update confirmation |
        | certificate rejection message   |

    @sender @everything
    Scenario: AES-128-GCM is used
      When every user message that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm" is "http://www.w3.org/2009/xmlenc11#aes128-gcm"

  @ENTSOG-2.2.6.2-g @should @wire
  Rule: A certificate can also be named by its key identifier, or by issuer and serial number

    @receiver
    Scenario Outline: A <place> of the form <form> is understood
      Given a message
      And its <place> is "<form>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | place               | form                     |
        | signing token       | X509SubjectKeyIdentifier |
        | signing token       | X509IssuerSerial         |
        | recipient reference | X509SubjectKeyIdentifier |
        | recipient reference | X509IssuerSerial         |

    @sender
    Scenario Outline: The form <form> can be sent
      Given a message
      And it is to name certificates by "<form>"
      When the product is asked to send it
      Then certificates are named as was chosen

      Examples:
        | form                     |
        | X509SubjectKeyIdentifier |
        | X509IssuerSerial         |

  @ENTSOG-2.2.6.2-h @should @driver
  Rule: The way of naming certificates can be chosen

    @sender
    Scenario: Of three ways to name certificates, at least two can be chosen
      Given a message
      And it is to name certificates by "X509v3"
      When the product is asked to send it
      Given a message
      And it is to name certificates by "X509SubjectKeyIdentifier"
      When the product is asked to send it
      Given a message
      And it is to name certificates by "X509IssuerSerial"
      When the product is asked to send it
      Then certificates are named as was chosen, in at least 2 different ways

  @ENTSOG-2.3.4.3-a @must @wire
  Rule: Certificates are named in a way that the partner understands
    The partner is the tester, which supports each reference of the X.509 Token Profile.

    @sender @receiver @everything
    Scenario: Each certificate is named by a SecurityTokenReference
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then each certificate is named by "X509v3", "X509PKIPathv1", "PKCS7", "X509SubjectKeyIdentifier", "X509IssuerSerial" or "ThumbprintSHA1"
      And there is no X509Data outside a SecurityTokenReference
