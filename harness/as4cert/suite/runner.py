"""Running a session under pytest, in this process and untouched by the user's pytest set-up."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pytest

from as4cert.bundle import ROOT
from as4cert.suite.session import Session
from as4cert.suite.step_index import StepIndex
from as4cert.suite.verdicts import Certification

_ARGUMENTS = (
    *("--disable-plugin-autoload", "-p", "pytest_bdd.plugin"),
    *("-p", "no:terminal", "-p", "no:cacheprovider", "-p", "no:faulthandler", "-p", "no:warnings"),
    *("-p", "no:unraisableexception", "-p", "no:threadexception", "-p", "no:logging"),
    *("--capture=no", "--assert=plain", "--import-mode=importlib"),
    *("-c", os.devnull, f"--rootdir={ROOT}", f"--confcutdir={ROOT}"),
)


class _OnlyGivenFiles:
    """Given one file, pytest would collect all the others in its folder too."""

    def pytest_ignore_collect(self) -> bool:
        return True  # never asked about a path that was given, or its parents


def run_session(
    session: Session, plugins: Sequence[object] = (), arguments: Sequence[str] = ()
) -> Certification:
    files = list(dict.fromkeys(rule.file for rule in session.selection.rules()))
    try:
        with without_users_options():
            all_plugins = [
                session,
                StepIndex(session.selection.profile),
                _OnlyGivenFiles(),
                *plugins,
            ]
            status = pytest.main([*_ARGUMENTS, *arguments, *map(str, files)], all_plugins)
        if status in (pytest.ExitCode.INTERNAL_ERROR, pytest.ExitCode.USAGE_ERROR):
            session.collection_errors.append(f"pytest ended with {status!r}")
    except KeyboardInterrupt:
        session.certification.interrupted = True
    return session.conclude()


@contextmanager
def without_users_options() -> Iterator[None]:
    names = "PYTEST_ADDOPTS", "PYTEST_PLUGINS"
    saved = {name: os.environ.pop(name) for name in names if name in os.environ}
    try:
        yield
    finally:
        os.environ.update(saved)
