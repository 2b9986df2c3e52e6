"""How a scenario can end other than by passing. Any other exception is our own fault."""

from as4cert.errors import As4certError


class Violation(AssertionError):
    """The product was seen to break the rule."""

    def __init__(self, expected: str, observed: str) -> None:
        super().__init__(f"Expected {expected}. Observed: {observed.rstrip('.')}.")
        self.expected = expected
        self.observed = observed


class NotTested(Exception):
    """What the rule is about could not be observed."""

    def __init__(self, reason: str, remedy: str) -> None:
        self.reason = reason.rstrip(".") + "."
        self.remedy = remedy
        super().__init__(f"{self.reason} {remedy}")


class NotExercised(NotTested):
    """This scenario did not bring the rule into play. Another one of the rule still may."""


class NotApplicable(Exception):
    """The rule does not bind this product."""


class Attested(Exception):
    """Someone has declared that the rule holds."""


class DriverError(As4certError):
    """The driver broke its protocol. That says nothing about the product."""


def expect(holds: object, expected: str, observed: str) -> None:
    if not holds:
        raise Violation(expected, observed)
