Feature: GAZ-SYSTEM 4.1.1 The request
  A name without a prefix is that of an element in the message's XML document.

  @GAZ-4.1.1-a @must @wire
  Rule: The request is a valid measurementDataRequest, with that Content-ID
    The printed schema is broken, so ours is written from it and from the tables. Its namespace is
    in lower case, and what the tables require is required.
    The text does not say what becomes of a request that breaks this, so a server that serves one
    gets a warning.

    @client @everything
    Scenario: Every request of the client is valid
      When every measurement request that the product sent is examined
      Then the Content-ID of its document is "measurementDataRequest"
      And its document is a valid "measurementDataRequest" in the namespace "http://gaz-system.pl/MeasurementAPI/query/1.0"

    @server
    Scenario: The server serves a valid request
      Given a measurement request
      When the tester sends it
      Then the product accepts it

    @server
    Scenario: The server serves a valid request that is written with a prefix
      Given a measurement request
      And it has an XML part with a namespace prefix
      When the tester sends it
      Then the product accepts it

    @server @should
    Scenario Outline: The server refuses a request that has an XML part <fault>
      Given a measurement request
      And it has an XML part <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                              |
        | that sets "dataType=ARCH_ALL"      |
        | with the further element "comment" |

  @GAZ-4.1.1-b @must @wire
  Rule: A request for archives or alarms names devices, and one for aggregates names device sets
    ALRM_COR is in the tables and not in the printed schema: a client may ask for it, and a server
    that refuses it gets a warning.
    The text does not say what becomes of a request that breaks this, so a server that serves one
    gets a warning.

    @client
    Scenario Outline: The client names the right ids for <type>
      Given a measurement request
      And it asks for "<type>"
      When the product sends it
      And its request turns out to be for "<type>"
      Then there is a "<id>s/<id>"

      Examples:
        | type          | id          |
        | ARCH_COR      | deviceId    |
        | ARCH_SRC      | deviceId    |
        | ALRM_COR      | deviceId    |
        | ALRM_SRC      | deviceId    |
        | AKDG_COR_HOUR | deviceSetId |
        | AKDG_COR_ORP  | deviceSetId |

    @server
    Scenario Outline: The server serves <type> by <id>
      Given a measurement request
      And it asks for "<type>"
      When the tester sends it
      Then the product accepts it

      Examples:
        | type          | id          |
        | ARCH_COR      | deviceId    |
        | ARCH_SRC      | deviceId    |
        | ALRM_SRC      | deviceId    |
        | AKDG_COR_HOUR | deviceSetId |
        | AKDG_COR_ORP  | deviceSetId |

    @server @should
    Scenario: The server serves ALRM_COR by deviceId
      Given a measurement request
      And it asks for "ALRM_COR"
      When the tester sends it
      Then the product accepts it

    @server @should
    Scenario Outline: The server refuses <type> without <id>s
      Given a measurement request
      And it asks for "<type>"
      And it has an XML part without "<id>s"
      When the tester sends it
      Then the product refuses it

      Examples:
        | type          | id          |
        | ARCH_COR      | deviceId    |
        | AKDG_COR_HOUR | deviceSetId |

    @client @everything
    Scenario Outline: Every request for <family> data names a <id>
      When every measurement request that the product sent is examined
      And only messages that have a "dataType" that contains "<family>" are examined
      Then there is a "<id>s/<id>"

      Examples:
        | family | id          |
        | ARCH   | deviceId    |
        | ALRM   | deviceId    |
        | AKDG   | deviceSetId |

  @GAZ-4.1.1-c @must @wire
  Rule: A request has dataType, dateFrom and dateTo, and a name in each dataField
    The text does not say what becomes of a request that breaks this, so a server that serves one
    gets a warning.

    @client @everything
    Scenario: Every request gives the type and the range
      When every measurement request that the product sent is examined
      Then there is exactly one "dataType"
      And there is exactly one "dateFrom"
      And there is exactly one "dateTo"

    @client
    Scenario: The client names each field
      Given a measurement request
      And it lists the fields that the target names
      When the product sends it
      Then each "dataField" has a "name"

    @server
    Scenario: The server needs nothing but the type, the ids and the range
      Given a measurement request
      When the tester sends it
      Then the product accepts it

    @server
    Scenario: The server serves fields that are given by name alone
      Given a measurement request
      And it lists the fields that the target names
      When the tester sends it
      Then the product accepts it

    @server @should
    Scenario Outline: The server refuses a request without <element>
      Given a measurement request
      And it has an XML part without "<element>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | element  |
        | dataType |
        | dateFrom |
        | dateTo   |
