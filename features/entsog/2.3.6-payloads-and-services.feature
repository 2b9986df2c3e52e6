Feature: ENTSOG 2.3.6 to 2.3.8 Payloads, tests and environments
  Edition 4.0 has the same rules as its sections 2.3.5 to 2.3.7.

  @ENTSOG-2.3.6-a @must @driver
  Rule: A message has one business document, which leads, and its annexes stay with it

    @receiver
    Scenario: A document with annexes is delivered as one
      Given a business message
      And it has an XML annex and two binary annexes
      When the tester sends it
      Then the product accepts it
      And it is delivered exactly once
      And the delivered payload is byte for byte the one that was submitted

    @sender
    Scenario: A document with annexes is sent as one
      Given a business message
      And it has an XML annex and two binary annexes
      When the product sends it
      Then the PartInfo elements name every submitted payload, in any order

    @sender @everything
    Scenario: Every business message names its document
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then there is an "eb:PayloadInfo/eb:PartInfo"

    @sender @should
    Scenario: The annexes keep their order, and the document its type
      Given a business message
      And it has an XML annex and two binary annexes
      When the product sends it
      Then the PartInfo elements name every submitted payload, in the order of submission
      And the MimeType of the first part, where present, is "application/xml" or "text/xml"

    @sender @everything @should
    Scenario: Every business document keeps its type
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      And only messages that have a single PartInfo are examined
      Then the MimeType of the first part, where present, is "application/xml" or "text/xml"

  @ENTSOG-2.3.6-b @should @wire
  Rule: EDIGASDocumentType repeats the type of the Edig@s document

    @sender @everything
    Scenario: EDIGASDocumentType is the document's type
      When every user message that the product sent is examined
      And only Edig@s messages are examined
      Then the Edig@s document has the part property "EDIGASDocumentType", with its own type

  @ENTSOG-2.3.6-c @must @wire
  Rule: No other payload has an EDIGASDocumentType

    @sender @everything
    Scenario: No test or update has an EDIGASDocumentType
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/service" or "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0" are examined
      Then there is no "eb:Property[@name='EDIGASDocumentType']"

    @sender
    Scenario: An annex has no EDIGASDocumentType
      Given a business message
      And it has an XML annex and two binary annexes
      When the product sends it
      Then only Edig@s documents have the part property "EDIGASDocumentType"

  @ENTSOG-2.3.6-d @should @wire
  Rule: A payload of 10 MB gets through
    The limit itself is advice to those who design documents. The size here is within it on every
    reading of a megabyte.

    @receiver
    Scenario: A large document is accepted
      Given large messages are allowed
      And a business message
      And its Edig@s document's size in bytes is "9999999"
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A large document is sent
      Given large messages are allowed
      And a business message
      And its Edig@s document's size in bytes is "9999999"
      When the product is asked to send it
      Then the message arrives
      And the payload is byte for byte the one that was submitted

  @ENTSOG-2.3.6-e @must @attest
  Rule: The parties and the document type, or else Service and Action, lead to exactly one schema

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.6-e
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.6-f @must @wire
  Rule: A certificate update carries one Agreement Update document
    The schema of ebCore Agreement Update was not at hand. A document is validated where the target
    names it as update_schema, and otherwise need only be well-formed XML. Whether its root fits the
    Action is not judged.

    @receiver
    Scenario: A request with its XML document is accepted
      Given a certificate update request
      And the control is the same, but its payload is "arbitrary bytes"
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: The product's answer, if one comes in time, is an Agreement Update document
      Given a certificate update request
      When the tester sends it, and waits for an answer that may take manual steps
      Then it carries one XML document, valid against any schema that the target names

    @sender
    Scenario: The submitted request travels as XML
      Given a certificate update request
      When the product sends it
      Then it carries one XML document

    @sender @everything
    Scenario: Every part of an update carries an XML document
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that is "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0" are examined
      Then it carries one XML document

    @sender @everything @should
    Scenario: Every part of an update says that it is XML
      When every user message that the product sent is examined
      And only messages that have an "eb:Service" that is "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0" are examined
      Then the MimeType of the first part, where present, is "application/xml" or "text/xml"

  @ENTSOG-2.3.6-g @must @attest
  Rule: The deployment is sized for its peak volume and its largest messages

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.6-g
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.6-h @should @attest
  Rule: Business documents are XML

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.6-h
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.6-i @should @attest
  Rule: Trends in traffic are watched, and the deployment is adjusted to them

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.3.6-i
      Then a named person has declared that the rule holds

  @ENTSOG-2.3.7-a @must @wire
  Rule: The test service works, in whatever environment

    @receiver
    Scenario: A test message is accepted
      Given a test message
      And the control is a business message
      When the tester sends it
      Then the product accepts it

    @receiver
    Scenario: A test message with any payload is accepted
      Given unusual messages are allowed
      And a test message
      And its payload is "arbitrary bytes"
      When the tester sends it
      Then the product accepts it

    @receiver @supplement
    Scenario: A test message is accepted under the successor agreement
      Given a test message
      And it is sent under the successor agreement
      When the tester sends it
      Then the product accepts it

    @sender
    Scenario: A test message can be sent
      Given a test message
      When the product is asked to send it
      Then the message arrives

  @ENTSOG-2.3.7-b @must @driver
  Rule: A test message reaches no business application

    @receiver
    Scenario: A test message is not delivered
      Given a test message
      When the tester sends it
      And it is accepted
      Then nothing is delivered

    @receiver @supplement
    Scenario: A test message under the successor agreement is not delivered
      Given a test message
      And it is sent under the successor agreement
      When the tester sends it
      And it is accepted
      Then nothing is delivered

  @ENTSOG-2.3.8-a @should @wire
  Rule: A message that is meant for another environment is refused
    The refusal counts only for an agreement that another environment really has: one that the
    operator names, or whose CPA the product exports.

    @receiver
    Scenario: The agreement of another environment is not served here
      Given a message
      And it names the agreement of another environment
      When the tester sends it
      Then the product refuses it
      And nothing is delivered, as far as a driver can tell
      And that agreement is known to exist
