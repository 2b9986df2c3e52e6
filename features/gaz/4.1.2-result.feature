Feature: GAZ-SYSTEM 4.1.2 The result
  A server that refuses ALRM_COR, which the printed schema lacks, is judged on the other data types.
  A name without a prefix is that of an element in the message's XML document.

  @GAZ-4.1.2-a @must @wire
  Rule: The result is a valid measurementDataResponse, with that Content-ID
    The printed schema is broken, so ours is written from it and from the tables. Its namespace is
    in lower case, and what the tables require is required.

    @server
    Scenario Outline: The result for <type> is valid
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then the Content-ID of its document is "measurementDataResponse"
      And its document is a valid "measurementDataResponse" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

      Examples:
        | type          |
        | ARCH_COR      |
        | ARCH_SRC      |
        | ALRM_COR      |
        | ALRM_SRC      |
        | AKDG_COR_HOUR |
        | AKDG_COR_ORP  |

    @server
    Scenario: An ERR result is valid
      Given a measurement request
      And it also names an id that the client may not see
      When the tester sends it and gets an ERR result
      Then the Content-ID of its document is "measurementDataResponse"
      And its document is a valid "measurementDataResponse" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

  @GAZ-4.1.2-b @must @wire
  Rule: resultCode is OK, with dataFiles, or ERR and four digits
    ERR0000 is in the table and not in the printed schema, and is legal. A client must cope with
    both kinds of result.

    @client
    Scenario: The client understands an ERR result, which has no dataFiles
      Given a measurement request
      And the tester answers with the result code "ERR0002"
      When the product sends it
      Then the client passes that result code on to its application

    @server
    Scenario: Data come with OK and dataFiles
      Given a measurement request
      When the tester sends it and gets its data
      Then "result/resultCode" is "OK"
      And there is exactly one "dataFiles"

    @server
    Scenario: A refusal has an ERR code and no file
      Given a measurement request
      And it also names an id that the client may not see
      When the tester sends it and gets an ERR result
      Then "result/resultCode" matches "ERR[0-9]{4}"
      And there is no "dataFile"

  @GAZ-4.1.2-c @must @wire
  Rule: href names an attached file, and the numbers beside it are true of that file
    href may come with or without "cid:". fileSize is that of the file before compression. Blank
    lines are no entries.

    @server
    Scenario Outline: The sizes and counts in the metadata for <type> are true
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then each href names an attached file, whose size in bytes is fileSize
      And noOfFiles counts the files, and fileNo numbers them from 0
      And the data begin at firstEntryLine, and noOfEntries counts their rows

      Examples:
        | type          |
        | ARCH_COR      |
        | ARCH_SRC      |
        | ALRM_COR      |
        | ALRM_SRC      |
        | AKDG_COR_HOUR |
        | AKDG_COR_ORP  |

  @GAZ-4.1.2-d @must @wire
  Rule: Each dataField gives its column, name and type, and column 0 is _KEY of type STRING
    The column is the number with which href ends.

    @server
    Scenario Outline: The fields of <type> are described
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then there is a "dataField"
      And each "dataField" has a "@href", "name" and "type"
      And "dataField/type" is "INT", "STRING", "NUM" or "DATE"
      And each field has a column of its own, and column 0 is "_KEY" of type "STRING"

      Examples:
        | type          |
        | ARCH_COR      |
        | ARCH_SRC      |
        | ALRM_COR      |
        | ALRM_SRC      |
        | AKDG_COR_HOUR |
        | AKDG_COR_ORP  |

  @GAZ-4.1.2-e @must @wire
  Rule: The metadata gives the data type, the range and the ids; a list of fields in the request is kept to
    The range and the ids are those of the file, and may be fewer than were asked for.

    @server
    Scenario Outline: The metadata for <type> says what the file holds
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then "dataFile/dataType" is "<type>"
      And each "dataFile" has a "dateFrom" and "dateTo"
      And the range of its "dataFile" runs forward, and meets the one that was asked for
      And its "dataFile" names ids that were asked for as "<id>", and no others

      Examples:
        | type          | id          |
        | ARCH_COR      | deviceId    |
        | ARCH_SRC      | deviceId    |
        | ALRM_COR      | deviceId    |
        | ALRM_SRC      | deviceId    |
        | AKDG_COR_HOUR | deviceSetId |
        | AKDG_COR_ORP  | deviceSetId |

    @server
    Scenario: Only the listed fields are returned
      Given a measurement request
      And it lists the fields that the target names
      When the tester sends it and gets its data
      Then besides "_KEY", the metadata and the file have exactly the fields asked for

  @GAZ-4.1.2-f @must @wire
  Rule: An OK result has one dataFile, number 0 of 1, whose data begin in line 0 or 1

    @server
    Scenario Outline: The result for <type> has one file
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then there is exactly one "dataFile"
      And "dataFile/@fileNo" is "0"
      And "dataFile/@noOfFiles" is "1"
      And "dataFile/@firstEntryLine" is "0" or "1"

      Examples:
        | type          |
        | ARCH_COR      |
        | ARCH_SRC      |
        | ALRM_COR      |
        | ALRM_SRC      |
        | AKDG_COR_HOUR |
        | AKDG_COR_ORP  |

  @GAZ-4.1.2-g @must @wire
  Rule: The data file is CSV in the client's encoding and format, and its Content-ID is its name
    The target states the encoding and the separator. The server chooses the name, so the
    Content-ID is compared only with a Content-Disposition header, if there is one.

    @server
    Scenario Outline: The file for <type> is as configured
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it and gets its data
      Then the Content-ID of its data file is "its file name"
      And its data file is in the encoding that is configured for the data type
      And its data file is CSV with the separator that is configured for the data type

      Examples:
        | type          |
        | ARCH_COR      |
        | ARCH_SRC      |
        | ALRM_COR      |
        | ALRM_SRC      |
        | AKDG_COR_HOUR |
        | AKDG_COR_ORP  |
