"""European gas: the ENTSOG AS4 profile, with ENTSOG's approach to configuration management."""

from as4cert.profiles.markets.entsog import variations
from as4cert.profiles.markets.entsog.profile import Entsog

__all__ = ["PROFILE", "variations"]

PROFILE = Entsog()
