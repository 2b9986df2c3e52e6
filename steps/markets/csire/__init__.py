"""The steps of CSIRE."""
