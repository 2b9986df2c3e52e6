Feature: ENTSOG 2.1 to 2.2.2 Exchange patterns

  @ENTSOG-2.1.1-a @should @attest
  Rule: The product keeps up with the issue resolutions of the OASIS ebMS committee

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.1.1-a
      Then a named person has declared that the rule holds

  @ENTSOG-2.2.1-a @must @wire
  Rule: Messages are exchanged by One-Way/Push

    @receiver
    Scenario: A pushed message is taken
      Given a message
      When the tester sends it
      Then the product accepts it

    @receiver @everything
    Scenario: No answer to a pushed message holds a user message
      When every HTTP response that the product sent is examined
      Then there is no "eb:Messaging/eb:UserMessage"

    @sender
    Scenario: A submitted message is pushed
      Given a message
      When the product sends it
      Then it came as an HTTP "POST" request that holds an ebMS user message

    @sender @everything
    Scenario: Every message is posted to the partner's address
      When every HTTP request that the product sent is examined
      Then the HTTP method is "POST"
      And it was posted to the path that the product was given

  @ENTSOG-2.2.1-b @should @wire
  Rule: Two-Way exchanges are available as well
    Section 2.3.1.3 bans RefToMessageId. That ban is read as one on One-Way exchanges.

    @sender @receiver
    Scenario: The operator does not rule out Two-Way exchanges
      Given the target's "two_way" is false
      When the tester reads in the target which options the product has
      Then one of them is Two-Way exchanges

    @receiver
    Scenario: The product's request is answered by a message that refers to it
      Given the target's "two_way" is true
      And a business message
      And the message answers one that the product sent before
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The producer answers a request of the tester
      Given the target's "two_way" is true
      And a business message
      And the message answers one that the tester sent before
      When the product is asked to send it
      Then its RefToMessageId is the one that the producer chose

  @ENTSOG-2.2.2-a @should @wire
  Rule: Pull is available as well

    @receiver
    Scenario: The product pulls a message from the tester
      When a message waits for the product, which is to pull it
      Then the message is pulled, and gets a receipt

    @receiver @everything
    Scenario: Every pull request asks the partner for the default MPC
      When every pull request that the product sent is examined, if there is any
      Then the HTTP method is "POST"
      And it was posted to the path that the product was given
      And "eb:PullRequest/@mpc", where present, is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"

    @sender
    Scenario: The tester pulls a message from the product
      When a message waits for the tester, which is to pull it
      Then the message is pulled
