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
      And "S12:Fault/S12:Code/S12:Value", where present, matches "([\w.-]+:)?(Sender|Receiver|MustUnderstand|VersionMismatch|DataEncodingUnknown)"

      Examples:
        | fault                                           |
        | its Action is "https://example.com/as4/unknown" |
        | it lacks the element "eb:Action"                |

  @EBMS-6.7.1-a @must @wire
  Rule: Faults of MIME, of the header and of the P-Mode each have their code
    Only the code is judged here, where the product answers with an error. A wrong role also fits
    the descriptions of EBMS:0001 and EBMS:0003.

    @receiver
    Scenario Outline: A message gets the right code when <fault>
      Given a message
      And <fault>
      When the tester sends it and gets an ebMS error
      Then the error code is <codes>

      Examples:
        | fault                                                   | codes                                   |
        | it announces a MIME boundary that its body does not use | "EBMS:0007"                             |
        | it lacks the element "eb:Action"                        | "EBMS:0009"                             |
        | its From role is "https://example.com/as4/role"         | "EBMS:0010", "EBMS:0001" or "EBMS:0003" |

  @EBMS-6.7.2-a @must @wire
  Rule: Failed authentication, failed decryption and a breach of policy each have their code
    The refusal is the duty. Another code is a warning, since Core 7.8 makes the error itself optional.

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
      When the tester sends it and gets an ebMS error
      Then the error code is "<code>"

      Examples:
        | fault                         | code      |
        | has a damaged signature value | EBMS:0101 |
        | has damaged ciphertext        | EBMS:0102 |
        | is not signed                 | EBMS:0103 |
