"""A simulator of the central hub."""
