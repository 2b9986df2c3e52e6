"""A market participant's system: always the client."""
