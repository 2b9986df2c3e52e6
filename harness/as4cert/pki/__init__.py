"""Test certificate authorities, revocation data and path validation."""
