Feature: ECM 5.3 to 5.7 Services, payloads and channels

  @ECM-5.3-a @must @file
  Rule: Within a service, each exchange of the mapping table has an ActionBinding of its own
    The duty holds within each service that a document binds. Without a mapping table, only the form
    is judged.

    @sender @receiver
    Scenario: No exchange is missing or shares a binding
      When the tester reads every CPP and CPA
      Then each "//cppa:ServiceBinding" has a "cppa:ActionBinding"
      And each "//cppa:ServiceBinding[normalize-space(cppa:Service/@type)='http://edigas.org/service']/cppa:ActionBinding" has no "cppa:PayloadProfileId[2]"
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
      And each "//cppa:ActionBinding/cppa:ChannelId" is the id of a "*[self::cppa:ebMS3Channel or self::cppa:DelegationChannel]"

    @sender @receiver
    Scenario: Each Edig@s binding has the default action and a payload profile
      When the tester reads every CPP and CPA
      Then each "//cppa:ServiceBinding[normalize-space(cppa:Service/@type)='http://edigas.org/service']/cppa:ActionBinding" has an "@action[normalize-space()='http://docs.oasis-open.org/ebxml-msg/as4/200902/action']"
      And each "//cppa:ServiceBinding[normalize-space(cppa:Service/@type)='http://edigas.org/service']/cppa:ActionBinding" has a "cppa:PayloadProfileId"
      And each "//cppa:PayloadProfileId" is the id of a "cppa:PayloadProfile"

  @ECM-5.4-a @must @file
  Rule: A payload profile has one part, the business document, of type application/xml
    A profile that only the test service or the certificate update uses is not bound.

    @sender @receiver
    Scenario: Each has that part
      When the tester reads every CPP and CPA
      Then each Edig@s payload profile has exactly one "cppa:PayloadPart"
      And each Edig@s payload profile has a "cppa:PayloadPart/cppa:PartName[normalize-space()='businessdocument']"
      And each Edig@s payload profile has a "cppa:PayloadPart/cppa:MIMEContentType[normalize-space()='application/xml']"

  @ECM-5.4-b @must @file
  Rule: That part has one property, the EDIGASDocumentType, which occurs exactly once
    Whether its value is the one of the mapping table is judged under ECM-3.5-a.

    @sender @receiver
    Scenario: Each part has that property
      When the tester reads every CPP and CPA
      Then each Edig@s payload profile has exactly one "cppa:PayloadPart[1]/cppa:Property"
      And each Edig@s payload profile has a "cppa:PayloadPart/cppa:Property[@name='EDIGASDocumentType'][@minOccurs=1][@maxOccurs=1][@value]"
      And each "//cppa:Property[@name='EDIGASDocumentType']/@value" matches "[A-Z0-9]{2,3}"

  @ECM-5.5-a @must @file
  Rule: An ebMS3Channel has ENTSOG's ChannelProfile, and no other child
    The running text loses a hyphen at a line break, and the samples have it right. The identifier
    names the major version, so edition 4.0 may say v4.

    @sender @receiver
    Scenario: Each channel has that one child
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel" has exactly one "cppa:ChannelProfile"
      And each "//cppa:ebMS3Channel" has no "*[not(self::cppa:ChannelProfile)]"

    @sender @receiver @edition-3.6
    Scenario: It names version 3
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/cppa:ChannelProfile" is "http://www.entsog.eu/AS4-USAGE-PROFILE/v3/UserMessageChannel"

    @sender @receiver @edition-4.0
    Scenario: It names version 3 or 4
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/cppa:ChannelProfile" is "http://www.entsog.eu/AS4-USAGE-PROFILE/v3/UserMessageChannel" or "http://www.entsog.eu/AS4-USAGE-PROFILE/v4/UserMessageChannel"

  @ECM-5.5-b @must @file
  Rule: There are two ebMS3Channels, with ids and transports of their own
    A document that delegates every exchange has no AS4 channel of its own (5.7).

    @sender @receiver
    Scenario: There are two, and they differ
      When the tester reads every CPP and CPA
      Then each "/*[cppa:ebMS3Channel or not(cppa:DelegationChannel)]" has exactly two "cppa:ebMS3Channel[@id][@transport]"
      And each "/*" has no "cppa:ebMS3Channel[@id=preceding-sibling::cppa:ebMS3Channel/@id or @transport=preceding-sibling::cppa:ebMS3Channel/@transport]"

  @ECM-5.5-c @must @file
  Rule: Each channel has an HTTP transport, and serves one direction

    @sender @receiver
    Scenario: One channel is for sending, and one for receiving
      When the tester reads every CPP and CPA
      Then each "//cppa:ebMS3Channel/@transport" is the id of a "cppa:HTTPTransport"
      And each "/*" has no "cppa:ebMS3Channel[@id=//cppa:ActionBinding[@sendOrReceive='send']/cppa:ChannelId and @id=//cppa:ActionBinding[@sendOrReceive='receive']/cppa:ChannelId]"

  @ECM-5.6-a @must @file
  Rule: There are two HTTPTransports

    @sender @receiver
    Scenario: There are two
      When the tester reads every CPP and CPA
      Then each "/*[cppa:ebMS3Channel or not(cppa:DelegationChannel)]" has exactly two "cppa:HTTPTransport"

  @ECM-5.6-b @must @file
  Rule: In a CPP, the transport for sending says from which addresses
    The text demands an Endpoint on the other transport "in a CPA", which is a slip for CPP. Its
    absence is a warning.

    @sender @receiver
    Scenario: The sending transport has a client address
      When the tester reads every CPP
      Then each transport to send on has a "cppa:ClientIPv4 | cppa:ClientIPv6"
      And each "/*[cppa:ebMS3Channel]" has a "cppa:HTTPTransport/cppa:ClientIPv4 | cppa:HTTPTransport/cppa:ClientIPv6"

    @sender @receiver @should
    Scenario: The receiving transport has an endpoint
      When the tester reads every CPP
      Then each transport to receive on has a "cppa:Endpoint"

  @ECM-5.6-c @must @file
  Rule: In a CPA, both transports have a client address and an endpoint

    @sender @receiver
    Scenario: Both have both
      When the tester reads every CPA
      Then each "//cppa:HTTPTransport" has a "cppa:ClientIPv4 | cppa:ClientIPv6"
      And each "//cppa:HTTPTransport" has a "cppa:Endpoint"

  @ECM-5.7-a @may @file
  Rule: Exchanges may be bound to a DelegationChannel, beside those on AS4 channels

    @sender @receiver
    Scenario: Each such channel names a provider
      When the tester reads every CPP and CPA
      And only documents that have a "//cppa:DelegationChannel" are kept
      Then each "//cppa:DelegationChannel" has a "cppa:PartyId | cppa:CounterPartyId"
