Feature: ebMS 5.1 Packaging

  @EBMS-5.1.1-a @must @wire
  Rule: A message may be plain SOAP or a multipart whose type is that of its root part

    @receiver
    Scenario Outline: A multipart that <trait> is accepted
      Given a message
      And it <trait>
      When the tester sends it
      Then the product accepts it

      Examples:
        | trait                                      |
        | has no start parameter                     |
        | has a charset on its multipart header      |
        | has a line break before its first boundary |

    @sender @not-bdew
    Scenario Outline: A receipt that is <form> is accepted
      Given a message
      And the tester answers the first attempt with a receipt
      And in that answer, it is <form>
      When the product sends it
      Then the product takes it as a success

      Examples:
        | form                                |
        | plain SOAP                          |
        | a multipart with the envelope alone |

    @receiver @sender @everything
    Scenario: Every message is packaged properly
      When every message that the product sent is examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part

  @EBMS-5.1.2.1-a @must @wire
  Rule: A MIME header that is not known is passed over

    @receiver
    Scenario: Every part has an unknown header
      Given a message
      And it has the MIME header "X-As4cert-Unknown: pass over this"
      When the tester sends it
      Then the product accepts it

  @EBMS-5.1.3-a @must @wire
  Rule: The envelope holds its Header, and then its Body

    @receiver @sender @everything
    Scenario: Every envelope is complete and in order
      When every message that the product sent is examined
      Then the content of the envelope is "Header, Body"

  @EBMS-5.1.4-a @must @wire
  Rule: The envelope has the media type of its SOAP version, and a true charset
    Without a multipart, the HTTP Content-Type is that of the envelope.

    @receiver @sender @everything
    Scenario: Every envelope is labelled as what it is
      When every message that the product sent is examined
      Then each pair of values that occurs is one of:
        | namespace of the envelope                 | media type of the envelope |
        | http://www.w3.org/2003/05/soap-envelope   | application/soap+xml       |
        | http://schemas.xmlsoap.org/soap/envelope/ | text/xml                   |
      And there is no charset that contradicts the envelope

  @EBMS-5.1.5-a @must @wire
  Rule: PayloadInfo names every payload
    A further attachment that is no payload is only advised against.

    @sender @everything
    Scenario: Every business message names its payload
      When every business message that the product sent is examined
      Then there is an "eb:PayloadInfo/eb:PartInfo"

    @sender @everything
    Scenario: Nothing is in the body that is no payload
      When every user message that the product sent is examined
      Then there is no content of the SOAP body that no PartInfo names

    @sender @everything @should
    Scenario: Nothing is attached that is no payload
      When every user message that the product sent is examined
      Then there is no attachment that no PartInfo names
