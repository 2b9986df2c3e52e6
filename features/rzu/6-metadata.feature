Feature: RzÜ 6 Metadata of a file
  The producer hands over the right part properties with the file. The product may pass them on,
  or derive them from the file.

  @RZU-6-a @must @wire
  Rule: BDEWDocumentType is the message type of the UNH segment

    @sender @capture
    Scenario Outline: The document type <type> is named
      Given a business message
      And its document type is "<type>"
      When the product sends it
      Then the part property "BDEWDocumentType" equals UNH 0065 of the file

      Examples:
        | type   |
        | MSCONS |
        | UTILMD |

  @RZU-6-b @must @wire
  Rule: BDEWDocumentNo is the interchange reference of the UNB segment

    @sender @capture
    Scenario: The reference of a file is named
      Given a business message
      When the product sends it
      Then the part property "BDEWDocumentNo" equals UNB 0020 of the file

  @RZU-6-c @must @wire
  Rule: Market processes leave out the fulfilment date and the subject party

    @sender @capture
    Scenario: A market process file has no property of a schedule
      Given a business message
      When the product sends it
      And only messages that have an "eb:Service" that contains "/services/MP" are examined
      Then there is no "eb:PartProperties/eb:Property[@name='BDEWFulfillmentDate']"
      And there is no "eb:PartProperties/eb:Property[@name='BDEWSubjectPartyID']"
      And there is no "eb:PartProperties/eb:Property[@name='BDEWSubjectPartyRole']"
