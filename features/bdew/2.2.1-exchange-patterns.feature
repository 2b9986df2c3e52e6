Feature: BDEW 2.2.1 and 2.2.2 Exchange patterns

  @BDEW-2.2.1-a @must @wire
  Rule: Messages are exchanged by One-Way/Push

    @receiver @everything
    Scenario: No user message comes back with a receipt
      When every receipt that the product sent is examined
      Then there is no "eb:Messaging/eb:UserMessage"

    @sender
    Scenario: A submitted message is pushed
      Given a message
      When the product sends it
      Then it came as an HTTP "POST" request that holds an ebMS user message

    @receiver @sender @everything
    Scenario: Every request is a POST to the partner's address
      When every HTTP request that the product sent is examined, if there is any
      Then the HTTP method is "POST"
      And it was posted to the path that the product was given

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
