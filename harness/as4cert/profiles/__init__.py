"""What each market lays down: P-Modes, identifiers and business documents."""
