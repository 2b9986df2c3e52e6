Feature: BSI 4.1 TLS in general

  @BSI-4.1-a @must @wire
  Rule: Each end of TLS has an SM-PKI certificate for ECDSA on brainpoolP256r1

    @receiver
    Scenario: The server's certificates are on brainpoolP256r1, from a sub-CA
      When the tester takes the TLS certificates of the product's server, for each kind of key
      Then in each certificate, the curve is "brainpoolP256r1"
      And each certificate is valid, and was issued by a sub-CA of a trust anchor

    @sender
    Scenario: The client's certificate is on brainpoolP256r1, from a sub-CA
      When the tester takes the TLS certificate of the sending product
      Then in each certificate, the curve is "brainpoolP256r1"
      And each certificate is valid, and was issued by a sub-CA of a trust anchor

    @receiver @sender @everything
    Scenario: Every connection has a certificate for signatures on brainpoolP256r1
      When every message that the product sent is examined
      And the tester takes the TLS certificate of those messages
      Then in each certificate, the curve is "brainpoolP256r1"
      And in each certificate, some key usage is "digitalSignature" or "unrestricted"
      And each certificate is valid, and was issued by a sub-CA of a trust anchor

  @BSI-4.1-b @must @wire
  Rule: There is no way down from TLS 1.2

    @receiver
    Scenario: The server refuses every version before TLS 1.2
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

    @sender
    Scenario Outline: The client does not settle for <version>
      Given a message
      And the tester's server accepts only versions "<version>"
      When the product is asked to send it
      Then the product breaks off without sending it

      Examples:
        | version |
        | TLS 1.0 |
        | TLS 1.1 |

  @BSI-4.1-c @should @wire
  Rule: TLS 1.3 is available

    @receiver
    Scenario: The server speaks TLS 1.3
      When the tester scans the product's TLS server
      Then it supports "TLS 1.3"

    @sender
    Scenario: The client speaks TLS 1.3
      Given a message
      And the tester's server accepts only versions "TLS 1.3"
      When the tester records the product's TLS hello
      Then it supports "TLS 1.3"
      When the product is asked to send it
      Then the message arrives

  @BSI-4.1-d @must @attest
  Rule: No TLS session, resumed or not, outlasts 48 hours
    The sentence is worded for the WAN only, so a declaration that it does not hold is a warning.

    @sender @receiver @should
    Scenario: Declaration for BSI-4.1-d
      Then a named person has declared that the rule holds

  @BSI-4.1-e @must @wire
  Rule: A session cannot be renegotiated

    @receiver
    Scenario: The server refuses to renegotiate
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then with TLS 1.2 it does not go through a renegotiation that the tester starts

    @sender
    Scenario: The client refuses to renegotiate
      Given a message
      And the tester's server accepts only versions "TLS 1.2"
      And the tester's server starts a renegotiation
      When the product is asked to send it
      Then the product does not go through that renegotiation

  @BSI-4.1-f @must @attest
  Rule: Any session tickets follow RFC 5077, with keys that are guarded, changed often and destroyed when done

    @receiver
    Scenario: Declaration for BSI-4.1-f
      Then a named person has declared that the rule holds
