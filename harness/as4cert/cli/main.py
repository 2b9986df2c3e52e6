"""The command line. Each command's module is imported only when it runs, to start quickly."""

import argparse
import gc
import importlib
import io
import math
import os
import re
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from as4cert import __version__
from as4cert.cli.hooks import cli_hooks
from as4cert.errors import As4certError, UsageError
from as4cert.files import suggestion
from as4cert.text import printable

_EPILOG = """to certify a product: init, then check, then run

exit status of run:
  0  every selected MUST holds
  1  a rule fails
  2  bad usage, or a bad target file
  3  nothing fails, but a rule ended in an error or a MUST was not tested"""


class _Parser(argparse.ArgumentParser):
    """Answers a mistake with the nearest spelling, or with the help of the command that has it."""

    def error(self, message: str) -> NoReturn:
        hint = "" if message.endswith("?") else f" See `{self.prog} --help`."
        stop = "" if message.endswith(("?", ".")) else "."
        self.exit(2, f"{self.prog}: {printable(message)}{stop}{hint}\n")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        # argparse would leave what a command does not know to the root, which has other options.
        parsed, unknown = super().parse_known_args(args, namespace)
        for word in unknown:
            if word.startswith("-"):
                name = word.partition("=")[0]
                options = re.findall(r"--[a-z-]+", self.format_usage())
                self.error(f"there is no option {name}. {suggestion(name, options)}".strip())
        if unknown:
            self.error(f"{unknown[0]!r} is not expected there")
        return parsed, []

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            hint = suggestion(str(value), map(str, action.choices))
            self.error(f"there is no {action.dest} {value!r}. {hint}".strip())


def parser() -> argparse.ArgumentParser:
    root = _Parser(
        prog="as4cert",
        description="Tells whether an AS4 product conforms to an energy market's rules.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    root.add_argument("--version", action="version", version=f"as4cert {__version__}")
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, purpose: str = "", *shared: str, package: str = "as4cert.cli"
    ) -> argparse.ArgumentParser:
        """Adds a command, or returns the one of that name for a market to extend."""
        if name in commands.choices:
            return commands.choices[name]
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(module=f"{package}.{name}".replace("-", "_"))
        for option in shared:
            sub.add_argument(option, **_SHARED[option])
        return sub

    narrowing = ("--profile", "--role", "--edition", "--rule")
    run = command("run", "certify a product, or the built-in reference", *narrowing, "--defect")
    _describe_run(run)

    init = command("init", "write a target file and a test PKI", "--edition")
    init.add_argument("folder", type=Path, metavar="DIR")
    # Not required here, so that init can answer their absence with the choices.
    init.add_argument("--profile", type=str.lower, help="required: the market, such as bdew")
    init.add_argument(
        "--role", type=str.lower, action="append", help="required: the product's; may be repeated"
    )
    init.add_argument("--url", help="the product's address; default: a free port on localhost")
    init.add_argument(
        "--tester-host",
        default="localhost",
        metavar="HOST",
        help="the name under which the product reaches this machine; any other than localhost"
        " makes the tester listen on all addresses",
    )

    command("check", "find the first thing to mend before a run", "target")
    command("serve", "run the reference as a target's product", "target", "--defect")

    inspect = command("inspect", "explain a captured message", "--json", "--edition")
    inspect.add_argument("file", type=Path, help="HTTP, MIME or bare SOAP")
    inspect.add_argument("--profile", type=str.lower, help="also judge it by this market's rules")
    inspect.add_argument("--key", type=Path, metavar="FILE", help="the recipient's private key")
    inspect.add_argument(
        "--certificate", type=Path, metavar="FILE", help="that key's, if it is in another file"
    )
    inspect.add_argument("--password-env", metavar="NAME", help="variable with the key's password")

    command("rules", "list the rules", *narrowing, "--json")
    command("defects", "list the changes that the reference can run with", *narrowing, "--json")
    _describe_prove(
        command("prove", "show that every automated rule can fail", *narrowing, "--json")
    )

    verify = command("verify", "check that a report is unchanged, and who signed it", "--json")
    verify.add_argument("report", type=Path, metavar="DIR", help="the run's folder, or a ZIP of it")
    verify.add_argument("--trust", type=Path, metavar="FILE", help="demand a signer of this CA")
    diff = command("diff", "compare two runs; exit 1 if a rule has regressed", "--json")
    for name in ("old", "new"):
        diff.add_argument(
            name, type=Path, metavar=name.upper(), help="a folder, ZIP or report.json"
        )
    command("schema", "print the JSON Schema of target files, for editors")
    command("install-allure", "fetch the generator of Allure reports with npm, for this user")

    for name, hooks in cli_hooks().items():
        hooks.add_commands(partial(command, package=f"as4cert.markets.{name}.cli"))
    return root


