Feature: BSI 9 Content signature and encryption

  @BSI-9.1-a @must @wire
  Rule: Messages are signed with the key of the signing certificate
    The three certificates of a party may have the same subject. Their key usages tell them apart.

    @receiver @sender @everything
    Scenario: No message is signed with an encryption or TLS certificate
      When every message that the product sent is examined
      And the tester takes the signing certificate of those messages
      Then in each certificate, some key usage is "digitalSignature", "nonRepudiation" or "unrestricted"
      And in each certificate, no extended key usage is "serverAuth" or "clientAuth"

  @BSI-9.2-a @must @wire
  Rule: A content key is used for one message, with a 96-bit IV and a 128-bit tag
    A retry may repeat the ciphertext, since it is the same message. The tester tries each length of
    tag that GCM has, and IVs of 96 and 128 bits.

    @sender @everything
    Scenario: Every message in GCM decrypts with a 96-bit IV and a 128-bit tag
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc:EncryptionMethod/@Algorithm" that contains "-gcm" are examined
      Then the IV that decrypts it is "96 bits"
      And the tag that authenticates it is "128 bits"

    @sender
    Scenario: Two messages have two content keys
      Given a message
      When the product sends two such messages
      And only messages that have an "xenc:EncryptedKey" are examined
      Then their content keys differ

    @sender @everything
    Scenario: No content key comes again in the whole run
      When every message with a payload that the product sent is examined
      Then no two different messages have the same content key

  @BSI-9.2-b @must @wire
  Rule: The wrapping key is the first 128 bits that the KDF puts out

    @receiver
    Scenario: A key that is wrapped under the leftmost bits is unwrapped
      Given a message
      And its wrapping key is "the leftmost bits of the KDF output"
      And the control is the same, but its wrapping key is "the rightmost bits of the KDF output"
      When the tester sends it
      Then the product accepts it

    @receiver @everything @supplement
    Scenario: Any key in a confirmation is wrapped under the leftmost bits
      When every message with a payload that the product sent is examined, if there is any
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then the part of the KDF output that unwraps its key is "the leftmost bits"

    @sender @everything
    Scenario: Every key is wrapped under the leftmost bits
      When every message with a payload that the product sent is examined
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then the part of the KDF output that unwraps its key is "the leftmost bits"

  @BSI-9.2-c @must @wire
  Rule: Content keys are encrypted to the recipient's encryption certificate
    A sender can do that only if the certificate that the receiver hands out is one.

    @receiver
    Scenario: The certificate that the receiver hands out is for key agreement
      Given a message
      When the tester sends it
      And it is accepted
      And the tester takes the encryption certificate of the receiving product
      Then in each certificate, some key usage is "keyAgreement", "keyEncipherment" or "unrestricted"
