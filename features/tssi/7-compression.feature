Feature: TSSI 7 Compression

  @TSSI-7-a @must @wire
  Rule: SendMessage payloads and PeekMessage replies are compressed
    The text waives this where the cost outweighs the gain, so no compression is a warning.
    Compression that contradicts the P-Mode fails.

    @participant @should @everything
    Scenario: The participant compresses
      When every SendMessage that the product sent is examined
      Then there is a compressed payload

    @participant @everything
    Scenario: The participant compresses only where its P-Mode does
      When every user message that the product sent is examined
      Then every P-Mode of a compressed message is "one that compresses"

    @hub @everything
    Scenario: The hub compresses where the P-Mode says so
      When every user message that the product sent is examined
      And only messages whose P-Mode compresses are examined
      Then there is a compressed payload

  @TSSI-7-b @must @wire
  Rule: Compression follows section 3.1 of the AS4 profile

    @participant @hub @everything
    Scenario: All calls and replies describe what they compress, and compress it before they protect it
      When every user message that the product sent is examined
      And only messages that are compressed are examined
      Then each payload has the part property "CompressionType" with the value "application/gzip"
      And each payload has the part property "MimeType"
      And every decrypted payload that is marked as compressed is "gzip"

    @participant @hub @everything @should
    Scenario: The part properties describe an XML document
      When every user message that the product sent is examined
      And only messages that are compressed are examined
      Then every "eb:PartProperties/eb:Property[@name='MimeType']" matches "(?i)(application|text)/(\S+\+)?xml(;.*)?"
      And each payload has the part property "CharacterSet"
      And every "eb:Property[@name='CharacterSet']" matches "(?i)utf-?(8|16).*|iso-8859-\d+|windows-\d+|us-ascii"

  @TSSI-7-c @must @wire
  Rule: Only attachments are compressed, never the SOAP body

    @participant @hub @everything
    Scenario: All calls and replies mark no body payload as compressed
      When every user message that the product sent is examined
      Then there is no compressed payload outside the attachments

  @TSSI-7-d @must @wire
  Rule: The algorithm is gzip, and the attachment's type is application/gzip
    An encrypted attachment has that type once it is decrypted.

    @participant @hub @everything
    Scenario: All calls and replies have attachments in gzip
      When every user message that the product sent is examined
      And only messages that are compressed are examined
      Then every decrypted payload that is marked as compressed is "gzip"
      And every decrypted attachment's Content-Type is "application/gzip"

  @TSSI-7-e @must @wire
  Rule: A compressed attachment is packaged as SOAP Messages with Attachments lays down

    @participant @hub @everything
    Scenario: All calls and replies are well packaged
      When every user message that the product sent is examined
      And only messages that are compressed are examined
      Then it is plain SOAP, or a multipart/related whose type parameter is that of its root part
      And there is no cid: URL of a PartInfo that names no MIME part
      And there is no payload whose Content-ID has white space
