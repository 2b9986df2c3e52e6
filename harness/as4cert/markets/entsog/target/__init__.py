"""The [entsog] table of a target, and this market's part of a lab."""

from as4cert.markets.entsog.target.lab import extend_lab
from as4cert.markets.entsog.target.settings import EntsogSettings
from as4cert.target.lab import TargetHooks

_NOTICE = """\
In this market each agreement has certificates of its own. Set up the product with the one under
[entsog] in the target file, and with those under [[entsog.agreements]]. The first two are also
there as CPAs, in the folder cppa."""
HOOKS = TargetHooks(settings=EntsogSettings, extend_lab=extend_lab, lab_notice=_NOTICE)
