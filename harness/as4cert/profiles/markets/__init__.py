"""One module for each market. It is found by its name, and defines PROFILE."""
