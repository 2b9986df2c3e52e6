Feature: GAZ-SYSTEM 2 General assumptions

  @GAZ-2-a @must @wire
  Rule: The SOAP body is empty, and all data travels in MIME parts
    An empty body that was encrypted counts as empty. The WSDL has ports for SOAP 1.1 and 1.2, so
    both are legal.

    @client
    Scenario Outline: The body of a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the product sends it
      Then its SOAP body is empty, and its payloads are exactly its attachments

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | push     |

    @server
    Scenario Outline: The body of the answer to a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then its SOAP body is empty, and its payloads are exactly its attachments

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | pushBack |

  @GAZ-2-b @must @wire
  Rule: Requests and metadata are XML, and measurements are flat files

    @client
    Scenario: The request is XML
      Given a measurement request
      When the product sends it
      Then the kind of its document is "well-formed XML"

    @server
    Scenario: The metadata is XML, and the data are flat
      Given a measurement request
      When the tester sends it and gets its data
      Then the kind of its document is "well-formed XML"
      And the kind of its data file is "flat text"
