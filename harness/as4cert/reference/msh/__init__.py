"""A One-Way message service handler whose every decision is a step of its policy."""
