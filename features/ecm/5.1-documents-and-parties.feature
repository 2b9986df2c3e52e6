Feature: ECM 5.1 and 5.2 Documents and party information
  A party is the PartyInfo of a document, or its CounterPartyInfo.

  @ECM-5.1-a @must @file
  Rule: A CPP and a CPA each have an identifier, an activation date and an expiration date

    @sender @receiver
    Scenario: Each CPP has an identifier and two dates
      When the tester reads every CPP
      Then each document has exactly one "cppa:ProfileInfo/cppa:ProfileIdentifier" that is not empty
      And each document is dated with an ActivationDate before its ExpirationDate

    @sender @receiver
    Scenario: Each CPA has an identifier and two dates
      When the tester reads every CPA
      Then each document has exactly one "cppa:AgreementInfo/cppa:AgreementIdentifier" that is not empty
      And each document is dated with an ActivationDate before its ExpirationDate

  @ECM-5.1-b @may @file
  Rule: A CPP lists its counterparties by its allowed attribute

    @sender @receiver
    Scenario: The allowed attribute leads to a list of parties
      When the tester reads every CPP that has an "@allowed"
      Then each "/*/@allowed" is the id of a "cppa:PartyIdList[cppa:PartyId]"

  @ECM-5.1-c @must @wire
  Rule: The AgreementRef of a message is the AgreementIdentifier of its CPA

    @receiver
    Scenario: A message that names the CPA is accepted
      Given a message
      And the message names the CPA that has the tester's certificates
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: The product's message names a CPA
      Given a message
      When the product sends it
      Then its AgreementRef is the identifier of a CPA between the two parties

  @ECM-5.2-a @must @file
  Rule: The PartyId is the party's EIC code
    The codes in ENTSOG's own samples have no valid check character, so a wrong one is a warning.

    @sender @receiver
    Scenario: Each party has a PartyId in the form of an EIC code
      When the tester reads every CPP and CPA
      Then each party has a "cppa:PartyId"
      And each party's "cppa:PartyId" matches "[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]"

    @sender @receiver @should
    Scenario: Each EIC code has its check character
      When the tester reads every CPP and CPA
      Then each party's "cppa:PartyId" is right in its check character, if it is an EIC code

  @ECM-5.2-b @must @file
  Rule: The PartyId has the type of ENTSO-E

    @sender @receiver
    Scenario: Each PartyId has the type of ENTSO-E
      When the tester reads every CPP and CPA
      Then each party's "cppa:PartyId" has a "@type"
      And each party's "cppa:PartyId/@type" is "http://www.entsoe.eu/eic-codes/eic-party-codes-x"

  @ECM-5.2-c @must @file
  Rule: The PartyName is the party's name
    That name is the one in the party list. Without a list, any name will do.

    @sender @receiver
    Scenario: Each party has its name
      When the tester reads every CPP and CPA
      Then each party has a "cppa:PartyName" that is not empty
      And each party has the name that the party list gives it, if there is one

  @ECM-5.2-d @must @file
  Rule: Signing and encryption certificates stand in a KeyInfo, with their full chain and the leaf first

    @sender @receiver
    Scenario: Each signing and encryption certificate has its full chain
      When the tester reads every CPP and CPA
      Then each party has a "cppa:Certificate/ds:KeyInfo"
      And each certificate for signing or encryption is a chain from its leaf to a root

  @ECM-5.2-e @must @file
  Rule: CertificateDefaults refers to a signing and to an encryption certificate

    @sender @receiver
    Scenario Outline: Each party's <reference> leads to a certificate
      When the tester reads every CPP and CPA
      Then each party has a "cppa:CertificateDefaults/cppa:<reference>/@certId"
      And each "//cppa:CertificateDefaults/cppa:<reference>/@certId" is the id of a "cppa:Certificate"

      Examples:
        | reference                |
        | SigningCertificateRef    |
        | EncryptionCertificateRef |

  @ECM-5.2-f @may @file
  Rule: A certificate that serves both purposes is defined once

    @sender @receiver
    Scenario: The signing and encryption references lead to one certificate
      When the tester reads every CPP and CPA that has a certificate for both signing and encryption
      Then each "//cppa:CertificateDefaults/cppa:SigningCertificateRef/@certId" is the id of a "cppa:Certificate"

  @ECM-5.2-g @must @file
  Rule: A CPP has one party, and a CPA has a counterparty too
    The rules on a party hold for the counterparty as well, each under its own id.

    @sender @receiver
    Scenario: A CPP has PartyInfo alone
      When the tester reads every CPP
      Then each document has exactly one "cppa:PartyInfo"
      And each document has no "cppa:CounterPartyInfo"

    @sender @receiver
    Scenario: A CPA has PartyInfo and CounterPartyInfo
      When the tester reads every CPA
      Then each document has exactly one "cppa:PartyInfo"
      And each document has exactly one "cppa:CounterPartyInfo"
