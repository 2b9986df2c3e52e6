"""A whole run: its folder, its sessions, its reports and its summary."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from rich.console import Console
from rich.text import Text

from as4cert.report.allure_steps import AllureSteps
from as4cert.report.folder import RUNS, RunFolder, beside, new_dated_folder, prepare_folder
from as4cert.report.publication import publish
from as4cert.report.terminal import LiveProgress, summary_lines
from as4cert.suite.job import Job
from as4cert.suite.runner import run_session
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
        return prepare_folder(
            path, products, beside(path) if self.earlier is None else self.earlier
        )

    def conduct(self, console: Console) -> int:
        run: list[Certification] = []
        with ExitStack() as resources:
            folder = self.open(resources)
            try:
                self._certify_all(run, folder, console)
            finally:
                places = publish(folder, run, self.signer)
        for line in (*summary_lines(run, folder.path), *map(Text, places)):
            console.print(line)
        return exit_status(run)

    def _certify_all(self, run: list[Certification], folder: RunFolder, console: Console) -> None:
        try:
            with self.stop.armed():
                for job in self.jobs:
                    run.append(_certify(job, folder.path, console))
                    if run[-1].interrupted:
                        break
        except KeyboardInterrupt:
            pass
        finally:
            # Whatever ended it early, the profiles that were finished are not the whole run.
            for certification in run[-1:] if len(run) < len(self.jobs) else ():
                certification.interrupted = True
        if self.stop.is_late and run and run[-1].interrupted:
            run[-1].notices.append("The run reached its deadline.")


def _certify(job: Job, folder: Path, console: Console) -> Certification:
    selection, target = job.selection, job.target
    subject = f"{selection.profile} {selection.edition}, {' and '.join(selection.roles)}"
    console.print(Text(plain(f"Certifying {job.product_name}: {subject}"), "bold"))
    prompts = target is not None and target.driver is not None and target.driver.kind == "manual"
    with LiveProgress(console, with_bar=not prompts) as progress, job.session(progress) as session:
        allure = ("-p", "allure_pytest.plugin", f"--alluredir={folder / 'allure-results'}")
        return run_session(session, [AllureSteps(session)], (*allure, "--allure-no-capture"))
