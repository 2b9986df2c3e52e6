Feature: GAZ-SYSTEM 5 Connecting a new partner

  @GAZ-5.2-a @must @attest
  Rule: EIC codes, the exchange pattern and certificates are exchanged before connecting

    @client @server
    Scenario: Declaration for GAZ-5.2-a
      Then a named person has declared that the rule holds

  @GAZ-5.2-b @must @wire
  Rule: The client trusts the server's certificate, or its CA

    @client
    Scenario: The client completes a handshake with the server that it was told of
      When the product is asked to send its first message
      Then the client accepts the certificate of the tester's server

  @GAZ-5.3-a @must @wire
  Rule: A test message has the ebMS test Service and Action, and one part: a testMessage with a pingText
    The text prints "ebxmlmsg" for "ebxml-msg". Both pass, and the tester sends "ebxml-msg"
    unless the target says otherwise.

    @client
    Scenario Outline: The client's test message by <pattern>
      Given a test message
      And its pattern is "<pattern>"
      When the product sends it
      Then "eb:Service" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/service  |
      And "eb:Action" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/test  |
      And the Content-ID of its document is "testMessage"
      And the number of its payloads is "1"
      And its document is a valid "testMessage" in the namespace "http://gaz-system.pl/TestService/message/1.0"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |
        | push     |

    @server
    Scenario Outline: The server's test message by <pattern>
      Given a test message
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then "eb:Service" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/service  |
      And "eb:Action" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/test  |
      And the Content-ID of its document is "testMessage"
      And the number of its payloads is "1"
      And its document is a valid "testMessage" in the namespace "http://gaz-system.pl/TestService/message/1.0"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |
        | pushBack |

  @GAZ-5.3-b @must @wire
  Rule: In One-Way/Push a test message gets HTTP 202 and nothing else

    @client
    Scenario: The client takes a bare HTTP status as the answer to a pushed ping
      Given a test message
      And its pattern is "push"
      When the product sends it
      Then the product takes it as a success

    @server
    Scenario: The server answers a pushed ping with a bare HTTP status
      Given a test message
      And its pattern is "push"
      When the tester sends it
      Then the HTTP response has the status 202, and no ebMS message

  @GAZ-5.3-c @must @wire
  Rule: With pushes set up both ways, the pingText comes back with a pongText in a push of its own

    @client
    Scenario: The client can be pushed to
      Given a test message
      And its pattern is "pushBack"
      When the product sends it
      Then the client accepts a pong that the tester pushes to its address

    @server
    Scenario: The server pushes a pong back
      Given a test message
      And its pattern is "pushBack"
      When the tester sends it
      Then the answer comes in a push to the tester
      And it has the pingText that was sent, and a pongText

  @GAZ-5.3-d @must @wire
  Rule: In Two-Way/Sync the response has the pingText and a pongText

    @client
    Scenario: The client takes the pong from the response
      Given a test message
      And its pattern is "sync"
      When the product sends it
      Then the product takes it as a success

    @server
    Scenario: The server returns a pong at once
      Given a test message
      And its pattern is "sync"
      When the tester sends it
      Then the HTTP response holds the answer
      And it has the pingText that was sent, and a pongText

  @GAZ-5.3-e @must @wire
  Rule: In Two-Way/Push-Pull the pulled message has the pingText and a pongText
    The text does not show which channel holds it. A client may pull from any. The tester tries
    the client's channel and its twin under TestService, unless the target names one.

    @client
    Scenario: The client pulls the pong
      Given a test message
      And its pattern is "pushPull"
      When the product sends it
      Then the product takes it as a success

    @server
    Scenario: The server queues a pong
      Given a test message
      And its pattern is "pushPull"
      When the tester sends it
      Then the answer comes with a pull from the client's channel
      And it has the pingText that was sent, and a pongText
