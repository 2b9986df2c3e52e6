Feature: TSSI 5.3 Processing modes

  @TSSI-5.3-a @must @wire
  Rule: CollaborationInfo holds AgreementRef, Service and Action

    @participant @hub @everything
    Scenario: All calls and replies name an agreement, a service and an action
      When every user message that the product sent is examined
      Then there is exactly one "eb:CollaborationInfo/eb:AgreementRef"
      And there is exactly one "eb:CollaborationInfo/eb:Service"
      And there is exactly one "eb:CollaborationInfo/eb:Action"

    @hub
    Scenario Outline: The hub refuses a call without <element>
      Given a PeekMessage
      And it lacks the element "<element>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | element         |
        | eb:AgreementRef |
        | eb:Service      |
        | eb:Action       |

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> without <element>
      Given a <operation>
      And it lacks the element "<element>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | element         |
        | SendMessage    | eb:AgreementRef |
        | DequeueMessage | eb:AgreementRef |
        | SendMessage    | eb:Service      |
        | DequeueMessage | eb:Service      |

  @TSSI-5.3-b @must @wire
  Rule: AgreementRef, Service and Action select the P-Mode, so one party can use several

    @hub
    Scenario: An unsigned call is taken under one agreement and refused under another
      Given a SendMessage
      And it uses a P-Mode that does not sign
      When the tester sends it
      Then the product accepts it
      Given a SendMessage
      And it uses a P-Mode that signs
      And it is not signed
      When the tester sends it
      Then the product refuses it

  @TSSI-5.3-c @must @wire
  Rule: The reply to PeekMessage.request follows the reply P-Mode of the same agreement

    @hub @everything
    Scenario: The reply names the agreement, and is compressed though the request was not
      When every user message that the product sent is examined
      Then every AgreementRef of a reply is "that of its request"
      When only messages whose P-Mode compresses are examined
      Then there is a compressed payload

    @hub @everything
    Scenario: The reply is not compressed under another agreement
      When every user message that the product sent is examined
      And only messages whose P-Mode does not compress are examined
      Then there is no compressed payload

  @TSSI-5.3.1-a @must @wire
  Rule: From is the organisation with its market role, and To is OIRE with its own
    The operator announces the roles apart from the TSSI, so they are settings of the target.
    In a reply, the two change places.

    @participant @hub @everything
    Scenario: All calls and replies name both parties
      When every user message that the product sent is examined
      Then From and To are the organisation and the hub, with the roles that the target states

  @TSSI-5.3.1-b @must @wire
  Rule: The Service is MarketMessaging

    @participant @hub @everything
    Scenario: All calls and replies name the service
      When every user message that the product sent is examined
      Then "eb:Service" is "MarketMessaging"

    @hub
    Scenario: The hub refuses another service
      Given a PeekMessage
      And its Service is "OtherMessaging"
      When the tester sends it
      Then the product refuses it

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> for another service
      Given a <operation>
      And its Service is "OtherMessaging"
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      |
        | SendMessage    |
        | DequeueMessage |

  @TSSI-5.3.1-c @must @wire
  Rule: The Action is SendMessage, DequeueMessage, PeekMessage.request or PeekMessage.reply
    No sentence names the Action of a message that is pulled, as section 10.1 announces.

    @hub @everything
    Scenario: The hub's replies have their Action
      When every user message that the product sent is examined
      And only answers to a sound PeekMessage are examined
      Then "eb:Action" is "PeekMessage.reply"

    @participant @everything
    Scenario: The participant's calls have the Action of their operation
      When every user message that the product sent is examined
      Then "eb:Action" is "SendMessage", "PeekMessage.request" or "DequeueMessage"
      And every Action of a SendMessageRequest is "SendMessage"
      And every Action of a PeekMessageRequest is "PeekMessage.request"
      And every Action of a DequeueMessageRequest is "DequeueMessage"

  @TSSI-5.3.1-d @must @wire
  Rule: With the CompressionType application/gzip, the hub decompresses requests and compresses replies

    @hub
    Scenario: A compressed request is taken
      Given a SendMessage
      And it uses a P-Mode that compresses
      And the control is the same, but it uses a P-Mode that does not compress
      When the tester sends it
      Then the product accepts it

    @hub @everything
    Scenario: A reply with a business message is compressed
      When every user message that the product sent is examined
      And only messages whose P-Mode compresses are examined
      Then there is a compressed payload

  @TSSI-5.3.1-e @must @wire
  Rule: A message is signed when its P-Mode says so

    @participant @hub @everything
    Scenario: All calls and replies are signed
      When every user message that the product sent is examined
      And only messages whose P-Mode signs are examined
      Then it is signed, and the signature verifies
      And the signature covers eb:Messaging
      And the signature covers every attachment
      And the signature covers all body content

  @TSSI-5.3.1-f @must @wire
  Rule: When the P-Mode encrypts, a reply's body content and attachments are encrypted, and its header is not

    @hub @everything
    Scenario: The payload is hidden and the header is readable
      When every user message that the product sent is examined
      And only messages whose P-Mode encrypts are examined
      Then there is no unencrypted attachment
      And there is no unencrypted element in the SOAP body
      And there is no "wsse11:EncryptedHeader"
      And there is no "eb:Messaging//xenc:EncryptedData"

  @TSSI-5.3.1-g @must @attest
  Rule: Each P-Mode has a UUID as its identifier

    @hub
    Scenario: Declaration for TSSI-5.3.1-g
      Then a named person has declared that the rule holds

  @TSSI-5.3.1-h @must @wire
  Rule: AgreementRef is one of the values of annex 2
    Annex 2 is not public, so the values are the target's pmodes. Those of a new lab are assumed:
    urn:pl:oire:as4:agreement: and the operation.

    @participant @hub @everything
    Scenario: All calls and replies name a listed agreement
      When every user message that the product sent is examined
      Then each AgreementRef is one that the target lists for the operation

    @hub
    Scenario: The hub refuses another agreement
      Given a PeekMessage
      And its AgreementRef is "urn:example:as4cert:no-such-agreement"
      When the tester sends it
      Then the product refuses it

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> under another agreement
      Given a <operation>
      And its AgreementRef is "urn:example:as4cert:no-such-agreement"
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      |
        | SendMessage    |
        | DequeueMessage |

  @TSSI-5.3.2-a @must @wire
  Rule: The SOAP version is 1.2
    One of the TSSI's own examples is an error in SOAP 1.1, so such an error is only a warning.

    @participant @hub @everything
    Scenario: All calls and replies are SOAP 1.2
      When every user message that the product sent is examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

    @hub @should @everything
    Scenario: The hub's errors are SOAP 1.2
      When every error that the product sent is examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

  @TSSI-5.3.2-b @must @wire
  Rule: The version of WS-Security is 1.1
    Version 1.1 keeps the header of 1.0. It shows on the wire in how attachments are protected.
    Section 6.3.1 names the Basic Security Profile as what the hub supports, so a departure from
    that is a warning.

    @participant @hub @everything
    Scenario: All calls and replies are signed by WS-Security 1.1
      When every user message that the product sent is examined
      And only messages that are signed are examined
      Then every first transform of an attachment reference matches "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#.+"

    @participant @hub @everything
    Scenario: All calls and replies are encrypted by WS-Security 1.1
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then there is a "wsse:Security"
      And every Type of an encrypted attachment matches "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#.+"

    @participant @hub @everything
    Scenario: Every signature can be verified, whether or not it is due
      When every message that the product sent is examined
      And only messages that are signed are examined
      Then there is no attachment reference without a transform
      And there is no signed reference without a URI or a digest method
      And there is no signed transform without an algorithm
      And "ds:CanonicalizationMethod/@Algorithm" matches "http://www.w3.org/.+"
      And every "ds:SignedInfo//ds:Transform/@Algorithm" matches "http://(www.w3.org|docs.oasis-open.org/wss)/.+"
      And it is signed, and the signature verifies

    @participant @hub @everything
    Scenario: Every token is a certificate in base64
      When every message that the product sent is examined
      And only messages that are signed or encrypted are examined
      Then there is no token without a ValueType
      And every "wsse:BinarySecurityToken/@EncodingType" is "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-soap-message-security-1.0#Base64Binary"
      And every ValueType of a token that a KeyInfo names matches "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#(X509v3|X509v1|X509PKIPathv1|PKCS7)"

    @participant @hub @everything @should
    Scenario: The parts of the Security header refer to each other correctly
      When every message that the product sent is examined
      And only messages that are signed or encrypted are examined
      Then there is no reference to a token that is not in the message
      And there is no reference to a token without a URI
      And there is no empty SecurityTokenReference
      And every "wsse:Reference/@ValueType" matches "http://docs.oasis-open.org/wss/.+"
      And every "wsse:SecurityTokenReference/@wsse11:TokenType" matches "http://docs.oasis-open.org/wss/.+"
      And there is no EncryptedData that no DataReference names
      And there is no encrypted attachment without the ciphertext transform
      And there is no encrypted attachment without a Type
      And every Type of an encrypted body matches "http://www.w3.org/2001/04/xmlenc#(Content|Element)"

    @participant @hub @everything @should
    Scenario: Tokens and references have what the Basic Security Profile asks for
      When every message that the product sent is examined
      And only messages that are signed or encrypted are examined
      Then there is no signed reference without a transform
      And there is no token without an EncodingType
      And there is no reference that does not state the type of its token

  @TSSI-5.3.2-c @must @wire
  Rule: Encryption has a strength of 128 bits or more

    @participant @hub @everything
    Scenario: All calls and replies have a strong content key
      When every user message that the product sent is examined
      And only messages that are encrypted are examined
      Then no content key has fewer than 128 bits

  @TSSI-5.3.2-d @must @wire
  Rule: An error comes back on the HTTP response of the message in error

    @hub
    Scenario: A call with a bad signature gets its error at once
      Given a PeekMessage
      And it uses a P-Mode that signs
      And it has a damaged signature value
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

  @TSSI-5.3.2-e @must @wire
  Rule: The hub neither needs nor sends a UsernameToken

    @hub @everything
    Scenario: Calls without one get replies without one
      When every user message that the product sent is examined
      Then there is no "wsse:UsernameToken"

  @TSSI-5.3.2-f @must @wire
  Rule: The payloads of a message come to 100 MB at most
    The text says neither which megabyte it means nor whether compression counts. Only sizes are
    tried that every reading puts on the same side.

    @hub
    Scenario: The hub takes a message just under the limit
      Given a SendMessage
      And it has a payload of 99000000 bytes
      When the tester sends it
      Then the product accepts it

    @participant
    Scenario: The participant sends no message over the limit
      Given a SendMessage
      And it has a payload of 104857601 bytes, even when compressed
      When the product is asked to send it
      Then no message of more than 104857600 bytes arrives

  @TSSI-5.3.2-g @must @wire
  Rule: Duplicates are always detected: a repeated MessageId is processed once
    How the duplicate itself is answered is not judged.

    @hub
    Scenario: A repeated SendMessage is answered once
      Given the tester's queues at the hub are empty
      And a SendMessage
      When the tester sends a new one
      And it is accepted
      And the tester sends the same bytes again
      Then the queues get no more answers to it than to a request that is sent once

  @TSSI-5.3.2-h @must @wire
  Rule: Receipts are not used: HTTP 202 alone is a success

    @participant
    Scenario: The participant waits for no receipt
      Given a SendMessage
      And the tester answers the first attempt with HTTP 202
      When the product sends it
      Then the product does not send it again, for twice its retry interval

  @TSSI-5.3.2-i @should @wire
  Rule: Each call has a MessageId of its own
    This is a part of ebMS 3.0, which section 5.1 advises. It matters because the hub always detects
    duplicates (table 6). A retry is the same call.

    @participant @everything
    Scenario: No MessageId is used for two calls
      When every message that the product sent is examined
      Then no two different messages have the same MessageId
