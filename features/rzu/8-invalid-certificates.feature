Feature: RzÜ 8 Dealing with certificates

  @RZU-8-a @must @wire
  Rule: A file whose signing certificate is revoked or invalid is not processed

    @receiver
    Scenario Outline: The signing certificate <fault>
      Given a message
      And it is signed with a certificate that <fault>
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell

      Examples:
        | fault            |
        | is revoked       |
        | has expired      |
        | is not yet valid |

  @RZU-8-b @must @driver
  Rule: A file that was damaged on its way counts as never received

    @receiver
    Scenario Outline: A message that <fault> is not delivered, and may come again
      Given a business message
      And it <fault>
      When the tester sends a new one
      And it is not accepted
      Then nothing is delivered
      When the tester sends it without the fault again
      Then that message is accepted
      And it is delivered

      Examples:
        | fault                         |
        | has a damaged signature value |
        | has damaged ciphertext        |

  @RZU-8-c @must @attest
  Rule: A revoked or invalid certificate is replaced, and the new one handed out, without delay

    @sender @receiver
    Scenario: Declaration for RZU-8-c
      Then a named person has declared that the rule holds

  @RZU-8-d @must @attest
  Rule: A sound message keeps its deadlines if the receiver's own trouble kept it from verifying or decrypting it

    @receiver
    Scenario: Declaration for RZU-8-d
      Then a named person has declared that the rule holds
