"""What a scenario has described, in its own words, before anything is sent."""

import re
from dataclasses import dataclass, replace

from as4cert.pki.faults import GOOD

CERTIFICATE = re.compile(
    r"it is (signed with|sent with|encrypted to) an? (?:TLS )?certificate that (.+)"
)


@dataclass(frozen=True)
class Stimulus:
    """Equal stimuli share one exchange in a run."""

    kind: str
    variations: tuple[str, ...] = ()

    def but(self, variation: str) -> "Stimulus":
        return replace(self, variations=(*self.variations, variation))

    def without_fault(self) -> "Stimulus":
        """The control: the same but for the last variation.

        A bad certificate is also an unknown one, so its control is a new, good certificate.
        """
        *others, fault = self.variations
        if (match := CERTIFICATE.fullmatch(fault)) and match[1] != "encrypted to":
            others.append(fault.removesuffix(match[2]) + GOOD)
        return replace(self, variations=tuple(others))

    def __str__(self) -> str:
        return "; ".join((f"a {self.kind}", *self.variations))
