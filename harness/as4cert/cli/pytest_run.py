"""A certification inside the user's own pytest run."""

from collections.abc import Generator
from contextlib import ExitStack
from pathlib import Path

import pytest

from as4cert.bundle import FEATURES
from as4cert.cli.certification import Run
from as4cert.errors import UsageError
from as4cert.report.folder import RunFolder
from as4cert.report.terminal import summary_lines
from as4cert.report.write import write_report
from as4cert.suite.allure_steps import AllureSteps
from as4cert.suite.job import target_job
from as4cert.suite.selection import require_matches
from as4cert.suite.session import Session
from as4cert.suite.verdicts import exit_status
from as4cert.target.loading import load_target


def attach(config: pytest.Config, path: Path) -> None:
    option = config.option
    if getattr(option, "numprocesses", None):
        raise UsageError(
            "the scenarios of one target share its ports and observations, so omit -n."
            " `as4cert run` runs several targets in parallel"
        )
    job = target_job(load_target(path), option.as4cert_role, tuple(option.as4cert_rules))
    require_matches(job.selection.globs, [job.selection])
    if config.args_source is not pytest.Config.ArgsSource.ARGS:
        config.args = [str(FEATURES)]
    resources = ExitStack()
    config.add_cleanup(resources.close)
    out = Path(option.as4cert_out) if option.as4cert_out else None
    folder = None if option.collectonly else Run([job], out).open(resources)
    session = resources.enter_context(job.session())
    config.pluginmanager.register(session)
    if folder:
        option.allure_report_dir = option.allure_report_dir or str(folder.path / "allure-results")
        config.pluginmanager.register(AllureSteps(session))
        config.pluginmanager.register(_Reporter(session, folder))


class _Reporter:
    def __init__(self, session: Session, folder: RunFolder) -> None:
        self._session = session
        self._folder = folder
        self._places: list[str] = []

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> Generator[None, None, None]:
        result = yield
        run = [self._session.conclude()]
        self._places = write_report(self._folder, run, None)
        usable = run[0].judgements and session.exitstatus != pytest.ExitCode.USAGE_ERROR
        session.exitstatus = exit_status(run) if usable else 2
        return result

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        terminalreporter.section("as4cert")
        lines = summary_lines([self._session.certification], self._folder.path)
        for line in (*(line.plain for line in lines), *self._places):
            terminalreporter.line(line)
