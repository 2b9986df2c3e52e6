Feature: ENTSOG 2.3.2 and 2.3.3 Agreements and MPC

  @ENTSOG-2.3.2-a @must @wire
  Rule: Every message has an AgreementRef, which settles the certificates of both parties
    Only for signatures does the text say that a receiver checks this. So decrypting with the key of
    another agreement is a warning.

    @receiver
    Scenario Outline: A message is refused when <fault>
      Given a message
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                                           |
        | it has no AgreementRef                          |
        | it is signed as the successor agreement demands |

    @receiver @supplement
    Scenario Outline: A <kind> is refused when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                           |
        | test message                    | it has no AgreementRef                          |
        | test message                    | it is signed as the successor agreement demands |
        | certificate update request      | it has no AgreementRef                          |
        | certificate update request      | it is signed as the successor agreement demands |
        | default service message         | it has no AgreementRef                          |
        | default service message         | it is signed as the successor agreement demands |
        | certificate update confirmation | it has no AgreementRef                          |
        | certificate update confirmation | it is signed as the successor agreement demands |
        | certificate rejection message   | it has no AgreementRef                          |
        | certificate rejection message   | it is signed as the successor agreement demands |

    @receiver @should
    Scenario: A message that is encrypted for another agreement is refused
      Given a message
      And it is encrypted as the successor agreement demands
      When the tester sends it
      Then the product refuses it

    @receiver
    Scenario Outline: The receipt is signed as the <which> agreement demands
      Given a message
      And it is sent under the <which> agreement
      When the tester sends it and gets a receipt
      Then its signature and any encryption use the certificates of that agreement

      Examples:
        | which     |
        | first     |
        | successor |

    @receiver @everything
    Scenario: Every receipt is signed as the agreement of its message demands
      When every receipt that the product sent is examined
      Then its signature and any encryption use the certificates of that agreement

    @receiver @everything @should
    Scenario: Every signed error and pull request has the certificate of some agreement
      When every signal that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then its signature and any encryption use the certificates of some agreement

    @sender @everything
    Scenario: Every message names its agreement
      When every user message that the product sent is examined
      Then there is an "eb:AgreementRef"

    @sender
    Scenario Outline: A message has the certificates of the <which> agreement
      Given a message
      And it is sent under the <which> agreement
      When the product sends it
      Then its signature and any encryption use the certificates of that agreement

      Examples:
        | which     |
        | first     |
        | successor |

    @sender @everything
    Scenario: Every message has the certificates of the agreement that it names
      When every user message that the product sent is examined
      Then its signature and any encryption use the certificates of that agreement

  @ENTSOG-2.3.2-b @must @wire
  Rule: The AgreementRef has no attributes

    @sender @everything
    Scenario: The AgreementRef has neither pmode nor type
      When every user message that the product sent is examined
      Then there is no "eb:AgreementRef/@pmode"
      And there is no "eb:AgreementRef/@type"

  @ENTSOG-2.3.2-c @should @wire
  Rule: The AgreementRef is made of both EIC codes, in alphabetical order, and a version

    @sender @everything
    Scenario: The AgreementRef names both parties and a version
      When every user message that the product sent is examined
      And only messages that have an "eb:AgreementRef" are examined
      Then the AgreementRef is "http://entsog.eu/communication/agreements/<A>/<B>/<version>" for its two parties

  @ENTSOG-2.3.2-d @must @wire
  Rule: Parties, roles, Service, Action and AgreementRef select one P-Mode, and several agreements can stand side by side
    By 2.3.7 the test service may be built in and have no P-Mode, so its roles only warn.

    @receiver
    Scenario: A second agreement is served beside the first
      Given a message
      And it is sent under the successor agreement
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario Outline: A message finds no P-Mode when <fault>
      Given a message
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                                            |
        | its From role is "https://example.com/as4/role"  |
        | its To role is "https://example.com/as4/role"    |
        | its Service is "https://example.com/as4/unknown" |
        | its Action is "https://example.com/as4/unknown"  |

    @receiver @supplement
    Scenario Outline: A <kind> finds no P-Mode when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                           |
        | certificate update request      | its From role is "https://example.com/as4/role" |
        | certificate update request      | its To role is "https://example.com/as4/role"   |
        | certificate update confirmation | its From role is "https://example.com/as4/role" |
        | certificate update confirmation | its To role is "https://example.com/as4/role"   |
        | certificate rejection message   | its From role is "https://example.com/as4/role" |
        | certificate rejection message   | its To role is "https://example.com/as4/role"   |

    @receiver @should
    Scenario Outline: A <kind>, which may be built in, is refused when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                           |
        | test message                    | its From role is "https://example.com/as4/role" |
        | test message                    | its To role is "https://example.com/as4/role"   |

  @ENTSOG-2.3.2-e @must @attest
  Rule: The value of each AgreementRef is agreed with the partner

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.2-e
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.3-a @must @wire
  Rule: The mpc attribute is left out, or names the default MPC

    @receiver
    Scenario: A message that names the default MPC is accepted
      Given a message
      And its mpc is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"
      When the tester sends it
      Then the product accepts it

    @sender @everything
    Scenario: No MPC but the default one is named
      When every user message that the product sent is examined
      Then "eb:UserMessage/@mpc", where present, is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC"
