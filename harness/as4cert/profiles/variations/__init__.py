"""One thing made different in a message, under the words that scenarios and defects use.

A variation reads `it <alteration>`, `its <aspect> is "<value>"` or `it <aspect> "<value>"`.
"""

import re

from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import header, packaging, security, signals
from as4cert.profiles.variations.table import ALTERATIONS, ASPECTS

__all__ = ["header", "packaging", "security", "signals", "vary"]


def vary(draft: Draft, variation: str) -> None:
    if match := re.fullmatch(r'(?:its (.+?) is|it (.+?)) "(.*)"', variation):
        ASPECTS[match[1] or match[2]](draft, match[3])
    else:
        ALTERATIONS[variation.removeprefix("it ")](draft)
