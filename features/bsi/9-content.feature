Feature: BSI 9 Content encryption

  @BSI-9.2-a @must @wire
  Rule: A content key is used for one message, with a 96-bit IV and a 128-bit tag
    A retry may repeat the ciphertext, since it is the same message.

    @sender @capture
    Scenario: The IV and the tag have their sizes
      Given a message
      When the product sends it
      And only messages that have an "xenc:EncryptionMethod[contains(@Algorithm, '-gcm')]" are examined
      Then it decrypts with a 96-bit IV and a 128-bit tag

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
      Then the product acknowledges it

    @sender @capture
    Scenario: The key is wrapped under the leftmost bits
      Given a message
      When the product sends it
      And only messages that have an "xenc11:ConcatKDFParams" are examined
      Then its key unwraps under the leftmost bits of the KDF output
