"""A conforming product for every role, and its defects."""
