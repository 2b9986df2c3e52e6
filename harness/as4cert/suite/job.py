"""One target to certify: the user's, or the reference in a lab of its own."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from as4cert.errors import UsageError
from as4cert.extension import profile_names
from as4cert.profiles.registry import check_edition, check_role, load_profile
from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, defect
from as4cert.reference.launch import find_defect, reference_hooks
from as4cert.suite.runner import run_session
from as4cert.suite.selection import Selection, check_declarations, require_matches
from as4cert.suite.selftest import NAME, reference_target
from as4cert.suite.session import Progress, Session
from as4cert.suite.verdicts import Certification
from as4cert.target.model import Target
from as4cert.tester.tester import new_tester
from as4cert.tester.waiting import Waits


@dataclass(frozen=True)
class Job:
    selection: Selection
    target: Target | None = None
    defects: tuple[str, ...] = ()
    quick: bool = False
    payloads_kept: bool = True
    watch: Change | None = None
    """Lets a caller observe the reference, and changes nothing that it does."""

    @property
    def product_name(self) -> str:
        return self.target.product.name if self.target else NAME

    @contextmanager
    def session(self, progress: Progress | None = None) -> Iterator[Session]:
        selection = self.selection
        defects = [find_defect(selection.profile, name) for name in self.defects]
        defects += [defect("watched", "", self.watch)] if self.watch else []
        with ExitStack() as stack:
            target = self.target or stack.enter_context(
                reference_target(
                    load_profile(selection.profile),
                    selection.roles,
                    selection.edition,
                    defects,
                    tuple(sorted({role for _, role in selection.part or ()})),
                )
            )
            certification = Certification(
                target, selection.edition, selection.roles, notices=check_declarations(target)
            )
            certification.payloads_kept = self.payloads_kept
            clock = Clock() if self.target else reference_hooks(selection.profile).self_test_clock
            if self.target is None:
                certification.self_test, certification.clock = True, str(clock)
                certification.defect = ", ".join(self.defects) or None
            tester = stack.enter_context(new_tester(target, waits=Waits(clock.speed, self.quick)))
            yield Session(tester, selection, certification, progress)

    def run(self) -> Certification:
        """Without reports or output."""
        with self.session() as session:
            return run_session(session)


def target_job(target: Target, role: str | None = None, globs: tuple[str, ...] = ()) -> Job:
    if role and check_role(target.market, role) not in target.roles:
        raise UsageError(f"{target.path} does not list the role {role}. Add it to roles there")
    roles = (role,) if role else tuple(dict.fromkeys(target.roles))
    return Job(Selection(target.profile, target.edition_used, roles, globs), target)


def reference_selections(
    profile: str | None, role: str | None, edition: str | None, globs: tuple[str, ...]
) -> list[Selection]:
    """Every profile and role, unless narrowed."""
    profiles = [load_profile(name) for name in ([profile] if profile else profile_names())]
    if role:
        profiles = [p for p in profiles if role in p.roles] or profiles
    if edition:
        profiles = [p for p in profiles if edition in p.editions] or profiles
    selections = [
        Selection(
            market.name,
            check_edition(market, edition),
            (check_role(market, role),) if role else market.roles,
            globs,
        )
        for market in profiles
    ]
    require_matches(globs, selections)
    return [selection for selection in selections if selection.rules()]
