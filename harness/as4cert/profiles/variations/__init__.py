"""One thing made different, under the words that scenarios and defects use.

The variations of a message are here. The tester and the markets add theirs to the same table.
"""

from as4cert.profiles.variations import header, packaging, security, signals
from as4cert.profiles.variations.table import take, variation, vary

__all__ = ["header", "packaging", "security", "signals", "take", "variation", "vary"]
