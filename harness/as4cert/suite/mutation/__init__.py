"""Showing that the checks are complete: each mutant is caught, or the texts allow it."""
