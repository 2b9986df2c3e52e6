Feature: ENTSOG 2.2.3 Packaging

  @ENTSOG-2.2.3-a @should @wire
  Rule: The SOAP envelope is in UTF-8

    @sender @receiver @everything
    Scenario: The envelope of every message is UTF-8
      When every message that the product sent is examined
      Then the envelope is in "UTF-8"

  @ENTSOG-2.2.3-b @must @wire
  Rule: A UTF-8 envelope may begin with a byte order mark

    @receiver
    Scenario: A message with a byte order mark is accepted
      Given a message
      And it starts with a byte order mark
      When the tester sends it
      Then the product accepts it

  @ENTSOG-2.2.3.1-a @must @driver
  Rule: The producer chooses the AgreementRef of each message

    @sender
    Scenario Outline: The producer chooses the <which> agreement
      Given a message
      And it is sent under the <which> agreement
      When the product is asked to send it
      Then its AgreementRef is the one that the producer chose

      Examples:
        | which     |
        | first     |
        | successor |

    @sender @everything
    Scenario: Every message goes under the agreement that was chosen for it
      When every user message that the product sent is examined
      Then its AgreementRef is the one that the producer chose

  @ENTSOG-2.2.3.1-b @must @wire
  Rule: The AgreementRef helps to select the P-Mode, and needs no pmode attribute

    @receiver
    Scenario: A message without a pmode attribute is accepted
      Given a message
      And it has no pmode attribute
      And the control is the same, but its pmode attribute is "as4cert"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A message under an unknown agreement is refused
      Given a message
      And its AgreementRef is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

    @receiver @supplement
    Scenario Outline: A <kind> under an unknown agreement is refused
      Given a <kind>
      And its AgreementRef is "https://example.com/as4/unknown"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            |
        | test message                    |
        | certificate update request      |
        | default service message         |
        | certificate update confirmation |
        | certificate rejection message   |

  @ENTSOG-2.2.3.1-c @must @wire
  Rule: MessageProperties can be sent and received
    A type on a property comes from an erratum to the ebMS schema, so its refusal is a warning.

    @receiver
    Scenario: A message with a property is accepted
      Given a message
      And it has the message property "as4certNote=one"
      When the tester sends it
      Then the product accepts it

    @receiver @should
    Scenario: Message and part properties are accepted with and without a type
      Given a message
      And it has the message property "as4certNote=one"
      And it has the message property "as4certTyped=two"
      And it has the part property "as4certNote=one; as4certTyped=two"
      And it gives a type to the property "as4certTyped"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A submitted property is sent
      Given a message
      And it has the message property "as4certNote=one"
      When the product sends it
      Then "eb:MessageProperties/eb:Property[@name='as4certNote']" is "one"

  @ENTSOG-2.2.3.1-d @must @attest
  Rule: Every General and BusinessInfo parameter of a P-Mode can be configured

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.3.1-d
      Then a named person has declared that the rule holds

  @ENTSOG-2.2.3.2-a @must @wire
  Rule: Payloads are MIME parts, and the SOAP body is empty
    The section is about payloads, so content in the body of a receipt is a warning.

    @sender @everything
    Scenario: The SOAP body is empty, and no PartInfo points into it
      When every user message that the product sent is examined
      Then there is no element in the SOAP body
      And there is no PartInfo that points into the envelope

    @receiver @everything @should
    Scenario: The SOAP body of a receipt is empty too
      When every receipt that the product sent is examined
      Then there is no element in the SOAP body

  @ENTSOG-2.2.3.2-b @must @wire
  Rule: No payload lies outside the message

    @sender @everything
    Scenario: No payload is referred to by a hyperlink
      When every user message that the product sent is examined
      Then "eb:PartInfo/@href", where present, matches "(?i:cid:|#).*"

    @receiver
    Scenario: A message with a hyperlink for a payload is refused
      Given a message
      And it has a further PartInfo with the href "https://payload.invalid/annex.xml"
      When the tester sends it
      Then the product refuses it

    @receiver @should
    Scenario Outline: A <kind> with a hyperlink for a payload is refused
      Given a <kind>
      And it has a further PartInfo with the href "https://payload.invalid/annex.xml"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                       |
        | test message               |
        | certificate update request |

  @ENTSOG-2.2.3.3-b @should @wire
  Rule: A compressed part that is badly described is refused
    The profile does not spell this out. The European Commission's test assertions 26 and 29 prefer
    it. A test message is not delivered, and so need not be unpacked.

    @receiver
    Scenario Outline: A message that <fault> is refused
      Given a message
      And it <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                                      |
        | lacks the part property "MimeType"         |
        | has the part property "CharacterSet=!utf*" |

    @receiver @should
    Scenario Outline: A <kind> is refused too when <fault>
      Given a <kind>
      And <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            | fault                                              |
        | test message                    | it lacks the part property "MimeType"              |
        | certificate update request      | it lacks the part property "MimeType"              |
        | certificate update request      | it has a payload that is marked as gzip and is not |
        | default service message         | it lacks the part property "MimeType"              |
        | default service message         | it has a payload that is marked as gzip and is not |
        | certificate update confirmation | it lacks the part property "MimeType"              |
        | certificate update confirmation | it has a payload that is marked as gzip and is not |
        | certificate rejection message   | it lacks the part property "MimeType"              |
        | certificate rejection message   | it has a payload that is marked as gzip and is not |

  @ENTSOG-2.2.3.3-c @must @wire
  Rule: Compression comes before signing and encryption, and a receiver takes no other order

    @receiver
    Scenario Outline: A payload that was <state> before it was compressed is refused
      Given a message
      And it is compressed only after it is "<state>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | state     |
        | signed    |
        | encrypted |

  @ENTSOG-2.2.3.3-d @should @wire
  Rule: The CharacterSet of a compressed document is the one that it is written in
    From AS4 3.1, as the European Commission's test assertions 27 and 28 read it.

    @sender
    Scenario Outline: A document in <encoding> has that CharacterSet
      Given a business message
      And its Edig@s document's encoding is "<encoding>"
      When the product sends it
      And only messages that have an "eb:Property[@name='CharacterSet']" are examined
      Then "eb:Property[@name='CharacterSet']" matches "(?i)<encoding>"

      Examples:
        | encoding |
        | UTF-8    |
        | UTF-16   |
