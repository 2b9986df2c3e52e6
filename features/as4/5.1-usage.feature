Feature: AS4 5.1 Usage rules

  @AS4-5.1.4-a @must @wire
  Rule: A detached signature covers eb:Messaging and the SOAP body
    BDEW's technical FAQ only advises signing the empty body, and a market profile outranks OASIS.
    ENTSOG takes this section as it stands.

    @receiver @sender @everything
    Scenario: Every signature is detached, and covers the header
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the signature covers eb:Messaging
      And no "ds:Transform/@Algorithm" is "http://www.w3.org/2000/09/xmldsig#enveloped-signature"

    @receiver @sender @everything @not-bdew
    Scenario: Every signature covers the body
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then the signature covers the SOAP body

    @receiver @sender @everything @should @bdew
    Scenario: Every signature also covers the body
      When every message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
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

    @receiver @sender @everything
    Scenario: Every attachment is signed with the content transform
      When every user message that the product sent is examined, if there is any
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

    @receiver @sender @everything
    Scenario: Every header is readable
      When every message that the product sent is examined
      Then there is no "eb:Messaging//xenc:EncryptedData"
      And there is no "wsse11:EncryptedHeader"

    @sender @everything
    Scenario: Every payload is encrypted
      When every user message that the product sent is examined
      And only messages that have an "xenc:EncryptedData" are examined
      Then there is no unencrypted attachment
      And there is no unencrypted element in the SOAP body

  @AS4-5.1.8-a @must @wire
  Rule: A signed message gets a signed receipt with its references and digests
    The answer to a duplicate may be the receipt for its first copy.

    @receiver @everything
    Scenario: Every receipt proves what was received
      When every receipt that the product sent is examined
      Then there is no receipt whose NonRepudiationInformation is not one ds:Reference for each part
      And there is no missing part of a receipt's references
      And its NonRepudiationInformation repeats every signed reference and digest
      And it is signed, and the signature verifies

    @receiver @everything @should
    Scenario: No receipt names a transform that its message did not have
      When every receipt that the product sent is examined
      And only answers to a user message are examined
      And only messages that follow from one without any variation are examined
      Then every "eb:Receipt//ds:Transform/@Algorithm" is one of:
        | http://www.w3.org/2001/10/xml-exc-c14n#                                                        |
        | http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Content-Signature-Transform |

  @AS4-5.1.9-a @must @driver
  Rule: A Content-Disposition header with a file name can be read and set
    A receipt does not show that the header was read. Where the driver does not tell the file name
    of a delivered payload, a declaration settles that.

    @receiver
    Scenario: An attachment has a file name
      Given a message
      And its file name is "as4cert 1.txt"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The application learns the file name
      Given a business message
      And its file name is "as4cert 1.txt"
      When the tester sends it
      And it is accepted and delivered
      Then the delivered payload has the file name "as4cert 1.txt", or someone has declared so

    @sender @everything
    Scenario: Every Content-Disposition has a file name
      When every user message that the product sent is examined
      Then there is no Content-Disposition without a file name

    @sender
    Scenario: A submitted file name is sent
      Given a message
      And its file name is "as4cert-1.txt"
      When the product sends it
      Then some attachment's file name in Content-Disposition is "as4cert-1.txt"
