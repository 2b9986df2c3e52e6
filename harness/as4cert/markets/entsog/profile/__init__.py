"""The identifiers, algorithms and documents of this market."""

from as4cert.markets.entsog.profile import variations
from as4cert.markets.entsog.profile.entsog import Entsog

__all__ = ["PROFILE", "variations"]

PROFILE = Entsog()