def _describe_run(run: argparse.ArgumentParser) -> None:
    add = run.add_argument
    add("targets", nargs="*", type=Path, metavar="TARGET", help="with none, the reference")
    add("--out", type=Path, metavar="DIR", help="default: a new dated folder")
    add("--quick", action="store_true", help="leave out long waits; their rules are not-tested")
    add = run.add_argument_group("unattended runs").add_argument
    add("--runs", type=Path, metavar="DIR", help="where dated folders go; default: reports")
    add("--keep", type=_positive(int), metavar="N", help="then remove all but the newest N of them")
    add("--deadline", type=_positive(float), metavar="SECONDS", help="stop then, with a report")
    add("--jobs", type=_positive(int), metavar="N", help="how many targets to run at a time")
    add = run.add_argument_group("evidence").add_argument
    add("--sign-key", type=Path, metavar="FILE", help="sign the report's manifest with this key")
    add("--sign-certificate", type=Path, metavar="FILE", help="that key's, if it is elsewhere")
    add("--password-env", metavar="NAME", help="variable with the key's password")
    add("--no-payloads", dest="payloads", action="store_false", help="keep no business payloads")


def _describe_prove(prove: argparse.ArgumentParser) -> None:
    add = prove.add_argument_group("faults that a program makes").add_argument
    add("--mutants", action="store_true", help="show that each mutant is caught, or is legal")
    add(
        "--mutant",
        action="append",
        default=[],
        metavar="GLOB",
        help="only the mutants whose name matches, such as 'trust/*'; may be repeated",
    )
    add("--sample", type=_positive(int), metavar="N", help="only N mutants of each profile")
    add("--seed", type=int, default=0, metavar="N", help="chooses the sample; default: 0")


def _positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        with suppress(ValueError):
            if 0 < kind(text) < math.inf:
                return kind(text)
        whole = "whole " if kind is int else ""
        raise argparse.ArgumentTypeError(f"must be a {whole}number greater than 0")

    return number


_SHARED: dict[str, dict[str, Any]] = {
    "target": {"type": Path, "metavar": "TARGET", "help": "the target file, or its folder"},
    "--profile": {"type": str.lower, "help": "only this market, such as bdew"},
    "--role": {"type": str.lower, "help": "only this role, such as receiver"},
    "--edition": {"help": "of the profile; default: the current one"},
    "--rule": {
        "action": "append",
        "default": [],
        "metavar": "GLOB",
        "help": "only the rules whose id matches, such as 'RZU-9-*'; may be repeated",
    },
    "--defect": {
        "action": "append",
        "default": [],
        "metavar": "NAME",
        "help": "give the reference this defect; see `as4cert defects`",
    },
    "--json": {"action": "store_true", "help": "print JSON"},
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Imports and reports make many objects and little garbage, and each sweep passes them all.
    gc.set_threshold(20_000)
    try:
        arguments = parser().parse_args(argv)
        status: int = importlib.import_module(arguments.module).main(arguments)
    except As4certError as error:
        print(f"as4cert: {printable(str(error))}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 3
    except KeyboardInterrupt:
        print("as4cert: interrupted", file=sys.stderr)
        return 3
    except MemoryError:
        print("as4cert: out of memory. Run it where it gets more", file=sys.stderr)
        return 3
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 3
    except OSError as error:
        print(f"as4cert: {printable(_explained(error))}", file=sys.stderr)
        return 3
    return status


def _explained(error: OSError) -> str:
    if not error.filename:
        return str(error)
    what = "the permissions" if isinstance(error, PermissionError) else "that path and its disk"
    return f"cannot use {error.filename}: {error.strerror}. Check {what}, or use another folder"
