"""The [csire] table of a target, and what a CSIRE lab holds besides the usual."""

from as4cert.markets.csire.target.lab import extend_lab
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.target.lab import TargetHooks

_NOTICE = """\
Those codes are for the side that plays the participant. The side that plays the hub is known by
hub_id under [csire]."""
HOOKS = TargetHooks(settings=CsireSettings, extend_lab=extend_lab, lab_notice=_NOTICE)
