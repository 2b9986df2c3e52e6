Feature: GAZ-SYSTEM 4.1 getDataForPartner

  @GAZ-4.1-a @must @wire
  Rule: A request that touches any data that the client may not see is refused whole

    @server
    Scenario: A request for a forbidden id beside a permitted one gets no data
      Given a measurement request
      And it also names an id that the client may not see
      When the tester sends it
      Then the product refuses it

    @server
    Scenario: A request for a forbidden device set beside a permitted one gets no data
      Given a measurement request
      And it asks for "AKDG_COR_HOUR"
      And it also names an id that the client may not see
      When the tester sends it
      Then the product refuses it

    @server
    Scenario: A request for a forbidden data type gets no data
      Given a measurement request
      And it asks for a data type that the client may not see
      When the tester sends it
      Then the product refuses it

    @server @supplement
    Scenario Outline: A request by <pattern> that <fault> gets no data
      Given a measurement request
      And its pattern is "<pattern>"
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | pattern  | fault                                            |
        | sync     | first names an id that the client may not see    |
        | pushPull | also names an id that the client may not see     |
        | pushPull | asks for a data type that the client may not see |

    @server @supplement
    Scenario: A request of the second client for a forbidden data type gets no data
      Given a measurement request
      And it comes from the second client
      And it asks for a data type that the client may not see
      When the tester sends it
      Then the product refuses it

  @GAZ-4.1-b @must @wire
  Rule: A request that exceeds any of the client's SLA limits is refused whole
    The text names no kinds of limit. Those that the target states are tested.

    @server
    Scenario Outline: A request that <excess> than the SLA allows
      Given a measurement request
      And it <excess> than the client's SLA allows
      When the tester sends it
      Then the product refuses it

      Examples:
        | excess              |
        | spans two days more |
        | names one id more   |

    @server
    Scenario: Requests beyond the quota of the SLA are refused
      When a second client asks the server more often than its SLA allows
      Then the server serves the first of those requests, and refuses a later one

    @server @supplement
    Scenario Outline: A request by pushPull that <excess> than the SLA allows
      Given a measurement request
      And its pattern is "pushPull"
      And it <excess> than the client's SLA allows
      When the tester sends it
      Then the product refuses it

      Examples:
        | excess              |
        | spans two days more |
        | names one id more   |

  @GAZ-4.1-c @must @wire
  Rule: The client is authenticated by AS4 before its request is processed
    Each pattern has an agreement with security settings of its own (5.1), so both are tried.

    @server
    Scenario Outline: A request by <pattern> that <fault>
      Given a measurement request
      And its pattern is "<pattern>"
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | pattern  | fault                                                           |
        | sync     | is not signed                                                   |
        | sync     | has a damaged signature value                                   |
        | sync     | has a header that was changed after signing                     |
        | sync     | has a payload that was changed after signing                    |
        | sync     | has its signed header moved aside and a forged one in its place |
        | sync     | is signed with a key that is not its certificate's              |
        | sync     | is signed by another client                                     |
        | sync     | is signed by a stranger whose certificate has the client's name |
        | pushPull | is not signed                                                   |
        | pushPull | has a damaged signature value                                   |
        | pushPull | has a header that was changed after signing                     |
        | pushPull | has a payload that was changed after signing                    |
        | pushPull | has its signed header moved aside and a forged one in its place |
        | pushPull | is signed with a key that is not its certificate's              |
        | pushPull | is signed by another client                                     |
        | pushPull | is signed by a stranger whose certificate has the client's name |

  @GAZ-4.1-d @must @wire
  Rule: A request that is refused for rights or for the SLA gets a message that says so
    The text lists no codes, and errorDescription is optional. Any ERR result, ebMS error or SOAP
    Fault will do; a bare HTTP status will not.

    @server
    Scenario Outline: The refusal of a request that <fault>
      Given a measurement request
      And it <fault>
      When the tester sends it
      Then the refusal is an ERR result, an ebMS error or a SOAP Fault

      Examples:
        | fault                                            |
        | also names an id that the client may not see     |
        | spans two days more than the client's SLA allows |

    @server @supplement
    Scenario: The refusal of a request by pushPull
      Given a measurement request
      And its pattern is "pushPull"
      And it also names an id that the client may not see
      When the tester sends it
      Then the refusal is an ERR result, an ebMS error or a SOAP Fault
