"""One package for each market, found by the profile's name.

It defines DEFECTS, SELF_TEST_CLOCK and build(target, changes, clock, log).
"""
