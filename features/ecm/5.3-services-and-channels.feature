Feature: ECM 5.3 to 5.7 Services, payloads and channels
  An Edig@s action binding is an ActionBinding under a Service of type "http://edigas.org/service".
  An AS4 channel is an ebMS3Channel.

  @ECM-5.3-a @must @file
  Rule: Within a service, each exchange of the mapping table has an ActionBinding of its own
    The duty holds within each service that a document binds. Without a mapping table, only the form
    is judged.

    @sender @receiver
    Scenario: No exchange is missing or shares a binding
      When the tester reads every CPP and CPA
      Then each "//cppa:ServiceBinding" has a "cppa:ActionBinding"
      And each Edig@s action binding has no "cppa:PayloadProfileId[2]"
      And each of its services has all the exchanges that the mapping table lists, if there is one

  @ECM-5.3-b @must @file
  Rule: An ActionBinding has the default action, a direction, a channel and a payload profile
    The test service and the certificate update have actions of their own, and need no payload
    profile.

    @sender @receiver
    Scenario: Each binding has a direction and a channel
      When the tester reads every CPP and CPA
      Then each "//cppa:ActionBinding" has a "@sendOrReceive"
      And each "//cppa:ActionBinding/@sendOrReceive" is "send" or "receive"
      And each "//cppa:ActionBinding" has a "cppa:ChannelId"
      And each "//cppa:ActionBinding/cppa:ChannelId" is the id of an AS4 channel or delegation channel

    @sender @receiver
    Scenario: Each Edig@s binding has the default action and a payload profile
      When the tester reads every CPP and CPA
      Then each Edig@s action binding has an "@action" with the value "http://docs.oasis-open.org/ebxml-msg/as4/200902/action"
      And each Edig@s action binding has a "cppa:PayloadProfileId"
      And each "//cppa:PayloadProfileId" is the id of a "cppa:PayloadProfile"

  @ECM-5.4-a @must @file
  Rule: A payload profile has one part, the business document, of type application/xml
    A profile that only the test service or the certificate update uses is not bound.

    @sender @receiver
    Scenario: Each payload profile has one part, the XML business document
      When the tester reads every CPP and CPA
      Then each Edig@s payload profile has exactly one "cppa:PayloadPart"
      And each Edig@s payload profile has a "cppa:PayloadPart/cppa:PartName" with the value "businessdocument"
      And each Edig@s payload profile has a "cppa:PayloadPart/cppa:MIMEContentType" with the value "application/xml"

  @ECM-5.4-b @must @file
  Rule: That part has one property, the EDIGASDocumentType, which occurs exactly once
    Whether its value is the one of the mapping table is judged under ECM-3.5-a.

    @sender @receiver
    Scenario: Each payload part has the EDIGASDocumentType as its one property
      When the tester reads every CPP and CPA
      Then each Edig@s payload profile has exactly one "cppa:PayloadPart[1]/cppa:Property"
      And each Edig@s payload profile has a part property "EDIGASDocumentType" that has a value and occurs exactly once
      And each "//cppa:Property[@name='EDIGASDocumentType']/@value" matches "[A-Z0-9]{2,3}"

  @ECM-5.5-a @must @file
  Rule: An ebMS3Channel has ENTSOG's ChannelProfile, and no other child
    The running text loses a hyphen at a line break, and the samples have it right. The identifier
    names the major version, so edition 4.0 may say v4.

    @sender @receiver
    Scenario: Each channel has a ChannelProfile as its only child
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel" has exactly one "cppa:ChannelProfile"
      And each "//cppa:ebMS3Channel" has no child other than "cppa:ChannelProfile"

    @sender @receiver @edition-3.6
    Scenario: The ChannelProfile names version 3
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/cppa:ChannelProfile" is "http://www.entsog.eu/AS4-USAGE-PROFILE/v3/UserMessageChannel"

    @sender @receiver @edition-4.0
    Scenario: The ChannelProfile names version 3 or 4
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/cppa:ChannelProfile" is "http://www.entsog.eu/AS4-USAGE-PROFILE/v3/UserMessageChannel" or "http://www.entsog.eu/AS4-USAGE-PROFILE/v4/UserMessageChannel"

  @ECM-5.5-b @must @file
  Rule: There are two ebMS3Channels, with ids and transports of their own
    A document that delegates every exchange has no AS4 channel of its own (5.7).

    @sender @receiver
    Scenario: Each document has two channels that differ in id and transport
      When the tester reads every CPP and CPA
      Then each document that does not only delegate has exactly two "cppa:ebMS3Channel[@id][@transport]"
      And each document has no AS4 channel with the id or the transport of another

  @ECM-5.5-c @must @file
  Rule: Each channel has an HTTP transport, and serves one direction

    @sender @receiver
    Scenario: One channel is for sending, and one for receiving
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/@transport" is the id of a "cppa:HTTPTransport"
      And each document has no AS4 channel for both sending and receiving

  @ECM-5.6-a @must @file
  Rule: There are two HTTPTransports

    @sender @receiver
    Scenario: Each document has two transports
      When the tester reads every CPP and CPA
      Then each document that does not only delegate has exactly two "cppa:HTTPTransport"

  @ECM-5.6-b @must @file
  Rule: In a CPP, the transport for sending says from which addresses
    The text demands an Endpoint on the other transport "in a CPA", which is a slip for CPP. Its
    absence is a warning.

    @sender @receiver
    Scenario: The sending transport has a client address
      When the tester reads every CPP
      Then each transport to send on has a "cppa:ClientIPv4 | cppa:ClientIPv6"
      And each document with an AS4 channel has a transport with a client address

    @sender @receiver @should
    Scenario: The receiving transport has an endpoint
      When the tester reads every CPP
      Then each transport to receive on has a "cppa:Endpoint"

  @ECM-5.6-c @must @file
  Rule: In a CPA, both transports have a client address and an endpoint

    @sender @receiver
    Scenario: Each transport of a CPA has a client address and an endpoint
      When the tester reads every CPA
      Then each "//cppa:HTTPTransport" has a "cppa:ClientIPv4 | cppa:ClientIPv6"
      And each "//cppa:HTTPTransport" has a "cppa:Endpoint"

  @ECM-5.7-a @may @file
  Rule: Exchanges may be bound to a DelegationChannel, beside those on AS4 channels

    @sender @receiver
    Scenario: Each DelegationChannel names a provider
      When the tester reads every CPP and CPA that has a "//cppa:DelegationChannel"
      Then each "//cppa:DelegationChannel" has a "cppa:PartyId | cppa:CounterPartyId"
