@edition-4.0
Feature: ENTSOG 4.0, 2.2.6.2.1 and 2.2.6.2.2 Signature

  @ENTSOG4-2.2.6.2.1-a @must @wire
  Rule: A message is signed before it is encrypted

    @sender @everything
    Scenario: What is signed is the plaintext
      When every user message that the product sent is examined
      Then the input of the attachments' digests is "their plaintext"

  @ENTSOG4-2.2.6.2.2-a @must @wire
  Rule: Signatures are Ed25519, over SHA-256 digests
    Under an agreement with keys of the alternative option, ECDSA takes its place (2.2.6.2.5.1). The
    text says what to use, and not what to refuse, so taking SHA-1 digests as well is a warning.

    @receiver
    Scenario: An Ed25519 signature is verified, and answered with one
      Given a message
      And it is sent under an agreement with "Ed25519" keys
      And if an ordinary message is refused, the control is one with "secp256r1" keys
      When the tester sends it
      Then the product accepts it
      When the tester sends it and gets a receipt
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519"

    @receiver @everything
    Scenario: Every receipt has the profile's algorithms
      When every receipt that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519" or "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @everything @should
    Scenario: Every signed error and pull request has them too
      When every signal that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519" or "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"

    @receiver @should
    Scenario Outline: SHA-1 digests are refused in a <kind>
      Given a <kind>
      And its digest algorithm is "http://www.w3.org/2000/09/xmldsig#sha1"
      When the tester sends it
      Then the product refuses it

      Examples:
        | kind                            |
        | message                         |
        | test message                    |
        | certificate update request      |
        | default service message         |
        | certificate update confirmation |
        | certificate rejection message   |

    @sender
    Scenario: A message is signed with Ed25519
      Given a message
      And it is sent under an agreement with "Ed25519" keys
      When the product sends it
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519"

    @sender @everything
    Scenario: Every message has the profile's algorithms
      When every user message that the product sent is examined
      And only messages that have a "ds:Signature" are examined
      Then "ds:SignatureMethod/@Algorithm" is "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519" or "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
      And "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm" is "http://www.w3.org/2001/04/xmlenc#sha256"
