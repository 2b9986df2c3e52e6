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
    MessageId of its ping, so an id that comes again is a warning.

    @client @server @everything
    Scenario: Every message has a valid header in a sound package
      When every message that the product sent is examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And the media type in the HTTP Content-Type is "multipart/related", "application/soap+xml" or "text/xml"
      And the eb:Messaging header is "valid against the ebMS schema"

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
    Scenario: An ERR result comes with a successful HTTP status too
      When every refusal that the product sent is examined, if there is any
      Then every status of the HTTP response matches "2\d\d"

    @client @server @everything @should
    Scenario: Every message has an id of its own
      When every message that the product sent is examined
      Then no two different messages have the same MessageId
