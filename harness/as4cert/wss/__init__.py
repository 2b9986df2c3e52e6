"""WS-Security 1.1.1 with the X.509 token and SwA profiles."""
