Feature: ebMS 7 Security

  @EBMS-7.6-a @must @wire
  Rule: A message is signed first, and encrypted afterwards
    A message that is not encrypted does not show the order, and settles nothing here.

    @sender @everything
    Scenario: What is signed is the plaintext
      When every user message that the product sent is examined
      And only messages that have an attachment are examined
      Then the input of the attachments' digests is "their plaintext"
