Feature: ebMS 7 Security

  @EBMS-7.1-a @must @wire
  Rule: The Security header conforms to WS-Security and its profile for attachments
    The section and AS4 2.1.2 also demand the WS-I Basic Security Profile. Markets depart from that
    profile in their algorithms and key agreement, so a miss of its details is only a warning.

    @receiver @sender @everything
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

    @receiver @everything @supplement
    Scenario: An error that is signed is signed properly
      When every error that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then it is signed, and the signature verifies

    @receiver @sender @everything @should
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

    @receiver @sender @everything @should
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

    @receiver @sender @everything @should
    Scenario: Every encrypted attachment is listed and labelled
      When every message that the product sent is examined
      Then there is no EncryptedData that no ReferenceList names
      And there is no encrypted content of an attachment without its MimeType
      And every Content-Type of an encrypted attachment is "application/octet-stream" or "application/gzip"

  @EBMS-7.6-a @must @wire
  Rule: A message is signed first, and encrypted afterwards
    A message that is not encrypted does not show the order, and settles nothing here.

    @sender @everything
    Scenario: What is signed is the plaintext
      When every user message that the product sent is examined
      And only messages that have an attachment are examined
      Then the input of the attachments' digests is "their plaintext"
