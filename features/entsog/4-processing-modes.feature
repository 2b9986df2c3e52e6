Feature: ENTSOG 4 Processing modes

  @ENTSOG-4-a @must @wire
  Rule: SOAP 1.2 is spoken, at an HTTPS address
    An error about a message that fits no P-Mode is not bound by one, so SOAP 1.1 there is a warning.

    @receiver @everything
    Scenario: Every answer to an ordinary message is SOAP 1.2
      When every message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

    @receiver
    Scenario: An error is SOAP 1.2
      Given a message
      And it has a damaged signature value
      When the tester sends it and gets an ebMS error
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

    @receiver @everything @should
    Scenario: Every other error is SOAP 1.2 as well
      When every error that the product sent is examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

    @receiver
    Scenario: The address is https, and TLS is spoken there
      When the tester scans the product's TLS server, if its address is https
      Then the scheme of the product's address is "https"

    @sender @everything
    Scenario: The message is SOAP 1.2
      When every user message that the product sent is examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

  @ENTSOG-4-b @should @driver
  Rule: The producer is told when a delivery fails

    @sender
    Scenario: The producer hears of a message that was answered with an error
      Given a message
      And the tester answers every attempt with EBMS:0004 with HTTP 400
      When the product sends it
      Then the product reports an error to the producer

  @ENTSOG-4-c @must @wire
  Rule: Reliable messaging, P-Mode authorization and sub-channels play no part
    That errors go to no separate address shows in ENTSOG-2.2.4-a, where they come on the response.

    @receiver
    Scenario: A message needs no authorization
      Given a message
      And the control is the same, but it carries a UsernameToken
      When the tester sends it
      Then the product accepts it

    @sender @receiver @everything
    Scenario: No message has a reliability header, P-Mode authorization or sub-channel
      When every message that the product sent is examined
      Then there is no element of a reliable-messaging protocol
      And there is no "wsse:Security[@S12:role='ebms']/wsse:UsernameToken"
      And no "eb:UserMessage/@mpc" contains "defaultMPC/"
