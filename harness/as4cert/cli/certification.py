"""A whole run: it has the suite certify each job, and then writes the report."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from rich.console import Console
from rich.text import Text

from as4cert.report.folder import RUNS, RunFolder, beside, new_dated_folder, prepare_folder
from as4cert.report.terminal import LiveProgress, summary_lines
from as4cert.report.write import write_report
from as4cert.suite.allure_steps import run_with_allure
from as4cert.suite.job import Job
from as4cert.suite.parts import joined, parts_of
from as4cert.suite.selftest_processes import await_parts, in_processes, tally_of
from as4cert.suite.unattended import Stop, only_run_of
from as4cert.suite.verdicts import Certification, exit_status, plain
from as4cert.wss.credential import Credential


@dataclass
class Run:
    jobs: Sequence[Job]
    out: Path | None = None
    """None for a new dated folder in `runs`."""
    runs: Path = RUNS
    earlier: list[Path] | None = None
    """Where earlier reports may be; by default beside this one."""
    signer: Credential | None = None
    stop: Stop = field(default_factory=Stop)

    def open(self, resources: ExitStack) -> RunFolder:
        """Take the lock first, so that a run that is turned away replaces nothing."""
        for job in self.jobs:
            if job.target:
                resources.enter_context(only_run_of(job.target.path))
        path = self.out or new_dated_folder(self.runs)
        products = [f"{job.selection.profile} {job.product_name}" for job in self.jobs]
        earlier = beside(path) if self.earlier is None else self.earlier
        return prepare_folder(path, products, earlier)

    def execute(self, console: Console) -> int:
        run: list[Certification] = []
        with ExitStack() as resources:
            folder = self.open(resources)
            try:
                self._certify_all(run, folder.path, console)
            finally:
                places = write_report(folder, run, self.signer)
        for line in (*summary_lines(run, folder.path), *map(Text, places)):
            console.print(line)
        return exit_status(run)

    def _certify_all(self, run: list[Certification], folder: Path, console: Console) -> None:
        groups = [parts_of(job) for job in self.jobs]
        try:
            if sum(map(len, groups)) > 1:
                self._in_parts(groups, run, folder, console)
            else:
                with suppress(KeyboardInterrupt), self.stop.armed():
                    run.extend(_watched(job, folder, console) for job in self.jobs)
        finally:
            # Whatever ended it early, the profiles that were finished are not the whole run.
            for certification in run[-1:] if len(run) < len(self.jobs) else ():
                certification.interrupted = True
        for certification in run:
            if self.stop.is_late and certification.interrupted:
                certification.notices.append("The run reached its deadline.")

    def _in_parts(
        self, groups: list[list[Job]], run: list[Certification], folder: Path, console: Console
    ) -> None:
        jobs = [job for group in groups for job in group]
        with (
            in_processes(jobs, partial(run_with_allure, folder), self.stop.at) as parts,
            LiveProgress(console, with_bar=True) as progress,
        ):
            console.print(Text(f"Certifying {jobs[0].product_name} in {len(jobs)} labs", "bold"))
            progress.legend()
            waiting = iter(parts)
            for group in groups:
                own = list(islice(waiting, len(group)))
                await_parts(own, lambda: progress.show(*tally_of(parts)))
                if certification := joined([(part.job, part.result()) for part in own]):
                    run.append(certification)
                    console.print(Text(_subject(group[0]), "bold"))
                    progress.replay(certification)


def _subject(job: Job) -> str:
    selection = job.selection
    return f"{selection.profile} {selection.edition}, {' and '.join(selection.roles)}"


def _watched(job: Job, folder: Path, console: Console) -> Certification:
    console.print(Text(plain(f"Certifying {job.product_name}: {_subject(job)}"), "bold"))
    prompts = job.target and job.target.driver and job.target.driver.kind == "manual"
    with LiveProgress(console, with_bar=not prompts) as progress:
        return run_with_allure(folder, job, progress)
