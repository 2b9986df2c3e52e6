"""What a market adds to the tester. A module is found by the profile's name.

It may define `EXCHANGES`: for a role, the check with which `as4cert check` ends; and `CUSTOMS`,
a subclass of `Customs`.
"""
