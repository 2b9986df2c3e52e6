"""What a market adds to the command line."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass

from as4cert.extension import hooks_of, profile_names


@dataclass(frozen=True, kw_only=True)
class CliHooks:
    """What `as4cert.markets.<name>.cli` exports as HOOKS. Every command imports that module."""

    add_commands: Callable[[Callable[..., ArgumentParser]], None] = lambda command: None
    """Gets `command(name, purpose)`, which returns a parser. The module of that name in the
    market's `cli` package has the command's `main`."""
    init: Callable[[Namespace, tuple[str, ...]], int | None] = lambda arguments, roles: None
    """Takes over `init` when an option of the market's is given, and returns the exit status."""


def cli_hooks() -> dict[str, CliHooks]:
    return {name: hooks_of(name, "cli", CliHooks, CliHooks()) for name in profile_names()}
