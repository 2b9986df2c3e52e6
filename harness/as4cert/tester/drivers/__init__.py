"""The adapters through which a product is made to act, and asked what it did."""
