"""A One-Way message service handler whose every decision is a part of its policy."""
