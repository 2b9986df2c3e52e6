@edition-3.6
Feature: ENTSOG 2.2.6.1 TLS versions and suites

  @ENTSOG-2.2.6.1-b @must @wire
  Rule: SSL 2.0 and SSL 3.0 are not used

    @receiver
    Scenario: The server takes up no SSL hello
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2" or "SSL 3"

    @sender
    Scenario: The sender does not settle for SSL
      When the product is asked to send to a server that has nothing but SSL 3.0
      Then it neither goes on with that handshake nor falls back to "SSL 2" or "SSL 3"

  @ENTSOG-2.2.6.1-c @should @wire
  Rule: TLS 1.0 and TLS 1.1 are not used

    @receiver
    Scenario: The server takes up neither TLS 1.0 nor TLS 1.1
      When the tester scans the product's TLS server
      Then it supports none of "TLS 1.0" or "TLS 1.1"

    @sender
    Scenario: The sender settles for neither TLS 1.0 nor TLS 1.1
      Given a message
      And the tester's server accepts only versions "TLS 1.0, TLS 1.1"
      When the product is asked to send it
      Then the product breaks off without sending it

  @ENTSOG-2.2.6.1-d @should @wire
  Rule: Suites with forward secrecy are there, and weak ones are off
    The profile names no suite. Weak is what has no encryption or no authentication, export
    strength, RC2, RC4, IDEA, DES, triple DES or MD5. A server without an RSA key cannot offer DHE.

    @receiver
    Scenario: The server has suites with forward secrecy, and no weak ones
      When the tester scans the product's TLS server
      And it turns out to support TLS 1.2
      Then as far as its keys allow, it has suites that begin with "TLS_ECDHE_" and "TLS_DHE_"
      And no suite contains any of:
        | _NULL | _anon_ | _EXPORT | _RC2_ | _RC4_ | _IDEA_ | _DES_ | _DES40_ | _3DES_ | _MD5 |

    @sender
    Scenario: The sender offers suites with forward secrecy, and no weak ones
      When the tester records the product's TLS hello
      And it turns out to support TLS 1.2
      Then as far as its keys allow, it has suites that begin with "TLS_ECDHE_" and "TLS_DHE_"
      And no suite contains any of:
        | _NULL | _anon_ | _EXPORT | _RC2_ | _RC4_ | _IDEA_ | _DES_ | _DES40_ | _3DES_ | _MD5 |

  @ENTSOG-2.2.6.1-e @must @attest
  Rule: TLS versions, suites and client authentication can be configured, ENISA's future-proof suites are there, and known attacks are countered

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.6.1-e
      Then a named person has declared that the rule holds

  @ENTSOG-2.2.6.1-f @must @attest
  Rule: The vendor adds safer suites as they appear, and the operator keeps up with new weaknesses

    @sender @receiver
    Scenario: Declaration for ENTSOG-2.2.6.1-f
      Then a named person has declared that the rule holds
