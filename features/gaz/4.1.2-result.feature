Feature: GAZ-SYSTEM 4.1.2 The result
  A server that refuses ALRM_COR, which the printed schema lacks, is judged on the other data types.
  A name without a prefix is that of an element in the message's XML document.

  @GAZ-4.1.2-a @must @wire
  Rule: The result is a valid measurementDataResponse, with that Content-ID
    The printed schema is broken, so ours is written from it and from the tables. Its namespace is
    in lower case, and what the tables require is required.

    @server
    Scenario: A request is answered with a valid result
      Given a measurement request
      When the tester sends it and gets its data
      Then the Content-ID of its document is "measurementDataResponse"
      And its document is a valid "measurementDataResponse" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

    @server @everything
    Scenario: Every result is valid
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then the Content-ID of its document is "measurementDataResponse"
      And its document is a valid "measurementDataResponse" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

    @server @everything
    Scenario: Every ERR result is valid
      When every refusal that the product sent is examined, if there is any
      Then the Content-ID of its document is "measurementDataResponse"
      And its document is a valid "measurementDataResponse" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

  @GAZ-4.1.2-b @must @wire
  Rule: resultCode is OK, with dataFiles, or ERR and four digits
    ERR0000 is in the table and not in the printed schema, and is legal. A client must cope with
    both kinds of result.

    @client
    Scenario Outline: The client understands an ERR result by <pattern>, which has no dataFiles
      Given a measurement request
      And its pattern is "<pattern>"
      And the tester answers with the result code "ERR0002"
      When the product sends it
      Then the client passes that result code on to its application

      Examples:
        | pattern  |
        | sync     |
        | pushPull |

    @server
    Scenario: Data come with OK and dataFiles
      Given a measurement request
      When the tester sends it and gets its data
      Then "result/resultCode" is "OK"
      And there is exactly one "dataFiles"

    @server @everything
    Scenario: All data come with OK and dataFiles
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then "result/resultCode" is "OK"
      And there is exactly one "dataFiles"

    @server @everything
    Scenario: Every refusal has an ERR code and no file
      When every refusal that the product sent is examined, if there is any
      Then "result/resultCode" matches "ERR[0-9]{4}"
      And there is no "dataFile"

  @GAZ-4.1.2-c @must @wire
  Rule: href names an attached file, and the numbers beside it are true of that file
    href may come with or without "cid:". fileSize is that of the file before compression. Blank
    lines are no entries.

    @server @everything
    Scenario: The sizes and counts in the metadata of every result are true
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then each href names an attached file, whose size in bytes is fileSize
      And noOfFiles counts the files, and fileNo numbers them from 0
      And the data begin at firstEntryLine, and noOfEntries counts their rows

  @GAZ-4.1.2-d @must @wire
  Rule: Each dataField gives its column, name and type, and column 0 is _KEY of type STRING
    The column is the number with which href ends.

    @server @everything
    Scenario: The fields of every result are described
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then there is a "dataField"
      And each "dataField" has a "@href", "name" and "type"
      And "dataField/type" is "INT", "STRING", "NUM" or "DATE"
      And each field has a column of its own, and column 0 is "_KEY" of type "STRING"

  @GAZ-4.1.2-e @must @wire
  Rule: The metadata gives the data type, the range and the ids; a list of fields in the request is kept to
    The range and the ids are those of the file, and may be fewer than were asked for.

    @server @everything
    Scenario: The metadata of every result gives the type and the range
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then the data type in its metadata is "the one that was asked for"
      And each "dataFile" has a "dateFrom" and "dateTo"
      And the range of its "dataFile" runs forward, and meets the one that was asked for

    @server @everything
    Scenario Outline: The metadata of every result with <family> data names its <id>s
      When every result that the product sent is examined
      And only answers to a sound request are examined
      And only messages that have a "dataFile/dataType" that contains "<family>" are examined
      Then its "dataFile" names ids that were asked for as "<id>", and no others

      Examples:
        | family | id          |
        | ARCH   | deviceId    |
        | ALRM   | deviceId    |
        | AKDG   | deviceSetId |

    @server
    Scenario: Only the listed fields are returned
      Given a measurement request
      And it lists the fields that the target names
      When the tester sends it and gets its data
      Then besides "_KEY", the metadata and the file have exactly the fields asked for

  @GAZ-4.1.2-f @must @wire
  Rule: An OK result has one dataFile, number 0 of 1, whose data begin in line 0 or 1

    @server @everything
    Scenario: Every result has one file
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then there is exactly one "dataFile"
      And "dataFile/@fileNo" is "0"
      And "dataFile/@noOfFiles" is "1"
      And "dataFile/@firstEntryLine" is "0" or "1"

  @GAZ-4.1.2-g @must @wire
  Rule: The data file is CSV in the client's encoding and format, and its Content-ID is its name
    The target states the encoding and the separator. The server chooses the name, so the
    Content-ID is compared only with a Content-Disposition header, if there is one.

    @server @everything
    Scenario: Every data file is as configured
      When every result that the product sent is examined
      And only answers to a sound request are examined
      Then the Content-ID of its data file is "its file name"
      And its data file is in the encoding that is configured for the data type
      And its data file is CSV with the separator that is configured for the data type
