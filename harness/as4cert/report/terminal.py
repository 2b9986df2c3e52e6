"""Live progress, and the summary at the end of a run."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Self

from rich import progress
from rich.console import Console
from rich.text import Text

from as4cert.report.document import caveats
from as4cert.suite import verdicts
from as4cert.suite.catalogue import Rule
from as4cert.suite.verdicts import Certification, Judgement, Outcome, Verdict, evidence_path, plain

_STYLES = {
    **dict.fromkeys(("pass", "conformant"), "green"),
    **dict.fromkeys(("fail", "error", "not-conformant"), "bold red"),
    **dict.fromkeys(("warn", "not-tested", "incomplete"), "yellow"),
}
_MARKS = dict(zip(Verdict, "FE?w.a-", strict=True))
_IDS_SHOWN = 8
_LOG_EVERY = 30


def console() -> Console:
    return Console(highlight=False, soft_wrap=True, markup=False, emoji=False)


def styled(word: str, text: str | None = None) -> Text:
    return Text(text or word, _STYLES.get(word, "dim"))


class LiveProgress:
    """A line for each section as it ends; on a terminal, also a bar with the running scenario."""

    def __init__(self, out: Console, *, with_bar: bool) -> None:
        self._out = out
        self._section = ""
        self._marks = Text()
        self._last_wait = "", 0.0
        columns = (
            progress.BarColumn(20),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False),
        )
        hidden = not (with_bar and out.is_terminal)
        self._bar = progress.Progress(*columns, console=out, transient=True, disable=hidden)
        self._task = self._bar.add_task("", total=None)

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._end_section()
        if not self._bar.disable:
            self._bar.stop()

    def planned(self, scenarios: int) -> None:
        self._bar.update(self._task, total=scenarios)
        self.legend(f"{scenarios} scenarios")

    def legend(self, subject: str = "Scenarios") -> None:
        marks = "  ".join(f"{mark} {verdict}" for verdict, mark in _MARKS.items())
        self._out.print(Text(f"{subject}:  {marks}", "dim"))

    def show(self, ended: int, planned: int) -> None:
        self._bar.update(self._task, completed=ended, total=planned or None)

    def replay(self, certification: Certification) -> None:
        """The lines of scenarios that ran in another process."""
        judged = certification.judgements
        # A scenario may serve two roles.
        for rule, outcome in {id(o): (j.rule, o) for j in judged for o in j.outcomes}.values():
            self._enter_section(rule)
            self._mark(outcome)
        self._end_section()

    def started(self, rule: Rule, scenario: str) -> None:
        self._enter_section(rule)
        self._bar.update(self._task, description=f"{rule.id} {scenario}"[:60])

    def ended(self, rule: Rule, outcome: Outcome) -> None:
        self._mark(outcome)
        self._bar.advance(self._task)

    def waiting(self, reason: str, seconds: float) -> None:
        """Called again and again with the time that is left. A log gets a line now and then."""
        text = f"{reason}: up to {seconds // 60:.0f}:{seconds % 60:02.0f} left"
        self._bar.update(self._task, description=text[:70])
        last_reason, at = self._last_wait
        if self._bar.disable and (reason != last_reason or time.monotonic() - at > _LOG_EVERY):
            self._out.print(Text(f"    {text}", "dim"))
            self._last_wait = reason, time.monotonic()

    def _mark(self, outcome: Outcome) -> None:
        verdict = Verdict.NOT_APPLICABLE if outcome.dispensable else outcome.verdict
        self._marks += styled(verdict, _MARKS[verdict])

    def _enter_section(self, rule: Rule) -> None:
        if rule.section != self._section:
            self._end_section()
            self._section = rule.section

    def _end_section(self) -> None:
        if self._marks:
            self._out.print(Text(f"  {self._section:<48} ") + self._marks)
        self._marks = Text()


def summary_lines(run: Sequence[Certification], folder: Path | None) -> Iterator[Text]:
    judgements = verdicts.judgements_of(run)
    for verdict in (Verdict.WARN, Verdict.FAIL):
        for judgement in (j for j in judgements if j.verdict is verdict):
            yield from _finding(judgement, folder)
    for verdict in (Verdict.NOT_TESTED, Verdict.ERROR):
        yield from _grouped([j for j in judgements if j.verdict is verdict])
    if partly := [j for j in judgements if j.verdict is Verdict.PASS and j.unexercised]:
        yield Text()
        yield styled("pass", f"PASS IN PART ({len(partly)})") + " A scenario was not exercised."
        yield Text(f"  Rules: {_some(partly)}", "dim")
    yield Text()
    for caveat in dict.fromkeys(c for certification in run for c in caveats(certification)):
        yield Text(plain(caveat), "dim")
    for certification in run:
        yield from (styled("warn", plain(warning)) for warning in certification.warnings)
        for ruling in certification.rulings:
            waiver = ruling.waiver
            text = f"The waiver for {waiver.rule} (until {waiver.expires}): {ruling.state}."
            yield styled("fail" if ruling.fails_run else "", plain(text))
    counts = Counter(judgement.verdict for judgement in judgements)
    tally = Text(", ").join(styled(v, f"{counts[v]} {v}") for v in Verdict if counts[v])
    yield Text("Result: ", "bold") + styled(verdicts.result_of(run)) + " (" + tally + ")"


def _finding(judgement: Judgement, folder: Path | None) -> Iterator[Text]:
    rule, verdict = judgement.rule, judgement.verdict
    yield Text()
    yield styled(verdict, f"{verdict.upper()} {rule.id}") + f" ({judgement.role}) {rule.statement}"
    missed = [outcome for outcome in judgement.outcomes if outcome.verdict is verdict]
    more = f" (and {len(missed) - 1} more)" if len(missed) > 1 else ""
    outcome = missed[0]
    yield Text(f"  Scenario: {outcome.name}{more}")
    yield Text(f"  Expected: {outcome.expected}")
    yield Text(f"  Observed: {outcome.observed}")
    for item in outcome.evidence[:2] if folder else ():
        yield Text(f"  Evidence: {Path(folder or '', evidence_path(item))} ({item.name})", "dim")


def _grouped(judgements: list[Judgement]) -> Iterator[Text]:
    """One cause is told once, however many rules it holds up."""
    groups: dict[tuple[str, str], list[Judgement]] = defaultdict(list)
    for judgement in judgements:
        groups[judgement.decisive.reason, judgement.decisive.remedy].append(judgement)
    for (reason, remedy), members in sorted(groups.items(), key=lambda group: len(group[1])):
        verdict = members[0].verdict
        yield Text()
        yield styled(verdict, f"{verdict.upper()} ({len(members)})") + f" {reason}"
        if remedy:
            yield Text(f"  What to do: {remedy}")
        yield Text(f"  Rules: {_some(members)}", "dim")


def _some(judgements: list[Judgement]) -> str:
    ids = list(dict.fromkeys(judgement.rule.id for judgement in judgements))
    more = f" and {len(ids) - _IDS_SHOWN} more" if len(ids) > _IDS_SHOWN else ""
    return ", ".join(ids[:_IDS_SHOWN]) + more
