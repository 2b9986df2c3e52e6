"""ebMS 3.0 and its AS4 packaging: bytes in, values out."""
