"""Loads the as4cert plugin and the steps of the features."""

from pathlib import Path

import pytest

from as4cert.suite.collection import load_steps


def pytest_configure(config: pytest.Config) -> None:
    config.pluginmanager.import_plugin("as4cert.plugin")
    load_steps(config, folder=Path(__file__).with_name("steps"))
