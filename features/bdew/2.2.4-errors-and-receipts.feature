Feature: BDEW 2.2.4 and 2.2.5 Errors and receipts

  @BDEW-2.2.4-a @must @wire
  Rule: An error goes back on the HTTP response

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
        | it has a damaged signature value                |
        | it has damaged ciphertext                       |

    @receiver @supplement
    Scenario Outline: A <kind> gets its error on the response
      Given a <kind>
      And it has a damaged signature value
      When the tester sends it and gets no receipt
      Then the product refuses it with an ebMS error on the response

      Examples:
        | kind                     |
        | test message             |
        | path switch request      |
        | path switch confirmation |

  @BDEW-2.2.4-b @should @driver
  Rule: The receiving application is told of errors

    @receiver
    Scenario: The application hears of a payload that cannot be unpacked
      Given a message
      And it has a payload that is marked as gzip and is not
      When the tester sends it and gets an ebMS error
      Then the product reports an error to its application

  @BDEW-2.2.4-c @should @wire
  Rule: A faulty header is refused, whatever the kind of message
    ebMS 6.7 has errors for these faults, but no sentence of the profile says to look for them. So
    accepting such a message is a warning.

    @receiver
    Scenario Outline: A <kind> that <fault> is refused
      Given a <kind>
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                     | fault                             |
        | message                  | lacks the element "eb:Timestamp"  |
        | message                  | has a From PartyId without a type |
        | message                  | has no AgreementRef               |
        | test message             | lacks the element "eb:Timestamp"  |
        | test message             | has a From PartyId without a type |
        | test message             | has no AgreementRef               |
        | path switch request      | lacks the element "eb:Timestamp"  |
        | path switch request      | has a From PartyId without a type |
        | path switch request      | has no AgreementRef               |
        | path switch confirmation | lacks the element "eb:Timestamp"  |
        | path switch confirmation | has a From PartyId without a type |
        | path switch confirmation | has no AgreementRef               |

    @receiver
    Scenario Outline: A <kind> that names a part which it does not have is refused
      Given a <kind>
      And it has a further PartInfo with the href "cid:lost@example.com"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind         |
        | message      |
        | test message |

  @BDEW-2.2.5-a @must @wire
  Rule: A message of any kind gets a signed receipt that repeats its digests

    @receiver
    Scenario Outline: A <kind> gets a non-repudiation receipt
      Given a <kind>
      When the tester sends it and gets a receipt
      Then it is signed, and the signature verifies
      And its NonRepudiationInformation repeats every signed reference and digest

      Examples:
        | kind                |
        | business message    |
        | test message        |
        | path switch request |

    @receiver @supplement
    Scenario: A confirmation gets a non-repudiation receipt too
      Given a path switch confirmation
      When the tester sends it and gets a receipt
      Then it is signed, and the signature verifies
      And its NonRepudiationInformation repeats every signed reference and digest

  @BDEW-2.2.5-b @must @wire
  Rule: The receipt comes on the HTTP response
    The profile has SOAP 1.2 over HTTP. There, a response without a Fault has a status of success,
    and a media type by which the sender knows it for SOAP (ebMS 5.1, AS4 3.4).

    @receiver
    Scenario: The response to a message holds its receipt
      Given a message
      When the tester sends it
      Then a successful HTTP response holds the receipt

    @receiver @everything
    Scenario: Every receipt has a status of success
      When every receipt that the product sent is examined
      Then every status of the HTTP response matches "2\d\d"

    @receiver @everything
    Scenario: Every receipt has the media type of SOAP 1.2
      When every receipt that the product sent is examined
      And only messages that have a namespace of the envelope that contains "2003/05" are examined
      Then the media type in the HTTP Content-Type is "application/soap+xml" or "multipart/related"

  @BDEW-2.2.5-c @must @wire
  Rule: A message without a receipt is sent again, with the same MessageId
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
        | silence              |

    @sender
    Scenario: An acknowledged message does not come again
      Given a message
      When the product sends it
      Then the product does not send it again, for twice its retry interval

    @sender @supplement
    Scenario Outline: A <kind> comes again after <answer>
      Given a <kind>
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product sends it again under the same MessageId

      Examples:
        | kind                | answer               |
        | test message        | a dropped connection |
        | test message        | HTTP 200             |
        | path switch request | a dropped connection |
        | path switch request | HTTP 200             |

  @BDEW-2.2.5-d @must @driver
  Rule: A message that comes twice is delivered once
    The answer to the duplicate may be a receipt or an error.

    @receiver
    Scenario: The very same bytes come again
      Given a business message
      When the tester sends a new one
      And it is accepted and delivered
      And the tester sends the same bytes again
      Then it is delivered exactly once

  @BDEW-2.2.5-e @must @attest
  Rule: Retries and duplicate detection can be configured

    @sender @receiver
    Scenario: Declaration for BDEW-2.2.5-e
      Then a named person has declared that the rule holds

  @BDEW-2.2.5-f @must @driver
  Rule: The producer is told when no receipt came

    @sender
    Scenario: The producer hears of a message that is never answered
      Given a message
      And the tester answers every attempt with a dropped connection
      When the product sends it
      Then the product reports an error to the producer

  @BDEW-2.2.5-g @must @attest
  Rule: A sender's errors go to no third party

    @sender
    Scenario: Declaration for BDEW-2.2.5-g
      Then a named person has declared that the rule holds
