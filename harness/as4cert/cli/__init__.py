"""The as4cert command."""
