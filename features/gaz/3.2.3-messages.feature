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

    @server @everything
    Scenario: Every EBMS:0006 is a warning
      When every error that the product sent is examined, if there is any
      And only messages that have an "eb:Error/@errorCode" that is "EBMS:0006" are examined
      Then "eb:Error/@severity" is "warning"

    @server @everything @should
    Scenario: Every pull that finds no result gets EBMS:0006
      When every signal that the product sent is examined, if there is any
      And only answers to the client's pull for a result are examined
      Then some "eb:Error/@errorCode" is "EBMS:0006"

  @GAZ-3.2.3-b @should @wire
  Rule: Parties have the type EIC, and From and To have the MeasurementAPI's roles in both directions

    @client @server @everything
    Scenario: The parties of every request and result
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then "eb:From/eb:PartyId/@type" is "EIC"
      And "eb:To/eb:PartyId/@type" is "EIC"
      And "eb:From/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/from"
      And "eb:To/eb:Role" is "http://gaz-system.pl/MeasurementAPI/role/to"

  @GAZ-3.2.3-c @should @wire
  Rule: Service and Action name getDataForPartner, and AgreementRef names the client and the pattern
    The sample agreements of 5.1 say KolektorAPI where the messages of 3.2.3 say MeasurementAPI.
    The messages count.

    @client @server @everything
    Scenario: The Service and Action of every request and result
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then "eb:Service" is "GsMeasurementAPI.services:getDataForPartner"
      And "eb:Action" is "invoke"

    @client @server @everything
    Scenario: The agreement of every request and result
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then its AgreementRef is "http://gaz-system.pl/MeasurementAPI/tpa/{client}/{pattern}"

  @GAZ-3.2.3-d @should @wire
  Rule: A result keeps the request's ConversationId, and refers to its MessageId

    @server @everything
    Scenario: Every result belongs to its request
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then its ConversationId is the ConversationId that was sent
      And its RefToMessageId is the MessageId that was sent

  @GAZ-3.2.3-e @should @wire
  Rule: The PartInfo of a request or of a result's metadata names its schema
    Only the client's name and the party ids are to differ from the sample messages, and each of
    them has this element.

    @client @server @everything
    Scenario: The schema of every request and result
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then "eb:PartInfo/eb:Schema/@namespace" is "http://gaz-system.pl/MeasurementAPI/query/1.0"
      And "eb:PartInfo/eb:Schema/@location" is "http://gaz-system.pl/MeasurementAPI/schema/query-1.0.xsd"
      And "eb:PartInfo/eb:Schema/@version" is "1.0"

  @GAZ-3.2.3-f @should @wire
  Rule: Each PartInfo of a request or result describes its part truly
    The samples have application/xml for the document, and once text/csv. They do not agree on the
    name of the property for the character set, so that one may be left out.

    @client @server @everything
    Scenario: The properties of every request and result
      When every user message that the product sent is examined
      And only measurement messages are examined
      Then each payload has the part property "MimeType"
      And the MimeType of its document is "application/xml", "text/xml" or "text/csv"
      And the CharacterSet of its document is "UTF-8" or "none"

    @server @everything
    Scenario: The properties of every data file
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then the MimeType of its data file is "text/csv"
      And the CharacterSet of its data file is "the configured encoding" or "none"

  @GAZ-3.2.3-g @should @wire
  Rule: A pulled result names the client's channel, and EBMS:0006 names the pull that it answers

    @server @everything
    Scenario: The channel of every pulled result
      When every user message that the product sent is examined
      And only measurement messages are examined
      And only answers to a pull are examined
      Then its mpc is "http://gaz-system.pl/MeasurementAPI/mpc/{client}"

    @server @everything
    Scenario: Every EBMS:0006 refers to its pull
      When every error that the product sent is examined, if there is any
      And only messages that have an "eb:Error/@errorCode" that is "EBMS:0006" are examined
      Then the error names the message that was sent
