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
