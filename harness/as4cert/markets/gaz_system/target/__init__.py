"""The table [gaz_system] of a target file."""

from as4cert.markets.gaz_system.target.lab import extend_lab
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.target.lab import TargetHooks

HOOKS = TargetHooks(settings=GazSystemSettings, extend_lab=extend_lab)
