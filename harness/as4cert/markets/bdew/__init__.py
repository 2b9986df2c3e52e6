"""Germany: the BDEW AS4 profile, the RzÜ and BSI TR-03116-3."""
