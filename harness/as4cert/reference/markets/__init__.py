"""One package for each market. It is found by its name, and defines build and DEFECTS."""
