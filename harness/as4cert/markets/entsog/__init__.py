"""European gas: the ENTSOG AS4 profile, with ENTSOG's approach to configuration management."""
