Feature: ebMS 4 Processing modes

  @EBMS-4-a @must @wire
  Rule: A message for another party matches no P-Mode, and is not delivered
    The tester names itself as the receiver, since that is a valid party in every market.

    @receiver
    Scenario: A message that is not for the product is refused
      Given a message
      And it names its sender as its receiver too
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

  @EBMS-4-b @must @wire
  Rule: A message names the parties of its P-Mode
    An MSH must conform its messages to their P-Mode, and From and To describe the originating and
    the destination party (5.2.2.2).

    @sender @everything
    Scenario: Every ordinary message is from the product and for its partner
      When every user message that the product sent is examined
      And only messages that follow from one without any variation are examined
      Then its From PartyId is that of the product
      And its To PartyId is that of the party that it is for
