Feature: BDEW 3 Processing modes

  @BDEW-3-a @must @wire
  Rule: SOAP 1.2 is used

    @receiver @sender @everything
    Scenario: Every message is SOAP 1.2
      When every message that the product sent is examined
      Then the namespace of the envelope is "http://www.w3.org/2003/05/soap-envelope"

  @BDEW-3-b @must @wire
  Rule: The receiver has an HTTPS address

    @receiver
    Scenario: The address is https, and TLS is spoken there
      When the tester scans the product's TLS server, if its address is https
      Then the scheme of the product's address is "https"

  @BDEW-3-c @should @driver
  Rule: The producer is told when a delivery fails

    @sender
    Scenario: The receiver answers with an error
      Given a message
      And the tester answers every attempt with EBMS:0004 with HTTP 400
      When the product sends it
      Then the product reports an error to the producer

  @BDEW-3-d @must @wire
  Rule: Reliable messaging, P-Mode authorization and sub-channels play no part

    @receiver
    Scenario: A message needs no authorization
      Given a message
      And the control is the same, but it carries a UsernameToken
      When the tester sends it
      Then the product accepts it

    @receiver @sender @everything
    Scenario: No message has a reliability header, pull authorization or sub-channel
      When every message that the product sent is examined
      Then there is no element of a reliable-messaging protocol
      And there is no "wsse:Security[@S12:role='ebms']/wsse:UsernameToken"
      And no "eb:UserMessage/@mpc" contains "defaultMPC/"

  @BDEW-3-e @must @attest
  Rule: A receiver's errors are sent to no separate address

    @receiver
    Scenario: Declaration for BDEW-3-e
      Then a named person has declared that the rule holds
