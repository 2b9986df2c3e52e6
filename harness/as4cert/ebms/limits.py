"""Bounds on what a peer may make us read. All lie well above real use."""

MIB = 1 << 20

MESSAGE_SIZE = 256 * MIB
DECOMPRESSED_SIZE = 512 * MIB
GZIP_MEMBERS = 10_000
PARTS = 100
PART_HEADER_SIZE = 16 * 1024
# Lines of content that begin with the boundary. RFC 2046 5.1.1 allows none.
BOUNDARY_LOOKALIKES = 10_000
XML_DEPTH = 100
# Canonicalisation takes quadratic time in the attributes of one element.
XML_ATTRIBUTES = 256
# Parsed XML takes many times the memory of its text.
XML_MARKUP = 5_000_000
HEADER_ELEMENTS = 10_000
SIGNED_REFERENCES = 2 * PARTS
SIGNATURES = 10
# Canonical XML repeats namespace declarations, so it can be far longer than its source.
CANONICAL_SIZE = 2 * MESSAGE_SIZE
CHAIN_LENGTH = 10
TOKEN_SIZE = 256 * 1024
