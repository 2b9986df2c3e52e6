Feature: GAZ-SYSTEM 3.3.2 and 3.4 Message security and compression

  @GAZ-3.3.2-a @must @wire
  Rule: Messages are signed and encrypted with WS-Security, X.509 certificates and the SwA profile
    The text names no algorithms, so none fails; the tester uses those of ENTSOG 3.6 unless the
    target says otherwise. It does not say whether signals are signed or what a receiver turns
    down, and it asks nothing of the certificates but that they are exchanged.
    So all of these are warnings.

    @client @server @everything
    Scenario: Every user message is signed
      When every user message that the product sent is examined
      Then it is signed, and the signature verifies

    @client @server @everything
    Scenario: Every signature covers the header and the attachments
      When every user message that the product sent is examined
      Then the signature covers eb:Messaging
      And the signature covers every attachment

    @client @server @everything @should
    Scenario: Every user message is signed before it is encrypted
      When every user message that the product sent is examined
      Then the input of the attachments' digests is "their plaintext"

    @client @server @everything @should
    Scenario: Every signature has algorithms of XML Signature
      When every message that the product sent is examined
      Then every "ds:SignatureMethod/@Algorithm" matches "http://www\.w3\.org/.+"
      And every "ds:Reference/ds:DigestMethod/@Algorithm" matches "http://www\.w3\.org/.+"

    @client @server @everything
    Scenario: Every attachment is encrypted
      When every user message that the product sent is examined
      Then there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key

    @client @server @everything
    Scenario: Every user message is signed with the certificate that was exchanged
      When every user message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then its signer is the certificate that was exchanged, if that is known

    @client @server @everything @should
    Scenario: Every signed signal is signed with the certificate that was exchanged
      When every signal that the product sent is examined, if there is any
      And only messages that have a "ds:Signature" are examined
      Then its signer is the certificate that was exchanged, if that is known

    @client @server @everything
    Scenario: Every user message is encrypted to the partner that it is for
      When every user message that the product sent is examined
      Then its recipient is the certificate that was exchanged, if that is known

    @client @everything @should
    Scenario: Every pull request is signed
      When every pull request that the product sent is examined, if there is any
      Then it is signed, and the signature verifies
      And the signature covers eb:Messaging

    @client @server @everything
    Scenario: The signature of a signal, if it has one, verifies
      When every signal that the product sent is examined, if there is any
      And only messages that have a "ds:Signature" are examined
      Then it is signed, and the signature verifies

    @client @server @everything @should
    Scenario: Every signing certificate is current, for signatures, and not revoked
      When every message that the product sent is examined
      And the tester takes the signing certificate of those messages
      Then in each certificate, some key usage is "digitalSignature", "nonRepudiation" or "unrestricted"
      And in each certificate, the validity is "current"
      And in each certificate, the revocation status is "good"

    @client @server @should
    Scenario: The encryption certificate is current, for encryption, and not revoked
      When the tester takes the encryption certificate of the receiving product
      Then in each certificate, some key usage is "keyEncipherment" or "unrestricted"
      And in each certificate, the validity is "current"
      And in each certificate, the revocation status is "good"

    @client @should
    Scenario Outline: The client turns down the answer to a <kind> by <pattern> if it <fault>
      Given a <kind>
      And its pattern is "<pattern>"
      And in that answer, it <fault>
      When the product sends it
      Then the client does not take that answer

      Examples:
        | kind                | pattern  | fault                                                     |
        | measurement request | sync     | is not signed                                             |
        | measurement request | sync     | is not encrypted                                          |
        | measurement request | sync     | has a damaged signature value                             |
        | measurement request | sync     | has a payload that was changed after signing              |
        | measurement request | sync     | has a signature that leaves out "eb:Messaging"            |
        | measurement request | sync     | has a signature that leaves out "the attachments"         |
        | measurement request | sync     | is signed with a certificate that comes from a foreign CA |
        | measurement request | pushPull | is not signed                                             |
        | measurement request | pushPull | is not encrypted                                          |
        | measurement request | pushPull | has a damaged signature value                             |
        | measurement request | pushPull | is signed with a certificate that comes from a foreign CA |
        | test message        | sync     | is not signed                                             |
        | test message        | sync     | is not encrypted                                          |
        | test message        | sync     | has a damaged signature value                             |
        | test message        | sync     | has a payload that was changed after signing              |
        | test message        | sync     | has a signature that leaves out "eb:Messaging"            |
        | test message        | sync     | has a signature that leaves out "the attachments"         |
        | test message        | sync     | is signed with a certificate that comes from a foreign CA |
        | test message        | pushPull | is not signed                                             |
        | test message        | pushPull | is not encrypted                                          |
        | test message        | pushPull | has a damaged signature value                             |
        | test message        | pushPull | is signed with a certificate that comes from a foreign CA |

    @client @should
    Scenario Outline: The client turns down a pushed pong that <fault>
      Given a test message
      And its pattern is "pushBack"
      And in that answer, it <fault>
      When the product sends it
      Then the client does not deliver a pong that the tester pushes to its address

      Examples:
        | fault                                                     |
        | is not signed                                             |
        | is not encrypted                                          |
        | has a damaged signature value                             |
        | is signed with a certificate that comes from a foreign CA |

    @server @should
    Scenario Outline: The server turns down a <kind> by <pattern> that <fault>
      Given a <kind>
      And its pattern is "<pattern>"
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                | pattern  | fault                                                           |
        | measurement request | sync     | is not encrypted                                                |
        | measurement request | sync     | has a signature that leaves out "eb:Messaging"                  |
        | measurement request | sync     | has a signature that leaves out "the attachments"               |
        | measurement request | pushPull | is not encrypted                                                |
        | measurement request | pushPull | has a signature that leaves out "eb:Messaging"                  |
        | measurement request | pushPull | has a signature that leaves out "the attachments"               |
        | test message        | sync     | is not signed                                                   |
        | test message        | sync     | is not encrypted                                                |
        | test message        | sync     | has a damaged signature value                                   |
        | test message        | sync     | has a payload that was changed after signing                    |
        | test message        | sync     | has a signature that leaves out "eb:Messaging"                  |
        | test message        | sync     | has a signature that leaves out "the attachments"               |
        | test message        | sync     | is signed by another client                                     |
        | test message        | sync     | is signed by a stranger whose certificate has the client's name |
        | test message        | pushPull | is not signed                                                   |
        | test message        | pushPull | is not encrypted                                                |
        | test message        | pushPull | has a damaged signature value                                   |
        | test message        | pushPull | is signed by a stranger whose certificate has the client's name |
        | test message        | pushBack | is not signed                                                   |
        | test message        | pushBack | is not encrypted                                                |
        | test message        | pushBack | has a damaged signature value                                   |
        | test message        | pushBack | is signed by a stranger whose certificate has the client's name |

  @GAZ-3.3.2-b @must @wire
  Rule: The Security header is that of the three standards that the text names
    The text does not name the WS-I Basic Security Profile, but AS4 does. A miss of its details is a
    warning.

    @client @server @everything
    Scenario: Every Security header is complete
      When every message that the product sent is examined
      And only messages that have a "wsse:Security" are examined
      Then there is no role with two Security headers
      And there is no missing part of the Security header
      And there is no reference of the Security header to an id that is not there
      And there is no encrypted attachment without a Type or a transform
      And every Type of an encrypted attachment is one of:
        | http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Content-Only |
        | http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Complete     |
      And every "xenc:CipherReference//ds:Transform[1]/@Algorithm" is "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Ciphertext-Transform"

    @client @server @everything @should
    Scenario: Every signature follows the Basic Security Profile
      When every message that the product sent is examined
      Then every "ds:SignedInfo/ds:CanonicalizationMethod/@Algorithm" is "http://www.w3.org/2001/10/xml-exc-c14n#"
      And there is no signed reference without a transform
      And every last transform of a signed reference is one of:
        | http://www.w3.org/2001/10/xml-exc-c14n#                                                         |
        | http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-soap-message-security-1.0#STR-Transform |
        | http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Content-Signature-Transform  |
        | http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Complete-Signature-Transform |
      And there is no signature whose KeyInfo is not one SecurityTokenReference

    @client @server @everything @should
    Scenario: Every token and every reference to one follows the Basic Security Profile
      When every message that the product sent is examined
      Then every EncodingType of a token or key identifier is "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-soap-message-security-1.0#Base64Binary"
      And every ValueType of a token or key identifier is one of:
        | http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509v3                   |
        | http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509PKIPathv1            |
        | http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#PKCS7                    |
        | http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#X509SubjectKeyIdentifier |
        | http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#ThumbprintSHA1                       |
        | http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#EncryptedKeySHA1                     |
      And there is no "xenc:EncryptedKey/ds:KeyInfo/ds:X509Data"
      And there is no reference to a token that misstates its type
      And every TokenType of a reference to an EncryptedKey is "http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#EncryptedKey"

    @client @server @everything @should
    Scenario: Every encrypted attachment is listed and labelled
      When every message that the product sent is examined
      Then there is no EncryptedData that no ReferenceList names
      And there is no encrypted content of an attachment without its MimeType
      And every Content-Type of an encrypted attachment is "application/octet-stream" or "application/gzip"

    @client @server @everything @should
    Scenario: Every EncryptedKey names its recipient
      When every message that the product sent is examined
      And only messages that have an "xenc:EncryptedKey" are examined
      Then there is a "xenc:EncryptedKey/ds:KeyInfo"

  @GAZ-3.4-a @must @wire
  Rule: Every attachment is compressed with gzip

    @client @server @everything
    Scenario: Every attachment of every user message is compressed
      When every user message that the product sent is examined
      Then there is a "eb:PartInfo"
      And each payload has the part property "CompressionType" with the value "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"

    @client @server @everything @should
    Scenario: Every compressed attachment has a type that fits
      When every user message that the product sent is examined
      Then every type of a compressed attachment is "application/gzip" or "application/octet-stream"
