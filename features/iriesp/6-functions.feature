Feature: IRiESP 6 and 7 Functions and security

  @IRIESP-6.1-a @must @wire
  Rule: The parties are identified by EIC codes

    @participant @hub @everything
    Scenario: All calls and replies have two EIC codes
      When every user message that the product sent is examined
      Then every PartyId in From and To is "an EIC code with the right check character"

  @IRIESP-6.1-b @must @wire
  Rule: A system's identity is its registered TLS client certificate

    @participant @everything
    Scenario: The participant shows its registered certificate
      When every HTTP request that the product sent is examined
      Then the TLS client certificate is "the registered one"

    @hub
    Scenario Outline: The hub refuses a certificate that <fault>
      Given a PeekMessage
      And it is sent with a TLS certificate that <fault>
      When the tester sends it
      Then the product refuses it

      Examples:
        | fault                     |
        | is not registered         |
        | is another organisation's |

  @IRIESP-6.2-a @should @driver
  Rule: Undelivered messages are queued, survive a shutdown, and go out in their original order

    @participant
    Scenario: Messages outlast an outage, in order
      When the hub is out of reach until the retries are over, with three messages to send
      Then all of them arrive once the hub is back
      And they arrive in the order in which they were submitted

    @participant
    Scenario: Messages outlast a crash, in order
      When the hub is out of reach while the participant takes three messages, is killed and restarts
      Then all of them arrive once the hub is back
      And they arrive in the order in which they were submitted

  @IRIESP-6.2-b @should @driver
  Rule: Sending can be resumed by hand, and resumes by itself

    @participant
    Scenario: Sending resumes when the hub is back
      When the hub is out of reach until the retries are over, with three messages to send
      Then sending resumes by itself

    @participant
    Scenario: An operator resumes sending, while polls still fail
      When the hub is out of reach until the retries are over, and then the operator steps in
      Then sending resumes by hand

  @IRIESP-6.2-c @must @attest
  Rule: The emergency procedures of chapter 9 apply when these mechanisms fail

    @participant
    Scenario: Declaration for IRIESP-6.2-c
      Then a named person has declared that the rule holds

  @IRIESP-6.3-a @must @file
  Rule: The system keeps event logs

    @participant
    Scenario: The event log shows this run
      When the participant calls each operation
      Then its event log has an event for each of those operations, at the time of this run

  @IRIESP-6.3-b @should @attest
  Rule: Events are kept for two years at least

    @participant
    Scenario: Declaration for IRIESP-6.3-b
      Then a named person has declared that the rule holds

  @IRIESP-7-a @should @wire
  Rule: Security is set up as for an ENTSOG AS4 3.6 ebHandler
    That handler signs every user message, and then encrypts its payload. The algorithms are those
    of the TSSI, which amends the ENTSOG profile, and are judged there.

    @participant @everything
    Scenario: The participant signs and encrypts every call
      When every user message that the product sent is examined
      Then it is signed, and the signature verifies
      And there is no unencrypted attachment
      And there is no unencrypted element in the SOAP body

    @hub @everything
    Scenario: The hub signs and encrypts where it is asked to
      When every user message that the product sent is examined
      And only messages whose P-Mode signs are examined
      And only messages whose P-Mode encrypts are examined
      Then it is signed, and the signature verifies
      And there is no unencrypted attachment
      And there is no unencrypted element in the SOAP body

    @participant @hub @everything
    Scenario: Signing comes before encrypting
      When every user message that the product sent is examined
      And only messages that are signed are examined
      And only messages that are encrypted are examined
      Then the form that its signature covers is "the plaintext"

  @IRIESP-7-b @must @wire
  Rule: TLS is of version 1.2 or later

    @hub
    Scenario: The server refuses every version before TLS 1.2
      When the tester scans the product's TLS server
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"

    @participant
    Scenario: The client neither offers nor settles for an older version
      When the tester records the product's TLS hello
      Then it supports none of "SSL 2", "SSL 3", "TLS 1.0" or "TLS 1.1"
      Given a PeekMessage
      And the tester's server accepts only versions "TLS 1.0, TLS 1.1"
      When the participant next calls by itself
      Then the product breaks off without sending it

  @IRIESP-7-c @should @wire
  Rule: The participant takes no reply whose signature is missing or wrong
    An ENTSOG AS4 3.6 ebHandler verifies what it receives. The TSSI itself demands this of a
    participant only for the status of a certificate, under TSSI-6.4-d.

    @participant
    Scenario Outline: The participant refuses a reply when <fault>
      Given there is time for long waits
      When the tester's hub holds a message, and in its reply <fault>
      Then the participant does not take that message

      Examples:
        | fault                                                        |
        | it is not signed                                             |
        | it has a damaged signature value                             |
        | it has a header that was changed after signing               |
        | it has a payload that was changed after signing              |
        | it has a signature that leaves out its payload               |
        | it is signed with a certificate that has expired             |
        | it is signed with a certificate that is not yet valid        |
        | it is signed with a certificate that has the wrong key usage |
