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

    @client @server @everything
    Scenario: Every ping and pong is such a message
      When every user message that the product sent is examined
      And only test messages are examined
      Then "eb:Service" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/service  |
      And "eb:Action" is one of:
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/test |
        | http://docs.oasis-open.org/ebxmlmsg/ebms/v3.0/ns/core/200704/test  |
      And the Content-ID of its document is "testMessage"
      And the number of its payloads is "1"
      And its document is a valid "testMessage" in the namespace "http://gaz-system.pl/TestService/message/1.0"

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

    @client @should
    Scenario Outline: The client does not take <answer> for an acceptance
      Given a test message
      And its pattern is "push"
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | answer                  |
        | HTTP 500                |
        | EBMS:0004 with HTTP 200 |

    @server @everything @should
    Scenario: Every pushed ping gets HTTP 202
      When every HTTP response that the product sent is examined
      And only responses to a pushed ping are examined
      Then the status of the HTTP response is "202"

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
    A client "receives" the pong. If it only reports a success, and does so also for a pong that
    cannot be decrypted, it has not read it. A success for another wrong answer is a warning.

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

    @client @should
    Scenario Outline: The client does not take <answer> for a pong
      Given a test message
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
    Scenario: The client does not take the pong of another ping
      Given a test message
      And its pattern is "sync"
      And in that answer, it has an XML part that sets "pingText=another text"
      When the product sends it
      Then the client does not take that answer, unless it hands it to its application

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

  @GAZ-5.3-f @should @wire
  Rule: A test message has the parties, the agreement and the PartInfo of the samples
    Only the samples show these values. Their pongs have no RefToMessageId, so none is asked for.

    @client @server @everything
    Scenario: The parties and the part of every ping and pong
      When every user message that the product sent is examined
      And only test messages are examined
      Then "eb:From/eb:PartyId/@type" is "EIC"
      And "eb:To/eb:PartyId/@type" is "EIC"
      And "eb:From/eb:Role" is "http://gaz-system.pl/TestService/role/from"
      And "eb:To/eb:Role" is "http://gaz-system.pl/TestService/role/to"
      And "eb:PartInfo/eb:Schema/@namespace" is "http://gaz-system.pl/TestService/message/1.0"
      And "eb:PartInfo/eb:Schema/@location" is "http://gaz-system.pl/TestService/message-1.0.xsd"
      And "eb:PartInfo/eb:Schema/@version" is "1.0"
      And each payload has the part property "MimeType" with the value "application/xml" or "text/xml"
      And the CharacterSet of its document is "UTF-8" or "none"

    @client @server @everything
    Scenario: The agreement of every ping and pong
      When every user message that the product sent is examined
      And only test messages are examined
      Then its AgreementRef is "http://gaz-system.pl/TestService/tpa/{client}/{pattern}"

    @server @everything
    Scenario: A pong keeps the ConversationId of its ping, and refers to no other message
      When every pong that the product sent is examined
      Then its ConversationId is the ConversationId that was sent
      When only messages that have an "eb:RefToMessageId" are examined
      Then its RefToMessageId is the MessageId that was sent
