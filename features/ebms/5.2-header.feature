Feature: ebMS 5.2 The header

  @EBMS-5.2.1-a @must @wire
  Rule: eb:Messaging fits its schema and must be understood, in signals as in user messages

    @receiver @sender @everything
    Scenario: Every header is valid
      When every message that the product sent is examined
      Then the eb:Messaging header is "valid against the ebMS schema"
      And the SOAP mustUnderstand attribute of eb:Messaging is "true" or "1"
      And there is no eb:Messaging without a message unit
      And there is no signal that is not exactly one of a pull request, a receipt and an error

    @receiver @everything @should
    Scenario: No answer is an envelope that says nothing
      When every HTTP response that the product sent is examined
      And only answers to a user message are examined
      Then there is no envelope with neither a message unit nor a SOAP Fault

  @EBMS-5.2.2.1-a @must @wire
  Rule: A Timestamp is in UTC, with or without Z and with any fraction of a second
    It is the time at which the header was made. Local time with a Z shows by the tester's clock,
    with a tolerance of 25 minutes.

    @receiver
    Scenario Outline: A Timestamp of the form <form> is accepted
      Given a message
      And its Timestamp form is "<form>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | form               |
        | hh:mm:ssZ          |
        | hh:mm:ss           |
        | hh:mm:ss.sss       |
        | hh:mm:ss.sZ        |
        | hh:mm:ss.sssssssZ  |
        | hh:mm:ss.sss+00:00 |

    @sender
    Scenario Outline: A receipt with a Timestamp of the form <form> is accepted
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, its Timestamp form is "<form>"
      When the product sends it
      Then the product takes it as a success

      Examples:
        | form              |
        | hh:mm:ss.sss      |
        | hh:mm:ss.sssssssZ |

    @receiver @sender @everything
    Scenario: Every Timestamp is in UTC
      When every message that the product sent is examined
      Then the Timestamp is in UTC

  @EBMS-5.2.2.1-b @must @wire
  Rule: A MessageId is a unique RFC 2822 id without its angle brackets

    @receiver @sender @everything
    Scenario: Every MessageId is well formed
      When every message that the product sent is examined
      Then each MessageId has the form of RFC 2822, without angle brackets

    @receiver @sender @everything
    Scenario: Every message of the run has an id of its own
      When every message that the product sent is examined
      Then no two different messages have the same MessageId

  @EBMS-5.2.2.4-a @must @wire
  Rule: A PartyId, AgreementRef or Service that has no type is a URI, or else an inconsistent value
    A Service or agreement that is no URI is also not recognised and matches no P-Mode, so three
    codes fit. For a PartyId the text only advises the error.

    @receiver
    Scenario Outline: An untyped <element> that is no URI is reported
      Given a message
      And its <element> is "no URI"
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0003", "EBMS:0001" or "EBMS:0010"

      Examples:
        | element      |
        | Service      |
        | AgreementRef |

    @receiver @should
    Scenario: An untyped PartyId that is no URI is reported
      Given a message
      And it has a From PartyId without a type
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0003"

    @receiver @sender @everything
    Scenario: Every untyped value is a URI
      When every user message that the product sent is examined, if there is any
      Then every PartyId, Service or AgreementRef without a type matches "[A-Za-z][A-Za-z0-9+.-]*:\S+"
      And there is no PartyId with the type of another one of its party

  @EBMS-5.2.2.7-a @must @wire
  Rule: An AgreementRef, Service or Action that is not known is reported as EBMS:0001
    Such a message also matches no P-Mode, for which chapter 4 demands EBMS:0010. Either will do.
    The product "MUST report" it, so neither a receipt nor a bare HTTP error is enough.

    @receiver
    Scenario Outline: An unknown <element> is reported
      Given a message
      And its <element> is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the error code is "EBMS:0001" or "EBMS:0010"

      Examples:
        | element      |
        | AgreementRef |
        | Service      |
        | Action       |

  @EBMS-5.2.2.8-a @must @driver
  Rule: A message of the test service is not delivered

    @receiver
    Scenario: A test message does not reach the application
      Given a test message
      When the tester sends it
      And it is accepted
      Then nothing is delivered

  @EBMS-5.2.2.9-a @must @wire
  Rule: The test action goes with the test service alone
    The BDEW texts also write that service with /test at its end, which is a warning elsewhere.

    @sender @everything
    Scenario: The test action has its service
      When every user message that the product sent is examined
      Then each pair of values that occurs is one of:
        | eb:Action                                                          | eb:Service                                                            |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test    |

  @EBMS-5.2.2.13-a @must @wire
  Rule: A PartInfo names a part that is there, by a cid: URL that may be escaped

    @receiver
    Scenario: An escaped cid: URL is decoded
      Given a message
      And it writes %40 for the @ in its cid: URLs
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A message that names a missing part is refused
      Given a message
      And it has a further PartInfo with the href "cid:missing@example.com"
      When the tester sends it
      Then the product refuses it

    @receiver @sender @everything
    Scenario: Every PartInfo has its part
      When every user message that the product sent is examined, if there is any
      Then there is no cid: URL of a PartInfo that names no MIME part
      And there is no payload whose Content-ID has white space

  @EBMS-5.2.3.3-a @must @wire
  Rule: A receipt refers to the message that it acknowledges

    @receiver @everything
    Scenario: Every receipt names its message
      When every receipt that the product sent is examined
      Then there is no receipt without a RefToMessageId
      And its RefToMessageId is the MessageId that was sent

  @EBMS-5.2.3.3-b @should @wire
  Rule: A receipt holds its NonRepudiationInformation and nothing else
    AS4 5.1.8 makes that element the content of a receipt, while Core only advises that it be alone
    and the schema allows more. A further element takes nothing from the proof, and is a warning.

    @receiver @everything
    Scenario: Every receipt has no further element
      When every receipt that the product sent is examined
      Then there is no receipt with an element beside its NonRepudiationInformation

  @EBMS-5.2.4-a @must @wire
  Rule: A header bundles at most one user message, and one signal of each type

    @receiver @sender @everything
    Scenario: No message bundles two units of one kind
      When every message that the product sent is examined
      Then there is at most one "eb:Messaging/eb:UserMessage"
      And there is at most one "eb:Messaging/eb:SignalMessage[eb:Receipt]"
      And there is at most one "eb:Messaging/eb:SignalMessage[eb:Error]"
      And there is at most one "eb:Messaging/eb:SignalMessage[eb:PullRequest]"
