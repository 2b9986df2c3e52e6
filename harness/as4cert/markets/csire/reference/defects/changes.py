"""Short names for the changes that the defects of this market are made from."""

from functools import partial

from as4cert.markets.csire.reference.policy import CALLS
from as4cert.reference.changes import makes, setting
from as4cert.reference.defect import in_roles

in_both_roles = in_roles("participant", "hub")
hub = partial(setting, "hub")
participant = partial(setting, "participant")
calls = partial(makes, CALLS)
replies = partial(makes, "reply")
signals = partial(makes, "error")
