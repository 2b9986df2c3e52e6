"""What a scenario has described, in its own words, before anything is sent."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Stimulus:
    """Equal stimuli share one observation in a run."""

    kind: str
    variations: tuple[str, ...] = ()

    def but(self, *variations: str) -> "Stimulus":
        return replace(self, variations=(*self.variations, *variations))

    def without_last(self) -> "Stimulus":
        return replace(self, variations=self.variations[:-1])

    def __str__(self) -> str:
        return "; ".join((f"a {self.kind}", *self.variations))
