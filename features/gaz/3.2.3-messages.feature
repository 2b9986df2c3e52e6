Feature: GAZ-SYSTEM 3.2.3 Messages

  @GAZ-3.2.3-a @must @wire
  Rule: A pull that finds no result gets EBMS:0006 as a warning, and the client pulls again
    The text sets no interval. A client may also pull only when its application tells it to.

    @client
    Scenario: The client does not give up on an empty channel
      Given a measurement request
      And its pattern is "pushPull"
      And the tester answers the first pull with EBMS:0006
      When the product sends it
      Then the client pulls again

    @server
    Scenario: The server says that the channel is empty
      Given a measurement request
      And its pattern is "pushPull"
      When the tester sends it and gets an answer
      Then a pull from the emptied channel gets the error "EBMS:0006" with severity "warning"

  @GAZ-3.2.3-b @should @wire
  Rule: Parties have the type EIC, and From and To have the MeasurementAPI's roles in both directions

    @client
    Scenario Outline: The parties of a request by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the product sends it
      Then "eb:From/eb:PartyId/@type" is "EIC"
      And "eb:To/eb:PartyId/@type" is "EIC"
      And "eb:From/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/from"
      And "eb:To/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/to"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

    @server
    Scenario Outline: The parties of a result by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then "eb:From/eb:PartyId/@type" is "EIC"
      And "eb:To/eb:PartyId/@type" is "EIC"
      And "eb:From/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/from"
      And "eb:To/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/to"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

  @GAZ-3.2.3-c @should @wire
  Rule: Service and Action name getDataForPartner, and AgreementRef names the client and the pattern
    The sample agreements of 5.1 say KolektorAPI where the messages of 3.2.3 say MeasurementAPI.
    The messages count.

    @client
    Scenario Outline: The collaboration of a request by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the product sends it
      Then "eb:Service" is "GsMeasurementAPI.services:getDataForPartner"
      And "eb:Action" is "invoke"
      And its AgreementRef is "http://gaz-system.pl/MeasurementAPI/tpa/{client}/<pattern>"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

    @server
    Scenario Outline: The collaboration of a result by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then "eb:Service" is "GsMeasurementAPI.services:getDataForPartner"
      And "eb:Action" is "invoke"
      And its AgreementRef is "http://gaz-system.pl/MeasurementAPI/tpa/{client}/<pattern>"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

  @GAZ-3.2.3-d @should @wire
  Rule: A result keeps the request's ConversationId, and refers to its MessageId

    @server
    Scenario Outline: The result by <pattern> belongs to its request
      Given a measurement request
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then its ConversationId is the ConversationId that was sent
      And its RefToMessageId is the MessageId that was sent

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

  @GAZ-3.2.3-e @should @wire
  Rule: The PartInfo of a request or of a result's metadata names its schema
    Only the client's name and the party ids are to differ from the sample messages, and each of
    them has this element.

    @client
    Scenario Outline: The schema of a request by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the product sends it
      Then "eb:PartInfo/eb:Schema/@namespace" is "http://gaz-system.pl/MeasurementAPI/query/1.0"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

    @server
    Scenario Outline: The schema of a result by <pattern>
      Given a measurement request
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then "eb:PartInfo/eb:Schema/@namespace" is "http://gaz-system.pl/MeasurementAPI/query/1.0"

      Examples:
        | pattern  |
        | sync     |
        | pushPull |
