Feature: BSI 9 Content encryption

  @BSI-9.2-a @must @wire
  Rule: A content key is used for one message, with a 96-bit IV and a 128-bit tag
    A retry may repeat the ciphertext, since it is the same message. The tester decrypts only with a
    128-bit tag, so a message with another tag cannot pass.

    @sender @capture
    Scenario: A message in GCM decrypts with a 96-bit IV
      Given a message
      When the product sends it
      And only messages that have an "xenc:EncryptionMethod/@Algorithm" that contains "-gcm" are examined
      Then the IV that decrypts it is "96 bits"

    @sender
    Scenario: Two messages have two content keys
      Given a message
      When the product sends two such messages
      And only messages that have an "xenc:EncryptedKey" are examined
      Then their content keys differ

  @BSI-9.2-b @must @wire
  Rule: The wrapping key is the first 128 bits that the KDF puts out

    @receiver
    Scenario: A key that is wrapped under the leftmost bits is unwrapped
      Given a message
      And its wrapping key is "the leftmost bits of the KDF output"
      And the control is the same, but its wrapping key is "the rightmost bits of the KDF output"
      When the tester sends it
      Then the product accepts it

    @sender @capture
    Scenario: The key is wrapped under the leftmost bits
      Given a message
      When the product sends it
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then the part of the KDF output that unwraps its key is "the leftmost bits"
