Feature: ECM 5.1 and 5.2 Documents and party information

  @ECM-5.1-a @must @file
  Rule: A CPP and a CPA each have an identifier, an activation date and an expiration date

    @sender @receiver
    Scenario: Each CPP has them
      When the tester reads every CPP
      Then each "/*" has exactly one "cppa:ProfileInfo/cppa:ProfileIdentifier[normalize-space()]"
      And each has an ActivationDate before its ExpirationDate

    @sender @receiver
    Scenario: Each CPA has them
      When the tester reads every CPA
      Then each "/*" has exactly one "cppa:AgreementInfo/cppa:AgreementIdentifier[normalize-space()]"
      And each has an ActivationDate before its ExpirationDate

  @ECM-5.1-b @may @file
  Rule: A CPP lists its counterparties by its allowed attribute

    @sender @receiver
    Scenario: The attribute leads to a list of parties
      When the tester reads every CPP
      And only documents that have a "/*/@allowed" are kept
      Then each "/*/@allowed" is the id of a "cppa:PartyIdList[cppa:PartyId]"

  @ECM-5.1-c @must @wire
  Rule: The AgreementRef of a message is the AgreementIdentifier of its CPA

    @receiver
    Scenario: A message that names the CPA is accepted
      Given a message
      And the message names the CPA that has the tester's certificates
      When the tester sends it
      Then the product acknowledges it

    @sender
    Scenario: The product's message names a CPA
      Given a message
      When the product sends it
      Then its AgreementRef is the identifier of a CPA between the two parties

  @ECM-5.2-a @must @file
  Rule: The PartyId is the party's EIC code
    The codes in ENTSOG's own samples have no valid check character, so a wrong one is a warning.

    @sender @receiver
    Scenario: Each party has a PartyId of that form
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo | /*/cppa:CounterPartyInfo" has a "cppa:PartyId"
      And each "/*/cppa:PartyInfo/cppa:PartyId | /*/cppa:CounterPartyInfo/cppa:PartyId" matches "[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]"

    @sender @receiver @should
    Scenario: Each code has its check character
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo/cppa:PartyId | /*/cppa:CounterPartyInfo/cppa:PartyId" ends in the check character of an EIC code

  @ECM-5.2-b @must @file
  Rule: The PartyId has the type of ENTSO-E

    @sender @receiver
    Scenario: Each PartyId has that type
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo/cppa:PartyId | /*/cppa:CounterPartyInfo/cppa:PartyId" has a "@type"
      And each "/*/cppa:PartyInfo/cppa:PartyId/@type | /*/cppa:CounterPartyInfo/cppa:PartyId/@type" is "http://www.entsoe.eu/eic-codes/eic-party-codes-x"

  @ECM-5.2-c @must @file
  Rule: The PartyName is the party's name
    That name is the one in the party list. Without a list, any name will do.

    @sender @receiver
    Scenario: Each party has its name
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo | /*/cppa:CounterPartyInfo" has a "cppa:PartyName[normalize-space()]"
      And each party has the name that the party list gives it, if there is one

  @ECM-5.2-d @must @file
  Rule: Signing and encryption certificates stand in a KeyInfo, with their full chain and the leaf first

    @sender @receiver
    Scenario: Each has its chain
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo | /*/cppa:CounterPartyInfo" has a "cppa:Certificate/ds:KeyInfo"
      And each "//cppa:Certificate[@id=//cppa:SigningCertificateRef/@certId or @id=//cppa:EncryptionCertificateRef/@certId]" holds a chain from its leaf to a root

  @ECM-5.2-e @must @file
  Rule: CertificateDefaults refers to a signing and to an encryption certificate

    @sender @receiver
    Scenario Outline: Each party's <reference> leads somewhere
      When the tester reads every CPP and CPA
      Then each "/*/cppa:PartyInfo | /*/cppa:CounterPartyInfo" has a "cppa:CertificateDefaults/cppa:<reference>/@certId"
      And each "//cppa:CertificateDefaults/cppa:<reference>/@certId" is the id of a "cppa:Certificate"

      Examples:
        | reference                |
        | SigningCertificateRef    |
        | EncryptionCertificateRef |

  @ECM-5.2-f @may @file
  Rule: A certificate that serves both purposes is defined once

    @sender @receiver
    Scenario: Both references lead to one definition
      When the tester reads every CPP and CPA
      And only documents that have a "//cppa:CertificateDefaults[cppa:SigningCertificateRef/@certId=cppa:EncryptionCertificateRef/@certId]" are kept
      Then each "//cppa:CertificateDefaults/cppa:SigningCertificateRef/@certId" is the id of a "cppa:Certificate"

  @ECM-5.2-g @must @file
  Rule: A CPP has one party, and a CPA has a counterparty too
    The rules on a party hold for the counterparty as well, each under its own id.

    @sender @receiver
    Scenario: A CPP has PartyInfo alone
      When the tester reads every CPP
      Then each "/*" has exactly one "cppa:PartyInfo"
      And each "/*" has no "cppa:CounterPartyInfo"

    @sender @receiver
    Scenario: A CPA has both
      When the tester reads every CPA
      Then each "/*" has exactly one "cppa:PartyInfo"
      And each "/*" has exactly one "cppa:CounterPartyInfo"
