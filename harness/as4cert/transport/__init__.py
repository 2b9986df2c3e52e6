"""TLS, HTTP and the hello probe."""
