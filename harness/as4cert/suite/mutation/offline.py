"""Message mutants. Copies of what the sound reference sent are changed, and judged in one pass."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from as4cert.ebms.packaging import Wire
from as4cert.profiles.draft import Draft
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import reference_hooks
from as4cert.reference.mutants.fields import start_line_changes
from as4cert.reference.mutants.hooks import EMPTY_BODY
from as4cert.reference.mutants.messages import copy_of, draft_changes, on_drafts
from as4cert.reference.mutants.mutant import name_of
from as4cert.reference.policy import StartLine
from as4cert.suite.job import Job
from as4cert.suite.mutation.choice import Fate, MutantChoice
from as4cert.suite.mutation.scenarios import Played, ScenarioRow, play
from as4cert.suite.selection import Selection
from as4cert.suite.session import Session
from as4cert.suite.verdicts import Certification, Verdict
from as4cert.tester.journal import Journal, Seen
from as4cert.transport.http import Request, Response
from as4cert.transport.soap import NOTHING, headers_of

UNSEEN = "unseen"
"""Ends the name that stands for all mutants of a kind that no scenario brings about."""


@dataclass
class MessageFates:
    fates: list[Fate] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """Why the judging cannot be relied on."""


@dataclass(frozen=True)
class Original:
    kind: str
    seen: Seen
    draft: Draft | None
    """None for an empty body."""

    @property
    def http(self) -> Request | Response:
        assert self.seen.received.http
        return self.seen.received.http

    @property
    def start_line(self) -> StartLine:
        if isinstance(self.http, Response):
            return StartLine(status=self.http.status)
        return StartLine(self.http.method, self.http.target)

    def mutants(self, journal: Journal) -> Iterator[tuple[str, Callable[[], Seen]]]:
        for what, change in draft_changes(self.draft).items() if self.draft else ():
            yield name_of("message", self.kind, what), partial(self.copy, journal, change)
        for what, line in start_line_changes(self.start_line).items():
            yield name_of("message", self.kind, what), partial(self.copy, journal, line=line)

    def copy(
        self,
        journal: Journal,
        change: Callable[[Draft], None] = lambda draft: None,
        line: StartLine | None = None,
    ) -> Seen:
        """As the tester would have kept it, had it come in place of the original."""
        old, wire, line = self.seen.received, NOTHING, line or self.start_line
        if self.draft:
            change(draft := copy_of(self.draft))
            wire = draft.compose().wire
        received = old.from_http(self._carrying(wire, line), wire.body, old.keys)
        received.signers = old.signers
        exchange = self.seen.exchange
        exchange = exchange and replace(exchange, received=received, status=line.status)
        kind = journal.kind_of(received)
        return replace(self.seen, received=received, kind=kind, exchange=exchange, misses=[])

    def _carrying(self, wire: Wire, line: StartLine) -> Request | Response:
        own = ("content-type", "content-length")
        headers = (
            *(pair for pair in self.http.headers if pair[0].lower() not in own),
            *headers_of(wire),
            ("Content-Length", str(wire.body.size)),
        )
        if isinstance(self.http, Response):
            return Response(line.status, headers, wire.body.open())
        return Request(line.method, line.address, headers, wire.body.open())


def kinds_wanted(selection: Selection, choice: MutantChoice) -> list[str]:
    sent = reference_hooks(selection.profile).mutation.kinds_sent(load_profile(selection.profile))
    return [
        kind
        for kind, role in sent.items()
        if role in selection.roles and choice.may_want(name_of("message", kind, ""))
    ]


def try_messages(selection: Selection, choice: MutantChoice) -> MessageFates:
    """`selection` has one role."""
    (role,), kinds = selection.roles, kinds_wanted(selection, choice)
    market, hooks = load_profile(selection.profile), reference_hooks(selection.profile).mutation
    drafts: list[tuple[str, Draft]] = []
    watch = partial(on_drafts, market, hooks, lambda kind, draft: drafts.append((kind, draft)))
    with Job(selection, watch=watch).session() as session:
        journal, originals = session.tester.journal, _originals(session, kinds, drafts)
        makers = dict(pair for original in originals for pair in original.mutants(journal))
        unseen = [
            name_of("message", k, UNSEEN) for k in kinds if all(o.kind != k for o in originals)
        ]
        chosen = choice.of([*makers, *unseen])
        mutants = {name: makers[name]() for name in chosen if name in makers}
        controls = {f"a copy of the sound {o.kind}": o.copy(journal) for o in originals}
        result = MessageFates(problems=_judge(session, controls | mutants))
    for name, control in controls.items():
        result.problems += [f"{name} misses {rule}" for rule in dict.fromkeys(control.misses)]
    sound_misses = {rule for control in controls.values() for rule in control.misses}
    for name in chosen:
        if name in mutants:
            rules = (rule for rule in mutants[name].misses if rule not in sound_misses)
            result.fates.append(Fate(name, role, tuple(dict.fromkeys(rules))))
        else:
            result.fates.append(Fate(name, role, detail="No scenario has it sent to the tester."))
    return result


def _originals(
    session: Session, kinds: list[str], drafts: list[tuple[str, Draft]]
) -> list[Original]:
    """Scenarios about every message bring about most kinds. Others run while one is missing."""
    found: dict[str, Original] = {}
    first: list[ScenarioRow] = []

    def order(rows: list[ScenarioRow]) -> list[ScenarioRow]:
        first.extend([row for row in rows if row.scenario.judges_everything][:1])
        return first + [row for row in rows if not row.scenario.judges_everything]

    def ended(played: Played) -> bool:
        by_id = {draft.units[0].message_id: (kind, draft) for kind, draft in drafts[:]}
        entries = session.tester.journal.entries[:]
        candidates = [
            Original(sent[0], seen, sent[1])
            for seen in entries
            if seen.received.unit and (sent := by_id.get(seen.received.unit.message_id))
        ]
        for seen in entries:
            if seen.kind == EMPTY_BODY and seen.exchange and seen.exchange.accepted:
                found.setdefault(EMPTY_BODY, Original(EMPTY_BODY, seen, None))
        for original in sorted(candidates, key=_fitness, reverse=True):
            found.setdefault(original.kind, original)
        return all(kind in found for kind in kinds)

    play(session, order, ended)
    return [found[kind] for kind in kinds if kind in found]


def _fitness(original: Original) -> tuple[bool, int]:
    """An ordinary message, and of those the one with the most to get wrong."""
    seen = original.seen
    is_ordinary = not (seen.stimulus and seen.stimulus.variations)
    return is_ordinary, len({element.tag for element in seen.received.message.envelope.iter()})


def _judge(sound: Session, entries: dict[str, Seen]) -> list[str]:
    """Fills in the misses of each entry. Returns the crashes, each of which may hide misses."""
    tester, selection, problems = sound.tester, sound.selection, []
    tester.journal.entries, tester.journal.is_closed = list(entries.values()), True
    rules = tuple(
        rule.id
        for rule in selection.rules()
        if rule.level != "MAY" and any(s.judges_everything for s in selection.scenarios(rule))
    )

    def ended(played: Played) -> None:
        if played.outcome.verdict is Verdict.ERROR:
            names = (name for name, seen in entries.items() if seen is played.context.current)
            culprit = next(names, "some message")
            problems.append(f"{played.row.rule.id} breaks on {culprit}: {played.outcome.reason}")

    if rules:
        certification = Certification(tester.target, selection.edition, selection.roles)
        session = Session(tester, replace(selection, globs=rules), certification)
        play(session, lambda rows: [row for row in rows if row.scenario.judges_everything], ended)
    return problems
