Feature: ebMS 7 Security

  @EBMS-7.6-a @must @wire
  Rule: A message is signed first, and encrypted afterwards

    @sender @capture
    Scenario: What is signed is the plaintext
      Given a message
      When the product sends it
      Then the input of the attachments' digests is "their plaintext"
