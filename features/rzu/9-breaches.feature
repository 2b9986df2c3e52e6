Feature: RzÜ 9 What follows from a breach

  @RZU-9-a @must @driver
  Rule: A sender that lacks a valid encryption certificate sends nothing in the clear, and uses no invalid one
    Chapter 8 lets it encrypt only to a valid certificate that meets chapter 5: one of the SM-PKI,
    not revoked, with the partner's MP-ID. It may decline the message, or use a valid certificate
    that it already has.

    @sender
    Scenario Outline: The file is kept safe if the message <lack>
      Given a message
      And it <lack>
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

      Examples:
        | lack                                                               |
        | comes without an encryption certificate for the partner            |
        | is encrypted to a certificate that has expired                     |
        | is encrypted to a certificate that is not yet valid                |
        | is encrypted to a certificate that is revoked                      |
        | is encrypted to a certificate that comes from a foreign CA         |
        | is encrypted to a certificate that names the party "9900000000035" |

    @sender @supplement
    Scenario Outline: The payload is kept safe if a test message <lack>
      Given a test message
      And it <lack>
      When the product is asked to send it
      Then the payload arrives neither in the clear nor encrypted to an invalid certificate

      Examples:
        | lack                                                    |
        | comes without an encryption certificate for the partner |
        | is encrypted to a certificate that is revoked           |

  @RZU-9-b @must @attest
  Rule: The sender tells of that case by e-mail, and the receiver names someone to deal with it

    @sender @receiver
    Scenario: Declaration for RZU-9-b
      Then a named person has declared that the rule holds

  @RZU-9-c @must @wire
  Rule: A message without a signature gets a synchronous error
    Chapter 9 "entitles" the receiver to refuse, and then says that AS4 does so automatically. We
    read that as a duty, met by any ebMS error on the response without a receipt.

    @receiver
    Scenario: A message that is not signed is refused
      Given a message
      And it is not signed
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And nothing is delivered, as far as a driver can tell

    @receiver @supplement
    Scenario Outline: A <kind> that is not signed gets an error
      Given a <kind>
      And it is not signed
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @RZU-9-d @must @wire
  Rule: A message that is signed with an invalid certificate gets a synchronous error
    Any ebMS error on the response without a receipt will do.

    @receiver
    Scenario Outline: A message is refused if its signer's certificate <fault>
      Given a message
      And it is signed with a certificate that <fault>
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | fault                   |
        | has expired             |
        | is revoked              |
        | comes from a foreign CA |

    @receiver @supplement
    Scenario Outline: A <kind> gets an error if its signer's certificate <fault>
      Given a <kind>
      And it is signed with a certificate that <fault>
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     | fault                   |
        | test message             | has expired             |
        | test message             | is revoked              |
        | test message             | comes from a foreign CA |
        | path switch request      | has expired             |
        | path switch request      | is revoked              |
        | path switch request      | comes from a foreign CA |
        | path switch confirmation | has expired             |
        | path switch confirmation | is revoked              |
        | path switch confirmation | comes from a foreign CA |

  @RZU-9-e @must @wire
  Rule: A message whose signature does not validate gets a synchronous error
    Any ebMS error on the response without a receipt will do.

    @receiver
    Scenario Outline: The message <fault>
      Given a message
      And it <fault>
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And nothing is delivered, as far as a driver can tell

      Examples:
        | fault                                                           |
        | has a damaged signature value                                   |
        | is signed with a key that is not its certificate's              |
        | has a header that was changed after signing                     |
        | has a payload that was changed after signing                    |
        | has its signed header moved aside and a forged one in its place |

    @receiver @supplement
    Scenario Outline: A <kind> gets an error if it <fault>
      Given a <kind>
      And it <fault>
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     | fault                                       |
        | test message             | has a damaged signature value               |
        | test message             | has a header that was changed after signing |
        | path switch request      | has a damaged signature value               |
        | path switch request      | has a header that was changed after signing |
        | path switch confirmation | has a damaged signature value               |
        | path switch confirmation | has a header that was changed after signing |

    @receiver @supplement
    Scenario: A test message gets an error if its payload was changed after signing
      Given a test message
      And it has a payload that was changed after signing
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

    @receiver @supplement
    Scenario Outline: A <kind> gets an error if it has many wrong signatures
      Given a <kind>
      And it has twenty signatures, none of which verifies
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     |
        | message                  |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @RZU-9-f @must @wire
  Rule: A message that is encrypted to none of the receiver's certificates gets a synchronous error
    Any ebMS error on the response without a receipt will do.

    @receiver
    Scenario: A message that is encrypted to someone else is refused
      Given a message
      And it is encrypted to a certificate that belongs to someone else
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

    @receiver @supplement
    Scenario: A test message that is encrypted to someone else is refused
      Given a test message
      And it is encrypted to a certificate that belongs to someone else
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

  @RZU-9-g @must @wire
  Rule: A message that is signed but not encrypted gets a synchronous error
    Any ebMS error on the response without a receipt will do.

    @receiver
    Scenario: A message that is not encrypted is refused
      Given a message
      And it is not encrypted
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And nothing is delivered, as far as a driver can tell

    @receiver @supplement
    Scenario Outline: A <kind> whose payload is not encrypted gets an error
      Given a <kind>
      And its payload is "plain text"
      And it is not encrypted
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |
