"""The table [gaz_system] of a target file."""

from as4cert.target.markets.gaz_system.lab import extend_lab
from as4cert.target.markets.gaz_system.settings import Settings

__all__ = ["Settings", "extend_lab"]
