Feature: ENTSOG 2.2.6.1 and 2.3.4.2 Transport layer

  @ENTSOG-2.2.6.1-a @must @wire
  Rule: TLS 1.2 is supported, and the server is authenticated
    Server authentication is required, and a certificate that is out of its dates authenticates
    nobody. The profile does not speak of key usage here, so overlooking that is a warning.

    @receiver
    Scenario: The server speaks TLS 1.2, and shows a certificate for its address
      When the tester scans the product's TLS server
      Then it supports "TLS 1.2"
      And it presents a current certificate that names its host

    @sender
    Scenario: The sender gets by with TLS 1.2
      Given a message
      And the tester's server accepts only versions "TLS 1.2"
      When the product is asked to send it
      Then the message arrives

    @sender
    Scenario: The sender refuses a server that nobody vouches for
      Given a message
      And the tester's server has a certificate of an unknown CA
      When the product is asked to send it
      Then the product breaks off without sending it

    @sender
    Scenario Outline: The sender refuses a certificate that <fault>
      Given the product trusts any server certificate of the test CA
      And a message
      And the tester's server presents a certificate that <fault>
      When the product is asked to send it
      Then the product breaks off without sending it

      Examples:
        | fault                     |
        | names another host        |
        | has expired               |
        | is not yet valid          |
        | has a forged CA signature |

    @sender @should
    Scenario: The sender refuses a certificate that is not meant for TLS
      Given the product trusts any server certificate of the test CA
      And a message
      And the tester's server presents a certificate that has the wrong key usage
      When the product is asked to send it
      Then the product breaks off without sending it

  @ENTSOG-2.3.4.2-a @must @wire
  Rule: A separate component that ends TLS is held to the same versions
    From outside it cannot be told from the MSH, so whatever speaks TLS is judged. Suites are
    advice, under their own rules.

    @receiver
    Scenario: What answers at the product's address has TLS 1.2 and no SSL
      When the tester scans the product's TLS server
      Then it supports "TLS 1.2"
      And it supports none of "SSL 2" or "SSL 3"

    @receiver @edition-4.0
    Scenario: What answers at the product's address has no TLS 1.0 or 1.1
      When the tester scans the product's TLS server
      Then it supports none of "TLS 1.0" or "TLS 1.1"

    @sender
    Scenario: What calls the tester offers TLS 1.2 and no SSL
      When the tester records the product's TLS hello
      Then it supports "TLS 1.2"
      And it supports none of "SSL 2" or "SSL 3"

  @ENTSOG-2.3.4.2-b @should @wire
  Rule: A client needs no TLS certificate

    @receiver
    Scenario: A client without a certificate gets in
      Given a message
      And it is sent without a TLS certificate
      When the tester sends it
      Then the product accepts it
