"""The [entsog] table of a target, and this market's part of a lab."""

from as4cert.target.markets.entsog.lab import extend_lab
from as4cert.target.markets.entsog.settings import Settings

__all__ = ["LAB_NOTICE", "Settings", "extend_lab"]

LAB_NOTICE = """\
In this market each agreement has certificates of its own. Set up the product with the one under
[entsog] in the target file, and with those under [[entsog.agreements]]. The first two are also
there as CPAs, in the folder cppa."""
