"""The reference as a target: in a lab of its own, reached like any other product."""

import datetime
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from as4cert import __version__
from as4cert.profiles.profile import Profile
from as4cert.reference.defect import Defect
from as4cert.reference.launch import launch, reference_hooks
from as4cert.suite.catalogue import attested_rules
from as4cert.target.lab import LabPlan, create_lab
from as4cert.target.loading import load_target
from as4cert.target.model import Declaration, DriverSettings, Target, Timeouts

NAME = "as4cert reference"
# Only a defect makes a run wait for these.
_TIMEOUTS = Timeouts(delivery=4, quiet=0.15, retry_window=7)


@contextmanager
def reference_target(
    profile: Profile,
    roles: tuple[str, ...],
    edition: str | None = None,
    defects: Sequence[Defect] = (),
    playing: tuple[str, ...] = (),
) -> Iterator[Target]:
    """`playing` are the roles to start, if not all."""
    plan, hooks = LabPlan(profile, roles, edition=edition), reference_hooks(profile.name)
    for defect in defects:
        defect.change_lab(plan)
    with tempfile.TemporaryDirectory(prefix="as4cert-", ignore_cleanup_errors=True) as folder:
        target = load_target(create_lab(Path(folder), plan, {}))
        target = target.with_settings(hooks.self_test_settings)
        played = target.model_copy(update={"roles": playing or roles, "timeouts": _TIMEOUTS})
        with launch(played, defects, hooks.self_test_clock) as driver_url:
            services = tuple(profile.services) or None
            product = {"name": NAME, "version": __version__, "services": services}
            yield target.model_copy(
                update={
                    "product": target.product.model_copy(update=product),
                    "driver": DriverSettings(kind="http", url=driver_url),
                    "timeouts": _TIMEOUTS,
                    "declarations": _no_operator(target),
                }
            )


def rehearse(plan: LabPlan) -> None:
    """Load what every lab needs, such as templates and validators, without starting a thread."""
    with tempfile.TemporaryDirectory(prefix="as4cert-") as folder:
        load_target(create_lab(Path(folder), plan, {}))


def _no_operator(target: Target) -> tuple[Declaration, ...]:
    return tuple(
        Declaration(
            rule=rule,
            answer="not-applicable",
            by="as4cert",
            date=datetime.datetime.now(datetime.UTC).date(),
            reason="The reference has no operator, and is not a product in a market.",
        )
        for rule in attested_rules(target.profile, target.edition_used, target.roles)
    )
