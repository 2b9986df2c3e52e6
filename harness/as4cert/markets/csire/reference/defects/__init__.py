"""The defects of the CSIRE reference."""
