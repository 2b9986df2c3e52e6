Feature: BDEW 2.2.1 and 2.2.2 Exchange patterns

  @BDEW-2.2.1-a @must @wire
  Rule: Messages are exchanged by One-Way/Push

    @receiver
    Scenario: A pushed message is taken, and no user message comes back with the receipt
      Given a message
      When the tester sends it and gets a receipt
      Then there is no "eb:Messaging/eb:UserMessage"

    @sender
    Scenario: A submitted message is pushed
      Given a message
      When the product sends it
      Then it came as an HTTP "POST" request that holds an ebMS user message

  @BDEW-2.2.2-a @should @wire
  Rule: Pull is available as well

    @receiver
    Scenario: The receiver pulls
      When a message waits for the product, which is to pull it
      Then the message is pulled, and gets a receipt

    @sender
    Scenario: The sender is pulled from
      When a message waits for the tester, which is to pull it
      Then the message is pulled
