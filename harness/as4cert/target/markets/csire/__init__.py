"""The [csire] table of a target, and what a CSIRE lab holds besides the usual."""

from as4cert.target.markets.csire.lab import extend_lab
from as4cert.target.markets.csire.settings import Settings

__all__ = ["LAB_NOTICE", "Settings", "extend_lab"]

LAB_NOTICE = """\
Those codes are for the side that plays the participant. The side that plays the hub is known by
hub_id under [csire]."""
