"""A certification inside the user's own pytest run."""

from collections.abc import Generator
from contextlib import ExitStack
from pathlib import Path

import pytest

from as4cert.bundle import FEATURES
from as4cert.errors import UsageError
from as4cert.report.allure_steps import AllureSteps
from as4cert.report.folder import prepare_folder, write_reports
from as4cert.report.terminal import summary_lines
from as4cert.suite.job import target_job
from as4cert.suite.selection import require_matches
from as4cert.suite.session import Session
from as4cert.suite.verdicts import exit_status
from as4cert.target.loading import load_target


def attach(config: pytest.Config, path: Path) -> None:
    option = config.option
    if getattr(option, "numprocesses", None):
        raise UsageError("the scenarios of one target share its ports and observations: omit -n")
    job = target_job(load_target(path), option.as4cert_role, tuple(option.as4cert_rules))
    require_matches(job.selection.globs, [job.selection])
    if config.args_source is not pytest.Config.ArgsSource.ARGS:
        config.args = [str(FEATURES)]
    resources = ExitStack()
    config.add_cleanup(resources.close)
    session = resources.enter_context(job.session())
    config.pluginmanager.register(session)
    if not option.collectonly:
        folder = prepare_folder(Path(option.as4cert_out) if option.as4cert_out else None)
        option.allure_report_dir = option.allure_report_dir or str(folder / "allure-results")
        config.pluginmanager.register(AllureSteps(session))
        config.pluginmanager.register(_Reporter(session, folder))


class _Reporter:
    def __init__(self, session: Session, folder: Path) -> None:
        self._session = session
        self._folder = folder

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> Generator[None, None, None]:
        run = [self._session.conclude()]
        write_reports(self._folder, run)
        if run[0].judgements and session.exitstatus != pytest.ExitCode.USAGE_ERROR:
            session.exitstatus = exit_status(run)
        else:
            session.exitstatus = 2
        return (yield)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        terminalreporter.section("as4cert")
        for line in summary_lines([self._session.certification], self._folder):
            terminalreporter.line(line.plain)
