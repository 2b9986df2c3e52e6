Feature: ECM 3.1 to 3.4 Parties and profiles
  Keeping these documents is voluntary. A rule does not apply where the target names none of the
  kind that it is about.

  @ECM-3.1-a @must @file
  Rule: A party has one name and one EIC code, and at least one contact, role and counterparty

    @sender @receiver
    Scenario: Each party of the list is complete
      When the tester reads the party list
      Then each row has a value in "name", "contacts", "roles" and "counterparties"
      And in each row, every word of "eic" and "counterparties" matches "[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]"
      And each row has exactly one "eic", which no other row has

  @ECM-3.1-b @must @file
  Rule: A contact has a type and a typed address, and a role is an Edig@s code
    The Edig@s code list was not at hand, so a role is judged by its form.

    @sender @receiver
    Scenario: Contacts and roles are well formed
      When the tester reads the party list
      Then each row names a type and addresses with types for every contact
      And in each row, every word of "roles" matches "[A-Z0-9]{2,3}"

  @ECM-3.2-a @must @file
  Rule: A profile has an identifier, a party, an environment, dates, a solution and a web endpoint
    CPPA3 has no element for the environment. It is read from a Description that begins with
    "Environment:", or from the party list. The solution is what the ChannelProfile names. A CPP
    without an Endpoint is a warning.

    @sender @receiver
    Scenario: Each CPP has a party, an identifier, a channel, dates and web endpoints
      When the tester reads every CPP
      Then each document has exactly one "cppa:PartyInfo/cppa:PartyId"
      And each document has exactly one "cppa:ProfileInfo/cppa:ProfileIdentifier" that is not empty
      And each document has a "cppa:ebMS3Channel/cppa:ChannelProfile | cppa:DelegationChannel"
      And each document is dated with an ActivationDate before its ExpirationDate
      And each "//cppa:Endpoint" matches "(?i)https?://[^\s/?#]+([/?#]\S*)?"

    @sender @receiver
    Scenario: Each CPP is for one environment
      When the tester reads every CPP
      Then no two statements of its environment differ

    @sender @receiver @should
    Scenario: Each CPP has an endpoint
      When the tester reads every CPP
      Then each document with an AS4 channel has a "cppa:HTTPTransport/cppa:Endpoint"

  @ECM-3.2-b @must @file
  Rule: The roles of a profile are among those of its party

    @sender @receiver
    Scenario: Each business role of a CPP is in the party list
      When the tester reads every CPP
      And the tester reads the party list
      Then each business role of its party is one that the list gives that party, or one of its customers

  @ECM-3.2-c @must @wire
  Rule: The name of the endpoint is in the DNS

    @sender @receiver
    Scenario: The product's endpoints resolve
      When the tester reads every CPP of the product
      Then the host of its Endpoint has an address

  @ECM-3.2-d @must @file
  Rule: A profile's certificates are valid for as long as the profile is

    @sender @receiver
    Scenario: Each certificate spans the dates of its CPP
      When the tester reads every CPP
      Then each certificate that it refers to is valid from its ActivationDate to its ExpirationDate

  @ECM-3.3-a @must @file
  Rule: Addresses of an IP version are given only if that version is supported
    CPPA3 says so in the attributes supportsIPv4 and supportsIPv6. One that is left out counts as
    true.

    @sender @receiver
    Scenario Outline: No transport without IPv<n> has such an address
      When the tester reads every CPP and CPA
      Then each transport whose "@supportsIPv<n>" is false has no "cppa:ClientIPv<n> | cppa:ServerIPv<n>"
      And each "//cppa:ClientIPv<n> | //cppa:ServerIPv<n>" is an IPv<n> address or range

      Examples:
        | n |
        | 4 |
        | 6 |

  @ECM-3.3-b @must @wire
  Rule: The A record of the endpoint lies in the declared server range

    @sender @receiver
    Scenario: The endpoint's name resolves into ServerIPv4
      When the tester reads every CPP of the product
      Then the host of its Endpoint has an IPv4 address within its "cppa:ServerIPv4"

  @ECM-3.3-c @must @wire
  Rule: The AAAA record of the endpoint lies in the declared server range

    @sender @receiver
    Scenario: The endpoint's name resolves into ServerIPv6
      When the tester reads every CPP of the product
      Then the host of its Endpoint has an IPv6 address within its "cppa:ServerIPv6"

  @ECM-3.3-d @must @file
  Rule: A set of network parameters has an identifier, and says of each IP version whether it is supported
    The set is an HTTPTransport. The samples of section 5.6 leave both attributes out, which counts
    as true.

    @sender @receiver
    Scenario: Each transport has an id, and supports at least one IP version
      When the tester reads every CPP and CPA
      Then each "//cppa:HTTPTransport" has an "@id" that is not empty
      And each "//cppa:HTTPTransport/@supportsIPv4" is "true", "false", "1" or "0"
      And each "//cppa:HTTPTransport/@supportsIPv6" is "true", "false", "1" or "0"
      And each document has no transport that supports neither IP version

  @ECM-3.4-a @must @file
  Rule: There is a chain for signing and one for encryption, and every chain runs from leaf to root

    @sender @receiver
    Scenario: Each party has certificate chains that run from leaf to root
      When the tester reads every CPP and CPA
      Then each party has a "cppa:Certificate"
      And each certificate for signing, encryption or TLS is a chain from its leaf to a root

  @ECM-3.4-b @should @file
  Rule: TLS client authentication is not used

    @sender @receiver
    Scenario: No transport asks for a TLS client certificate
      When the tester reads every CPP and CPA
      Then each "//cppa:HTTPTransport" has no ".//cppa:ClientCertificateRef"
      And each "//cppa:HTTPTransport" has no ".//cppa:ClientCertificateRequired" that is true
