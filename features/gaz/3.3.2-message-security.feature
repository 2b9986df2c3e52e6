Feature: GAZ-SYSTEM 3.3.2 and 3.4 Message security and compression

  @GAZ-3.3.2-a @must @wire
  Rule: Messages are signed and encrypted with WS-Security, X.509 certificates and the SwA profile
    The text names no algorithms, so none fails; the tester uses those of ENTSOG 3.6 unless the
    target says otherwise. It does not say whether signals are signed or what a receiver turns
    down, so those are warnings.

    @client
    Scenario Outline: The protection of a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the product sends it
      Then it is signed, and the signature verifies
      When its signer turns out to be the certificate that was exchanged, if the target names it
      Then the signature covers eb:Messaging
      And the signature covers every attachment
      And there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | push     |

    @server
    Scenario Outline: The protection of the answer to a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then it is signed, and the signature verifies
      When its signer turns out to be the certificate that was exchanged, if the target names it
      Then the signature covers eb:Messaging
      And the signature covers every attachment
      And there is no unencrypted attachment
      And what is encrypted can be decrypted with the tester's key

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | pushBack |

    @client @should
    Scenario: A pull request is signed
      Given a measurement request
      And its pattern is "pushPull"
      When the product sends it
      And the client's pull request is examined
      Then it is signed, and the signature verifies
      And the signature covers eb:Messaging

    @client @should
    Scenario: The client turns down a result whose signature is wrong
      Given a measurement request
      And the tester answers with the result code "OK"
      And in that answer, it has a damaged signature value
      When the product sends it
      Then the client does not deliver that answer

    @server @should
    Scenario: The server turns down a request that is not encrypted
      Given a measurement request
      And it is not encrypted
      When the tester sends it
      Then the product refuses it

  @GAZ-3.4-a @must @wire
  Rule: Every attachment is compressed with gzip

    @client
    Scenario Outline: The compression of a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the product sends it
      Then there is a "eb:PartInfo"
      And each payload has the part property "CompressionType" with the value "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | push     |

    @server
    Scenario Outline: The compression of the answer to a <kind> by <pattern>
      Given a <kind>
      And its pattern is "<pattern>"
      When the tester sends it and gets an answer
      Then there is a "eb:PartInfo"
      And each payload has the part property "CompressionType" with the value "application/gzip"
      And every decrypted payload that is marked as compressed is "gzip"

      Examples:
        | kind                | pattern  |
        | measurement request | sync     |
        | measurement request | pushPull |
        | test message        | sync     |
        | test message        | pushPull |
        | test message        | pushBack |
