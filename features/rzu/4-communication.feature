Feature: RzÜ 4 Rules of communication

  @RZU-4-a @must @file
  Rule: There is exactly one path between two MP-IDs
    The product's routing table comes from its driver, or from a file that the target names.

    @sender @receiver
    Scenario: No partner has two addresses
      Then the product's routing table has one address for each partner

  @RZU-4-b @must @wire
  Rule: Nobody needs a firewall exception to reach the endpoint

    @receiver
    Scenario: A message comes from an address that was never announced
      Given a message
      And it is sent from an address that the product was not told of
      And the control is a message
      And the control is the same, but it is sent from the usual address of that IP version
      When the tester sends it
      Then the product accepts it

  @RZU-4-c @must @attest
  Rule: The endpoint can be reached around the clock

    @receiver
    Scenario: Declaration for RZU-4-c
      Then a named person has declared that the rule holds
