"""The command that only CSIRE has."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from as4cert.cli.hooks import CliHooks


def add_commands(command: Callable[..., ArgumentParser]) -> None:
    enqueue = command("enqueue", "put a message in a queue of the CSIRE reference hub", "target")
    what = enqueue.add_mutually_exclusive_group(required=True)
    what.add_argument("file", nargs="?", type=Path, help="a business document in XML")
    what.add_argument(
        "--failure",
        type=str.upper,
        action="append",
        metavar="CODE",
        help="answer the next sound call with this, such as 500 or EBMS:0005; may be repeated",
    )
    enqueue.add_argument("--queue", type=str.upper, help="default: that of the document's process")
    enqueue.add_argument("--party", metavar="EIC", help="default: the tester's organisation")


HOOKS = CliHooks(add_commands=add_commands)
