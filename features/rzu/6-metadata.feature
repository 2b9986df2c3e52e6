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

    @sender @everything
    Scenario: The document type of every file is named
      When every business message that the product sent is examined
      Then the part property "BDEWDocumentType" equals UNH 0065 of the file

  @RZU-6-b @must @wire
  Rule: BDEWDocumentNo is the interchange reference of the UNB segment

    @sender @everything
    Scenario: The reference of every file is named
      When every business message that the product sent is examined
      Then the part property "BDEWDocumentNo" equals UNB 0020 of the file

  @RZU-6-c @must @wire
  Rule: Market processes leave out the fulfilment date and the subject party

    @sender @everything
    Scenario: No market process file has a property of a schedule
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that contains "/services/MP" are examined
      Then there is no "eb:PartProperties/eb:Property[@name='BDEWFulfillmentDate']"
      And there is no "eb:PartProperties/eb:Property[@name='BDEWSubjectPartyID']"
      And there is no "eb:PartProperties/eb:Property[@name='BDEWSubjectPartyRole']"
