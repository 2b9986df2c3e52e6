Feature: TSSI 7 Compression

  @TSSI-7-a @must @wire
  Rule: SendMessage payloads and PeekMessage replies are compressed
    The text waives this where the cost outweighs the gain, so no compression is a warning.
    Compression that contradicts the P-Mode fails.

    @participant @should
    Scenario: The participant compresses
      When the participant calls SendMessage
      Then there is a compressed payload

    @participant
    Scenario: The participant compresses only where its P-Mode does
      When the participant calls each operation
      Then none is compressed unless its P-Mode compresses

    @hub
    Scenario: The hub compresses where the P-Mode says so
      When the hub replies under each P-Mode of PeekMessage
      And only messages whose P-Mode compresses are examined
      Then there is a compressed payload

  @TSSI-7-b @must @wire
  Rule: Compression follows section 3.1 of the AS4 profile

    @participant
    Scenario: The participant's calls describe what they compress, and compress it before they protect it
      When the participant calls each operation
      And only messages that are compressed are examined
      Then each payload has the part property "CompressionType" with the value "application/gzip"
      And each payload has the part property "MimeType"
      And every decrypted payload that is marked as compressed is "gzip"

    @hub
    Scenario: The hub's replies describe what they compress, and compress it before they protect it
      When the hub replies under each P-Mode of PeekMessage
      And only messages that are compressed are examined
      Then each payload has the part property "CompressionType" with the value "application/gzip"
      And each payload has the part property "MimeType"
      And every decrypted payload that is marked as compressed is "gzip"

  @TSSI-7-c @must @wire
  Rule: Only attachments are compressed, never the SOAP body

    @participant @capture
    Scenario: The participant's calls mark no body payload as compressed
      When the participant calls each operation
      Then there is no compressed payload outside the attachments

    @hub
    Scenario: The hub's replies mark no body payload as compressed
      When the hub replies under each P-Mode of PeekMessage
      Then there is no compressed payload outside the attachments

  @TSSI-7-d @must @wire
  Rule: The algorithm is gzip, and the attachment's type is application/gzip
    An encrypted attachment has that type once it is decrypted.

    @participant
    Scenario: The participant's calls have attachments in gzip
      When the participant calls each operation
      And only messages that are compressed are examined
      Then every decrypted payload that is marked as compressed is "gzip"
      And every decrypted attachment's Content-Type is "application/gzip"

    @hub
    Scenario: The hub's replies have attachments in gzip
      When the hub replies under each P-Mode of PeekMessage
      And only messages that are compressed are examined
      Then every decrypted payload that is marked as compressed is "gzip"
      And every decrypted attachment's Content-Type is "application/gzip"

  @TSSI-7-e @must @wire
  Rule: A compressed attachment is packaged as SOAP Messages with Attachments lays down

    @participant
    Scenario: The participant's calls are well packaged
      When the participant calls each operation
      And only messages that are compressed are examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And there is no cid: URL of a PartInfo that names no MIME part
      And there is no payload whose Content-ID has white space

    @hub
    Scenario: The hub's replies are well packaged
      When the hub replies under each P-Mode of PeekMessage
      And only messages that are compressed are examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And there is no cid: URL of a PartInfo that names no MIME part
      And there is no payload whose Content-ID has white space
