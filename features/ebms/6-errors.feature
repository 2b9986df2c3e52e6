Feature: ebMS 6 Errors

  @EBMS-6.2-a @must @wire
  Rule: An error has a code, and is a warning or a failure
    Which of the two goes with a code is only a recommendation.

    @receiver @everything
    Scenario: Every error is complete
      When every error that the product sent is examined
      Then there is no error without an errorCode or a severity
      And "eb:Error/@errorCode" matches "EBMS:\S+"
      And "eb:Error/@severity" is "failure" or "warning"

  @EBMS-6.3-a @must @wire
  Rule: An error signal is about the message in error and no other
    It may name that message in its RefToMessageId, in refToMessageInError, or in both.

    @receiver @everything
    Scenario: No error names another message
      When every error that the product sent is examined
      Then the error names no message but the one that was sent

  @EBMS-6.6-a @must @wire
  Rule: A SOAP Fault for an ebMS processing error comes with its eb:Error
    Products widely send errors without a Fault, and that is not held against them.

    @receiver
    Scenario Outline: Any Fault about a message has its error when <fault>
      Given a message
      And <fault>
      When the tester sends it and gets an ebMS error or a SOAP Fault
      Then there is an "eb:Messaging/eb:SignalMessage/eb:Error"

      Examples:
        | fault                                           |
        | its Action is "https://example.com/as4/unknown" |
        | it lacks the element "eb:Action"                |

    @receiver @everything
    Scenario: Every Fault with an ebMS header is a valid one
      When every message that the product sent is examined
      Then there is no SOAP 1.2 Fault without a code, or without a reason in a named language
      And "S12:Fault/S12:Code/S12:Value", where present, matches "([\w.-]+:)?(Sender|Receiver|MustUnderstand|VersionMismatch|DataEncodingUnknown)"

  @EBMS-6.7.1-a @must @wire
  Rule: Faults of MIME, of the header and of the P-Mode each have their code
    These errors must be generated where they apply (AS4 2.1.1). A broken multipart may also get a
    plain HTTP error or SOAP Fault, since Core 5.1.2.2 leaves its report to SOAP with Attachments.
    Whether a role is wrong is for a market to say; such a one also fits EBMS:0001 and EBMS:0003.

    @receiver
    Scenario: An error about a broken multipart has its code
      Given a message
      And it announces a MIME boundary that its body does not use
      When the tester sends it and gets an ebMS error
      Then the error code is "EBMS:0007"

    @receiver
    Scenario: A header that lacks a required element is reported
      Given a message
      And it lacks the element "eb:Action"
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0009"

    @receiver
    Scenario: A role that is refused is reported
      Given a message
      And its From role is "https://example.com/as4/role"
      When the tester sends it
      And it is not accepted
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0010", "EBMS:0001" or "EBMS:0003"

  @EBMS-6.7.2-a @must @wire
  Rule: Failed authentication, failed decryption and a breach of policy each have their code
    The refusal is the duty. Another code is a warning, since Core 7.8 makes the error itself optional.
    It does so for a breach of policy, so the lack of an error is a warning only for the other two.

    @receiver
    Scenario Outline: A message that <fault> is refused
      Given a message
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                         |
        | has a damaged signature value |
        | has damaged ciphertext        |
        | is not signed                 |

    @receiver @should
    Scenario Outline: A message that <fault> gets <code>
      Given a message
      And it <fault>
      When the tester sends it
      And it is not accepted
      Then the product refuses it with an ebMS error on the response
      And the error code is "<code>"

      Examples:
        | fault                         | code      |
        | has a damaged signature value | EBMS:0101 |
        | has damaged ciphertext        | EBMS:0102 |

    @receiver @should
    Scenario: Any error about a message that is not signed is EBMS:0103
      Given a message
      And it is not signed
      When the tester sends it and gets an ebMS error
      Then the error code is "EBMS:0103"

    @receiver @everything @should
    Scenario: Every Fault or error about a damaged signature says what is wrong
      When every HTTP response that the product sent is examined
      And only answers to a user message where it has a damaged signature value are examined
      And only messages that have a SOAP Fault or an ebMS error are examined
      Then the error code is "EBMS:0101"
      And "S12:Fault/S12:Code/S12:Value", where present, matches "([\w.-]+:)?(Sender|Receiver)"
