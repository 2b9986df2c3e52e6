"""`pytest --target TARGET`. Loaded into every pytest run, so it imports little until it is used."""

from pathlib import Path

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("as4cert")
    group.addoption("--target", dest="as4cert_target", metavar="FILE", help="the target file")
    group.addoption("--role", dest="as4cert_role", help="only this one of the target's roles")
    group.addoption(
        "--rule",
        dest="as4cert_rules",
        metavar="GLOB",
        action="append",
        default=[],
        help="only the rules whose id matches",
    )
    group.addoption("--out", dest="as4cert_out", metavar="DIR", help="where the report goes")


@pytest.hookimpl(tryfirst=True)  # before allure-pytest looks for its folder
def pytest_configure(config: pytest.Config) -> None:
    if not config.getoption("as4cert_target", None):
        return
    from as4cert.cli.pytest_run import attach
    from as4cert.errors import As4certError

    try:
        attach(config, Path(config.option.as4cert_target))
    except As4certError as error:
        pytest.exit(f"as4cert: {error}", returncode=2)
