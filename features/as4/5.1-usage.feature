Feature: AS4 5.1 Usage rules

  @AS4-5.1.4-a @must @wire
  Rule: A detached signature covers eb:Messaging and the SOAP body
    BDEW's technical FAQ only advises signing the empty body, and a market profile outranks OASIS.
    ENTSOG takes this section as it stands.

    @receiver @capture
    Scenario: The receipt has a detached signature over its header
      Given a message
      When the tester sends it and gets a receipt
      Then the signature covers eb:Messaging
      And no "ds:Transform/@Algorithm" is "http://www.w3.org/2000/09/xmldsig#enveloped-signature"

    @receiver @capture @should @bdew
    Scenario: The receipt's signature also covers its body
      Given a message
      When the tester sends it and gets a receipt
      Then the signature covers the SOAP body

    @receiver @capture @not-bdew
    Scenario: The receipt's signature covers its body
      Given a message
      When the tester sends it and gets a receipt
      Then the signature covers the SOAP body

    @sender @capture @not-bdew
    Scenario: The message's signature covers its body
      When the product sends each kind of message
      Then the signature covers the SOAP body

    @sender @capture
    Scenario: The message has a detached signature over its header
      When the product sends each kind of message
      Then the signature covers eb:Messaging
      And no "ds:Transform/@Algorithm" is "http://www.w3.org/2000/09/xmldsig#enveloped-signature"

    @sender @capture @should @bdew
    Scenario: The message's signature also covers its body
      When the product sends each kind of message
      Then the signature covers the SOAP body

  @AS4-5.1.5-a @must @wire
  Rule: Each attachment is signed, with the transform for its content only

    @receiver
    Scenario: The content transform is verified
      Given a message
      And its attachment transform is "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Content-Signature-Transform"
      And the control is the same, but its attachment transform is "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Complete-Signature-Transform"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: An attachment that was changed after signing is refused
      Given a message
      And it has a payload that was changed after signing
      When the tester sends it
      Then the product refuses it

    @sender @capture
    Scenario: Every attachment is signed with the content transform
      Given a message
      When the product sends it
      Then the signature covers every attachment
      And there is no attachment reference without a transform
      And every transform of an attachment reference is "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Content-Signature-Transform"

  @AS4-5.1.6-a @must @wire
  Rule: Encryption takes in every payload, and never eb:Messaging

    @receiver
    Scenario: A message with one payload in the clear is refused
      Given a message
      And it has one encrypted payload and one in the clear
      When the tester sends it
      Then the product refuses it

    @receiver @capture
    Scenario: The receipt's header is readable
      Given a message
      When the tester sends it and gets a receipt
      Then there is no "eb:Messaging//xenc:EncryptedData"

    @sender @capture
    Scenario: Every payload is encrypted, and the header is not
      Given a message
      When the product sends it
      And only messages that have an "xenc:EncryptedData" are examined
      Then there is no unencrypted attachment
      And there is no unencrypted element in the SOAP body
      And there is no "eb:Messaging//xenc:EncryptedData"
      And there is no "wsse11:EncryptedHeader"

  @AS4-5.1.8-a @must @wire
  Rule: A signed message gets a signed receipt with its references and digests

    @receiver
    Scenario: The receipt proves what was received
      Given a message
      When the tester sends it and gets a receipt
      Then it is signed, and the signature verifies
      And its NonRepudiationInformation repeats every signed reference and digest

  @AS4-5.1.9-a @must @wire
  Rule: A Content-Disposition header with a file name can be read and set

    @receiver
    Scenario: An attachment has a file name
      Given a message
      And its file name is "as4cert 1.txt"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A submitted file name is sent
      Given a message
      And its file name is "as4cert-1.txt"
      When the product sends it
      Then some attachment's file name in Content-Disposition is "as4cert-1.txt"
