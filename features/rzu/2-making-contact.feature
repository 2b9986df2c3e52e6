Feature: RzÜ 1 and 2 Making contact

  @RZU-1.3-a @must @attest
  Rule: AS4 has been the only transport for electricity market processes since 1 April 2024

    @sender @receiver
    Scenario: Declaration for RZU-1.3-a
      Then a named person has declared that the rule holds

  @RZU-2-a @must @attest
  Rule: Partners swap address and encryption certificate within five working days of first contact, and use them from the next

    @sender @receiver
    Scenario: Declaration for RZU-2-a
      Then a named person has declared that the rule holds

  @RZU-2-b @must @attest
  Rule: A sound file that was refused because the receiver set up the path late is processed as of its first arrival

    @receiver
    Scenario: Declaration for RZU-2-b
      Then a named person has declared that the rule holds

  @RZU-2-c @must @attest
  Rule: A path is kept for three years after its last use, and changed only with ten working days' notice

    @receiver
    Scenario: Declaration for RZU-2-c
      Then a named person has declared that the rule holds

  @RZU-2-d @must @wire
  Rule: A partner's signing and TLS certificates need no prior exchange

    @receiver
    Scenario: A partner's TLS and signing certificates are seen for the first time
      Given a message
      And it is signed with a certificate that is newly issued
      And it is sent with a TLS certificate that is newly issued
      And the control is a message
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A partner's server and its receipt have certificates that are seen for the first time
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is signed with a certificate that is newly issued
      And the tester's server presents a certificate that is newly issued
      When the product is asked to send it
      Then the message arrives
      And the product takes it as a success

  @RZU-2.1-a @should @attest
  Rule: The code number database records the CA and the AS4 address

    @receiver
    Scenario: Declaration for RZU-2.1-a
      Then a named person has declared that the rule holds

  @RZU-2.2-a @must @attest
  Rule: A new certificate or address that is not in that database is announced by e-mail

    @receiver
    Scenario: Declaration for RZU-2.2-a
      Then a named person has declared that the rule holds

  @RZU-2.2-b @must @attest
  Rule: That e-mail says where the CA offers the certificate, and goes at least to the address in the database

    @sender @receiver
    Scenario: Declaration for RZU-2.2-b
      Then a named person has declared that the rule holds
