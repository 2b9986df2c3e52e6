"""Finding the module that a layer has for a market."""

import importlib
import importlib.util
from types import ModuleType


def market_module(package: str, profile: str) -> ModuleType | None:
    """`<package>.markets.<profile>`, or None if the market needs nothing of its own there."""
    name = f"{package}.markets.{profile.replace('-', '_')}"
    return importlib.import_module(name) if importlib.util.find_spec(name) else None
