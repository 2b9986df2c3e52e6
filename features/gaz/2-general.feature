Feature: GAZ-SYSTEM 2 General assumptions

  @GAZ-2-a @must @wire
  Rule: The SOAP body is empty, and all data travels in MIME parts
    An empty body that was encrypted counts as empty. The WSDL has ports for SOAP 1.1 and 1.2, so
    both are legal.

    @client @server @everything
    Scenario: The body of every user message is empty
      When every user message that the product sent is examined
      Then its SOAP body is empty, and its payloads are exactly its attachments

    @client @everything
    Scenario: The body of every pull request is empty
      When every pull request that the product sent is examined, if there is any
      Then there is no unencrypted element in the SOAP body

  @GAZ-2-b @must @wire
  Rule: Requests and metadata are XML, and measurements are flat files

    @client @server @everything
    Scenario: Every request and all metadata are XML
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then the kind of its document is "well-formed XML"

    @server
    Scenario: A request is answered with a flat file
      Given a measurement request
      When the tester sends it and gets its data
      Then the kind of its data file is "flat text"

    @server @everything
    Scenario: Every data file is flat
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then the kind of its data file is "flat text"

  @GAZ-2-c @must @wire
  Rule: Messages are AS4 messages between the two partners
    Item 3 says that AS4 is used. This rule asks only for what the text's own examples have too: a
    package that can be read, a valid header, and the two parties. The examples give a pong the
    MessageId of its ping, so an id that comes again is a warning. The text does not say what a
    receiver turns down, so taking a message that fits no agreement is a warning too.

    @client @server @everything
    Scenario: Every message has a valid header in a sound package
      When every message that the product sent is examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And the media type in the HTTP Content-Type is "multipart/related", "application/soap+xml" or "text/xml"
      And the eb:Messaging header is "valid against the ebMS schema"
      And there is no eb:Messaging without a message unit
      And there is no signal that is not exactly one of a pull request, a receipt and an error

    @server @everything
    Scenario: Every envelope on a response can be read, and says something
      When every HTTP response that the product sent is examined
      And only responses that hold an envelope are examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And the media type in the HTTP Content-Type is "multipart/related", "application/soap+xml" or "text/xml"
      And there is no envelope with neither a message unit nor a SOAP Fault

    @client @server @everything @should
    Scenario: Every envelope is labelled truly
      When every message that the product sent is examined
      Then there is no charset that contradicts the envelope

    @client @server @everything @should
    Scenario: No header says that it need not be understood
      When every message that the product sent is examined
      Then every SOAP mustUnderstand attribute of eb:Messaging is "true" or "1"

    @client @server @everything @should
    Scenario: The header of every signal must be understood
      When every signal that the product sent is examined, if there is any
      Then there is a SOAP mustUnderstand attribute of eb:Messaging

    @server @everything @should
    Scenario: The header of every result must be understood
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then there is a SOAP mustUnderstand attribute of eb:Messaging

    @server @everything @should
    Scenario: Every error is well made
      When every error that the product sent is examined, if there is any
      Then "eb:Error/@severity" is "failure" or "warning"
      And there is no SOAP 1.2 Fault without a code, or without a reason in a named language
      When only answers to a user message are examined
      Then the error names no message but the one that was sent

    @client @server @everything
    Scenario: Every user message is from the product to its partner
      When every user message that the product sent is examined
      Then its From PartyId is that of the product
      And its To PartyId is that of the party that it is for

    @client @server @everything
    Scenario: Every request is posted to the partner's address
      When every HTTP request that the product sent is examined, if there is any
      Then the HTTP method is "POST"
      And it was posted to the path that the product was given

    @server @everything
    Scenario Outline: Every <kind> comes with a successful HTTP status
      When every <kind> that the product sent is examined, if there is any
      Then every status of the HTTP response matches "2\d\d"

      Examples:
        | kind   |
        | result |
        | pong   |

    @server @everything @should
    Scenario: Every answer on an HTTP response has the status 200
      When every user message that the product sent is examined
      Then every status of the HTTP response is "200"

    @client @server @everything @should
    Scenario: Every message has an id of its own
      When every message that the product sent is examined
      Then no two different messages have the same MessageId

    @server @should
    Scenario Outline: The server turns down a <kind> if <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                | fault                                                                     |
        | measurement request | its To party is "00X-AS4CERT-004E"                                        |
        | measurement request | its AgreementRef is "http://gaz-system.pl/MeasurementAPI/tpa/nobody/sync" |
        | measurement request | its Action is "somethingElse"                                             |
        | test message        | its To party is "00X-AS4CERT-004E"                                        |
        | test message        | its AgreementRef is "http://gaz-system.pl/MeasurementAPI/tpa/nobody/sync" |
        | test message        | its Action is "somethingElse"                                             |

    @client @should
    Scenario Outline: The client turns down the answer to a <kind> that is for another party
      Given a <kind>
      And in that answer, its To party is "00X-AS4CERT-004E"
      When the product sends it
      Then the client does not take that answer

      Examples:
        | kind                |
        | measurement request |
        | test message        |
