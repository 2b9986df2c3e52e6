"""Named checks that run in order."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

T = TypeVar("T")


class Pipeline(Generic[T]):
    """A check that objects raises. Some also fill in the subject for the later ones."""

    def __init__(self, checks: Mapping[str, Callable[[T], object]], acts_at: str = "") -> None:
        self.checks = dict(checks)
        self.acts_at = acts_at
        """The entry from which on the subject counts as sound and is acted on, if there is one."""

    def run(self, subject: T) -> None:
        for check in self.checks.values():
            check(subject)

    def replace(self, name: str, check: Callable[[T], object]) -> None:
        if name not in self.checks:
            raise KeyError(name)
        self.checks[name] = check

    def before(self, name: str, check: Callable[[T], object]) -> None:
        following = self.checks[name]
        self.checks[name] = lambda subject: (check(subject), following(subject))

    def add(self, check: Callable[[T], object]) -> None:
        """After every other check, and before the subject is acted on."""
        if self.acts_at:
            self.before(self.acts_at, check)
        else:
            self.checks[f"addition {len(self.checks)}"] = check
