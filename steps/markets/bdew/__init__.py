"""The steps of the BDEW, BSI and RzÜ features."""
