Feature: GAZ-SYSTEM 3.2.1 and 3.2.2 Exchange patterns

  @GAZ-3.2.1-a @must @wire
  Rule: In Two-Way/Sync the result is the HTTP response, and refers to the request
    A client needs only the patterns that it has agreed. A success that it only reports counts if
    an answer that cannot be decrypted gets no such report. The text does not say what a client does
    without a result, so a success that it reports then is a warning. So is a data file that it
    delivers twice, or changed.

    @client
    Scenario: The client takes its result from the response
      Given a measurement request
      And its pattern is "sync"
      When the product sends it
      Then the product takes it as a success

    @server
    Scenario: The server answers at once
      Given a measurement request
      And its pattern is "sync"
      When the tester sends it
      Then the HTTP response holds the answer
      And its RefToMessageId is the MessageId that was sent

    @client @should
    Scenario Outline: The client does not take <answer> for a result
      Given a measurement request
      And its pattern is "sync"
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | answer                  |
        | HTTP 200                |
        | HTTP 500                |
        | EBMS:0004 with HTTP 200 |

    @client @should
    Scenario: The data of a result by sync reach the application unchanged
      Given a measurement request
      And its pattern is "sync"
      When the product sends it
      Then the client hands the data file to its application once, byte for byte

  @GAZ-3.2.1-b @should @attest
  Rule: Two-Way/Sync is used only by a client that cannot do Push-Pull, and only for small ranges

    @client
    Scenario: Declaration for GAZ-3.2.1-b
      Then a named person has declared that the rule holds

  @GAZ-3.2.2-a @must @wire
  Rule: In Two-Way/Push-Pull the request gets HTTP 202, and the result is pulled from the client's channel

    @client
    Scenario: The client pulls its result
      Given a measurement request
      And its pattern is "pushPull"
      When the product sends it
      Then the client pulls from "http://gaz-system.pl/MeasurementAPI/mpc/{client}"
      And the product takes it as a success

    @server
    Scenario: The server queues the result
      Given a measurement request
      And its pattern is "pushPull"
      When the tester sends it
      Then the HTTP response has the status 202, and no ebMS message
      And the answer comes with a pull from the client's channel

    @client @should
    Scenario: The data of a result by pushPull reach the application unchanged
      Given a measurement request
      And its pattern is "pushPull"
      When the product sends it
      Then the client hands the data file to its application once, byte for byte

    @client @everything @should
    Scenario: Every pull for a result names the client's channel
      When every pull request that the product sent is examined, if there is any
      And only pulls for a result are examined
      Then its mpc is "http://gaz-system.pl/MeasurementAPI/mpc/{client}"

    @server @everything @should
    Scenario: Every pushed request gets HTTP 202
      When every HTTP response that the product sent is examined
      And only responses to a pushed request are examined
      Then the status of the HTTP response is "202"

  @GAZ-3.2.2-b @must @wire
  Rule: A result can be pulled only once
    The agreements of 5.1 ask for no receipt, so the tester sends none. It pulls again at once, and
    after the quiet time.

    @server
    Scenario: A pulled result is gone
      Given a measurement request
      And its pattern is "pushPull"
      When the tester sends it and gets an answer
      Then further pulls do not bring that answer again

    @server @supplement
    Scenario: A pulled ERR result is gone
      Given a measurement request
      And its pattern is "pushPull"
      And it also names an id that the client may not see
      When the tester sends it and gets an ERR result
      Then further pulls do not bring that answer again

  @GAZ-3.2.2-c @must @wire
  Rule: A result is given only to the client that asked for it
    The text gives each client a queue and rights of its own, and has the result pulled by the
    partner that sent the request. It does not say that a pull request is signed, so serving an
    unsigned one, or one whose signature is faulty, is only a warning.

    @server
    Scenario Outline: A pull by <someone> gets no result
      Given a measurement request
      And its pattern is "pushPull"
      And it is first pulled by <someone>
      When the tester sends it
      Then that pull gets no result, and the client's own pull then does

      Examples:
        | someone                                            |
        | another client                                     |
        | another client, from that client's own channel     |
        | a stranger whose certificate has the client's name |

    @server @should
    Scenario: A pull that is not signed gets no result
      Given a measurement request
      And its pattern is "pushPull"
      And it is first pulled with an unsigned PullRequest
      When the tester sends it
      Then that pull gets no result, and the client's own pull then does

    @server @should
    Scenario Outline: A pull that <fault> gets no result
      Given a measurement request
      And its pattern is "pushPull"
      And it is first pulled with a PullRequest that <fault>
      When the tester sends it
      Then that pull gets no result, and the client's own pull then does

      Examples:
        | fault                                              |
        | has a damaged signature value                      |
        | has a header that was changed after signing        |
        | is signed with a key that is not its certificate's |
        | has a signature that leaves out "eb:Messaging"     |
