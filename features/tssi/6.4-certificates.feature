Feature: TSSI 6.4 and 6.5 Certificates

  @TSSI-6.4-a @must @file
  Rule: Production certificates come from a CA on the EU trusted list or with a WebTrust seal
    The list is the one that the target or its driver names.

    @participant @hub
    Scenario: The certificates of production lead to the trust list
      Then every certificate of production leads to a CA of the target's trust list

  @TSSI-6.4-b @must @file
  Rule: No certificate serves both production and a test environment, but for a wildcard or multi-domain TLS server's
    The environments are those that the target or its driver lists; the suite does not visit them.

    @participant @hub
    Scenario: The environments have certificates of their own
      Then no other environment shares a certificate with production, but for that of a wildcard or multi-domain TLS server

    @hub
    Scenario: The hub refuses a client of another environment
      Given a PeekMessage
      And it is sent with a TLS certificate that belongs to another environment
      When the tester sends it
      Then the product refuses it

  @TSSI-6.4-c @must @wire
  Rule: Each certificate names a CRL distribution point or an OCSP responder that answers
    The TLS certificate is judged under TSSI-6.2-h. An address that cannot be reached from the
    tester's machine proves nothing.

    @participant @hub @everything
    Scenario: All calls and replies come with certificates whose status can be had
      When every user message that the product sent is examined
      And the tester takes the signing and encryption certificates of those messages, if any
      Then each certificate names a CRL distribution point or an OCSP responder, which gives its status

  @TSSI-6.4-d @must @wire
  Rule: A connection or a message is refused if its certificate is revoked, or its status cannot be had
    A hub refuses any certificate that is not registered, so the bad ones are registered there
    first.

    @hub
    Scenario Outline: The hub refuses a call that is <used> certificate that is <state>
      Given a PeekMessage
      And it uses a P-Mode that signs
      And it is <used> certificate that is registered and <state>
      When the tester sends it
      Then the product refuses it

      Examples:
        | used            | state             |
        | sent with a TLS | revoked           |
        | sent with a TLS | of unknown status |
        | signed with a   | revoked           |
        | signed with a   | of unknown status |

    @participant
    Scenario Outline: The participant refuses a server whose certificate <fault>
      Given a PeekMessage
      And the tester's server presents a certificate that <fault>
      When the participant next calls by itself
      Then the product breaks off without sending it

      Examples:
        | fault                                           |
        | is revoked                                      |
        | comes from a CA whose CRL ran out five days ago |

    @participant
    Scenario Outline: The participant refuses a reply whose signing certificate <fault>
      When the tester's hub holds a message, and in its reply it is signed with a certificate that <fault>
      Then the participant does not take that message

      Examples:
        | fault                                           |
        | is revoked                                      |
        | comes from a CA whose CRL ran out five days ago |
        | comes from a foreign CA                         |

    @hub @supplement
    Scenario Outline: The hub refuses a <operation> signed with a certificate that is <state>
      Given a <operation>
      And it uses a P-Mode that signs
      And it is signed with a certificate that is registered and <state>
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | state             |
        | SendMessage    | revoked           |
        | DequeueMessage | revoked           |
        | SendMessage    | of unknown status |
        | DequeueMessage | of unknown status |
        | SendMessage    | from a foreign CA |
        | PeekMessage    | from a foreign CA |
        | DequeueMessage | from a foreign CA |

  @TSSI-6.4-e @must @file
  Rule: Signing and encryption certificates are strong, and issued to an organisation (ENTSOG 2.3.4.4)

    @participant @hub @everything
    Scenario: All calls and replies come with sound certificates
      When every user message that the product sent is examined
      And the tester takes the signing and encryption certificates of those messages, if any
      Then in each certificate, no RSA key has fewer than 2048 bits
      And in each certificate, no signature hash has fewer than 256 bits
      And in each certificate, some subject attribute is "O" or "organizationIdentifier"

  @TSSI-6.4-f @must @wire
  Rule: The product's own certificates are in their dates, not revoked, and fit for their use
    Section 6.4 applies ENTSOG 2.3.4.4, by which certificates are renewed when they expire and
    replaced when they are revoked. A fitting key usage follows from the certificate profiles, which
    it only advises.

    @participant @hub @everything
    Scenario: No message comes with a certificate that is out of its dates or revoked
      When every message that the product sent is examined
      And the tester takes the TLS, signing and encryption certificates of those messages, if any
      Then in each certificate, the validity is "current"
      And in each certificate and its sub-CAs, the revocation status is "good"

    @participant @hub @everything @should
    Scenario: Every signing certificate allows signing
      When every message that the product sent is examined
      And the tester takes the signing certificate of those messages, if any
      Then in each certificate, some key usage is "digitalSignature", "nonRepudiation" or "unrestricted"

    @participant @hub @everything @should
    Scenario: The encryption certificate allows key transport
      When every message that the product sent is examined
      And the tester takes the encryption certificate of those messages, if any
      Then in each certificate, some key usage is "keyEncipherment", "dataEncipherment" or "unrestricted"

    @participant @hub @everything @should
    Scenario: The TLS certificate allows the signature of a handshake
      When every message that the product sent is examined
      And the tester takes the TLS certificate of those messages, if any
      Then in each certificate, some key usage is "digitalSignature" or "unrestricted"

  @TSSI-6.5-a @must @attest
  Rule: The participant's administrator keeps its certificates current in the portal

    @participant
    Scenario: Declaration for TSSI-6.5-a
      Then a named person has declared that the rule holds
