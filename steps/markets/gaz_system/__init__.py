"""The steps of the GAZ-SYSTEM features."""
