"""Starting the reference of a market as a target's product."""

import json
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import from_json

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.errors import UsageError
from as4cert.extension import hooks_of
from as4cert.files import suggestion
from as4cert.profiles.registry import load_profile
from as4cert.reference.clock import Clock
from as4cert.reference.context import ProductContext
from as4cert.reference.defect import Change, Defect
from as4cert.reference.mutants.hooks import MutationHooks
from as4cert.reference.mutants.lookup import mutant_defect
from as4cert.reference.policy import Policy
from as4cert.reference.product import RunningProduct
from as4cert.reference.relay import URL_FILE
from as4cert.target.model import Target
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import NOTHING, response_with


@dataclass(frozen=True, kw_only=True)
class ReferenceHooks:
    """What `as4cert.markets.<name>.reference` exports as HOOKS."""

    policy: Callable[[Target], Policy]
    """That of a conforming product, made anew on each call."""
    context: type[ProductContext]
    product: Callable[[Any], RunningProduct]
    """Gets the context."""
    defects: dict[str, Defect]
    mutation: MutationHooks = field(default_factory=MutationHooks)
    self_test_clock: Clock = field(default_factory=lambda: Clock(speed=20))
    self_test_parts: Sequence[tuple[str, ...]] = ()
    """For each further lab of a self-test: a role, and patterns for the rules that it takes."""
    self_test_settings: Mapping[str, object] = field(default_factory=dict)
    """What the reference states of itself in the market's table, where a lab is more cautious."""

    def build(
        self, target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
    ) -> RunningProduct:
        policy = self.policy(target)
        for change in changes:
            change(policy)
        product = self.product(self.context(target, policy, clock, log))
        product.deliveries = policy.deliveries
        return product


def reference_hooks(profile: str) -> ReferenceHooks:
    return hooks_of(profile, "reference", ReferenceHooks)


def defects_of(profile: str, edition: str | None = None) -> dict[str, Defect]:
    """Given an edition, they also list the rules that they break only there."""
    defects = reference_hooks(profile).defects
    return {n: found.in_edition(edition) for n, found in defects.items()} if edition else defects


def find_defect(profile: str, name: str) -> Defect:
    """Only the name of a mutant has a slash."""
    if "/" in name:
        return mutant_defect(load_profile(profile), reference_hooks(profile).mutation, name)
    if name not in defects_of(profile):
        hint = suggestion(name, defects_of(profile)) or "`as4cert defects` lists them."
        raise UsageError(f"the {profile} reference has no defect {name!r}. {hint}")
    return defects_of(profile)[name]


@contextmanager
def launch(
    target: Target,
    defects: Sequence[Defect],
    clock: Clock,
    log: Callable[[str], None] = lambda event: None,
) -> Iterator[str]:
    """Yields the address of the reference's driver, which it also leaves in its state folder."""
    changes = [change for defect in defects for change in defect.changes]
    target.reference.state.mkdir(parents=True, exist_ok=True)
    product = reference_hooks(target.profile).build(target, changes, clock, log)
    path = f"/{secrets.token_urlsafe(16)}"

    def handle(request: Request, _: Peer) -> Response:
        if not secrets.compare_digest(request.target, path):
            return response_with(NOTHING, 404)
        try:
            answer, status = product.drive(from_json(request.body.read())), 200
        except (ValueError, LookupError, TypeError) as error:
            answer, status = {"problem": f"the call cannot be used: {error!r}"}, 400
        return response_with(Wire("application/json", Blob(json.dumps(answer).encode())), status)

    with ExitStack() as stack:
        stack.enter_context(product)
        limits = Limits(max_body=256 << 20)
        server = stack.enter_context(Server(["127.0.0.1"], 0, handle, tls=None, limits=limits))
        url, note = f"http://127.0.0.1:{server.port}{path}", target.reference.state / URL_FILE
        note.touch(0o600)
        note.write_text(url, "ascii")
        stack.callback(_remove, note)
        yield url


def _remove(note: Path) -> None:
    with suppress(OSError):  # Windows keeps a file that a relay has open; a stale one does no harm
        note.unlink()
