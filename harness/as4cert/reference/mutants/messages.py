"""Mutants that get one thing wrong in one kind of message that they send."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import BinaryIO

from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.profiles.profile import Profile
from as4cert.reference.defect import Defect, defect
from as4cert.reference.mutants.choices import choice_changes
from as4cert.reference.mutants.elements import element_changes
from as4cert.reference.mutants.fields import header_changes, start_line_changes
from as4cert.reference.mutants.hooks import EMPTY_BODY, MutationHooks
from as4cert.reference.mutants.mutant import name_of
from as4cert.reference.policy import Policy, StartLine

_HEAD = 1 << 16
"""Bytes of a body within which its MessageId stands."""


def copy_of(draft: Draft) -> Draft:
    edits = defaultdict(list, {stage: list(edits) for stage, edits in draft.edits.items()})
    lists = {name: list(getattr(draft, name)) for name in ("units", "payloads", "wire_edits")}
    return replace(draft, edits=edits, **lists)  # type: ignore[arg-type]


def draft_changes(draft: Draft) -> dict[str, Callable[[Draft], None]]:
    """Each way to get this message wrong, by the end of the mutant's name."""
    trial, stages = copy_of(draft), list[Message]()
    trial.edits["built"].append(lambda message: stages.append(message.copy()))
    trial.edits["secured"].append(stages.append)
    wire = trial.compose().wire
    built, secured = stages
    return dict(
        (*element_changes(built, secured), *choice_changes(draft, secured), *header_changes(wire))
    )


def on_drafts(
    market: Profile, hooks: MutationHooks, act: Callable[[str, Draft], object], policy: Policy
) -> None:
    """`act` gets each draft with its kind."""

    def hook(key: str, draft: Draft) -> None:
        act(hooks.kind_sent(market, key, draft), draft)

    for key, shapes in policy.drafts.items():
        shapes.append(partial(hook, key))


def message_defect(market: Profile, hooks: MutationHooks, kind: str, what: str) -> Defect:
    """The mutant as a running product. A message that lacks the place stays as it is."""

    def change(policy: Policy) -> None:
        ids: list[bytes] = []

        def shape(found: str, draft: Draft) -> None:
            if found == kind:
                ids.append(f"MessageId>{draft.units[0].message_id}<".encode())
                if edit := draft_changes(draft).get(what):
                    edit(draft)

        def start_line(line: StartLine, body: BinaryIO) -> StartLine:
            head = body.read(_HEAD)
            body.seek(0)
            is_of_kind = any(message_id in head for message_id in ids)
            is_of_kind |= kind == EMPTY_BODY and not head and line.status // 100 == 2
            return start_line_changes(line).get(what, line) if is_of_kind else line

        on_drafts(market, hooks, shape, policy)
        policy.start_line = start_line

    return defect(name_of("message", kind, what), f"In each {kind}: {what}", change)
