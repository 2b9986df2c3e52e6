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

  @BDEW-2.2.4-b @should @driver
  Rule: The receiving application is told of errors

    @receiver
    Scenario: The application hears of a payload that cannot be unpacked
      Given a message
      And it has a payload that is marked as gzip and is not
      When the tester sends it and gets an ebMS error
      Then the product reports an error to its application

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

  @BDEW-2.2.5-b @must @wire
  Rule: The receipt comes on the HTTP response

    @receiver
    Scenario: The response to a message holds its receipt
      Given a message
      When the tester sends it
      Then a successful HTTP response holds the receipt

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
