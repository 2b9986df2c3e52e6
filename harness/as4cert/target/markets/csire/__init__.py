"""The [csire] table of a target, and what a CSIRE lab holds besides the usual."""

from as4cert.target.markets.csire.lab import extend_lab
from as4cert.target.markets.csire.settings import Settings

__all__ = ["Settings", "extend_lab"]
