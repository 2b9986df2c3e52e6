Feature: ENTSOG 2.2.4 and 2.2.5 Errors and receipts

  @ENTSOG-2.2.4-a @must @wire
  Rule: An error goes back on the HTTP response
    ebMS Core lets a security module answer with a bare SOAP Fault, so that is only a warning. So
    is a fault in the header that a product does not notice.

    @receiver
    Scenario Outline: A message gets its error on the response when <fault>
      Given a message
      And <fault>
      When the tester sends it and gets no receipt
      Then the product refuses it with an ebMS error on the response

      Examples:
        | fault                                           |
        | its Action is "https://example.com/as4/unknown" |
        | it lacks the element "eb:Action"                |

    @receiver @supplement
    Scenario Outline: A <kind> gets its error on the response too
      Given a <kind>
      And its AgreementRef is "https://example.com/as4/unknown"
      When the tester sends it and gets no receipt
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                            |
        | test message                    |
        | certificate update request      |
        | default service message         |
        | certificate update confirmation |
        | certificate rejection message   |

    @receiver @should
    Scenario Outline: A message also gets an ebMS error when it <fault>
      Given a message
      And it <fault>
      When the tester sends it and gets no receipt
      Then the product refuses it with an ebMS error on the response

      Examples:
        | fault                         |
        | has a damaged signature value |
        | has damaged ciphertext        |

    @receiver @should
    Scenario Outline: A <kind> that breaks the schema gets an ebMS error
      Given a <kind>
      And it lacks the element "eb:Timestamp"
      When the tester sends it
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                            |
        | business message                |
        | test message                    |
        | certificate update request      |
        | default service message         |
        | certificate update confirmation |
        | certificate rejection message   |

  @ENTSOG-2.2.4-b @should @driver
  Rule: The receiving application is told of errors

    @receiver
    Scenario: The application hears of a payload that cannot be unpacked
      Given a message
      And it has a payload that is marked as gzip and is not
      When the tester sends it and gets an ebMS error
      Then the product reports an error to its application

  @ENTSOG-2.2.5-a @must @wire
  Rule: A message of any kind gets a non-repudiation receipt on the HTTP response

    @receiver
    Scenario: The response to a message holds its receipt
      Given a message
      When the tester sends it
      Then a successful HTTP response holds the receipt

    @receiver
    Scenario Outline: The receipt for a <kind> is signed and repeats its digests
      Given a <kind>
      When the tester sends it
      Then a successful HTTP response holds the receipt
      And it is signed, and the signature verifies
      And its NonRepudiationInformation repeats every signed reference and digest

      Examples:
        | kind                       |
        | business message           |
        | test message               |
        | certificate update request |

    @receiver @everything
    Scenario: Every receipt for a signed message is signed and repeats its digests
      When every receipt that the product sent is examined
      Then its NonRepudiationInformation repeats every signed reference and digest
      And it is signed, and the signature verifies

  @ENTSOG-2.2.5-b @must @wire
  Rule: A message without a receipt is sent again, until it gets one
    The profile gives no number of retries and no interval, so none is demanded.

    @sender
    Scenario Outline: The message comes again after <answer>
      Given a message
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product sends it again under the same MessageId

      Examples:
        | answer               |
        | a dropped connection |
        | HTTP 503             |
        | HTTP 200             |

    @sender @supplement
    Scenario Outline: A <kind> comes again after <answer>
      Given a <kind>
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product sends it again under the same MessageId

      Examples:
        | kind                       | answer               |
        | test message               | a dropped connection |
        | test message               | HTTP 200             |
        | certificate update request | a dropped connection |
        | certificate update request | HTTP 200             |

    @sender
    Scenario: An acknowledged message does not come again
      Given a message
      When the product sends it
      Then the product does not send it again, for twice its retry interval

  @ENTSOG-2.2.5-c @must @driver
  Rule: A message that comes twice is delivered once
    The answer to the duplicate may be a receipt or an error.

    @receiver
    Scenario Outline: A message is delivered once when the tester sends <copy> again
      Given a business message
      When the tester sends a new one
      And it is accepted and delivered
      And the tester sends <copy> again
      Then it is delivered exactly once

      Examples:
        | copy              |
        | the same bytes    |
        | it, secured anew, |

  @ENTSOG-2.2.5-d @must @driver
  Rule: The producer is told when no receipt came

    @sender
    Scenario: The producer hears of a message that is never answered
      Given a message
      And the tester answers every attempt with a dropped connection
      When the product sends it
      Then the product reports an error to the producer

  @ENTSOG-2.2.5-e @must @attest
  Rule: Retries and duplicate detection can be configured, and a sender's errors go to no third party

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.5-e
      Then a named person has declared that the rule holds

  @ENTSOG-2.2.5-f @should @driver
  Rule: Only a receipt that proves the transfer counts as a success
    The profile demands receipts for non-repudiation, but does not say that their sender checks
    them. So this is advice.

    @sender
    Scenario Outline: A receipt that <fault> is no success
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | fault                                          |
        | is not signed                                  |
        | has a damaged signature value                  |
        | has a wrong digest                             |
        | refers to another MessageId                    |
        | leaves out the last signed part                |
        | has no NonRepudiationInformation               |
        | has a signature that leaves out "eb:Messaging" |

    @sender @supplement
    Scenario Outline: For a <kind>, a receipt that is signed <signer> is no success
      Given a <kind>
      And its receipt is signed <signer>
      When the product sends it
      And it went under that agreement
      Then the product does not take it as a success

      Examples:
        | kind                       | signer                                               |
        | message                    | by a stranger in the tester's name                   |
        | message                    | with a certificate of the tester that was not agreed |
        | message                    | by another party of the trusted CA                   |
        | message                    | as the successor agreement demands                   |
        | test message               | by another party of the trusted CA                   |
        | test message               | as the successor agreement demands                   |
        | certificate update request | by another party of the trusted CA                   |
        | certificate update request | as the successor agreement demands                   |

    @sender @supplement
    Scenario Outline: For a <kind>, a receipt that <fault> is no success
      Given a <kind>
      And the tester answers the first attempt with a receipt
      And in that answer, it <fault>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | kind                       | fault                         |
        | test message               | is not signed                 |
        | test message               | has a wrong digest            |
        | certificate update request | is not signed                 |
        | certificate update request | has a wrong digest            |
        | test message               | has a damaged signature value |
        | test message               | refers to another MessageId   |
        | certificate update request | has a damaged signature value |
        | certificate update request | refers to another MessageId   |
