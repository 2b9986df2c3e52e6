"""The commands for ENTSOG's configuration management."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from as4cert.cli.hooks import CliHooks


def add_commands(command: Callable[..., ArgumentParser]) -> None:
    init = command("init")
    init.add_argument(
        "--cpa",
        type=Path,
        metavar="FILE",
        action="append",
        help="entsog: take parties, agreement, endpoints and certificates from this CPA;"
        " a second one is its successor",
    )
    init.add_argument("--product", metavar="EIC", help="with --cpa: which party the product is")
    cppa = command("cppa", "check, export and combine ENTSOG's CPPA3 documents")
    tasks = cppa.add_subparsers(dest="task", required=True, metavar="TASK")

    def task(name: str, purpose: str, *, writes: bool = True) -> ArgumentParser:
        sub = tasks.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if writes:
            sub.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")
        return sub

    check = task("check", "judge CPPs, CPAs and their tables by the ECM rules", writes=False)
    check.add_argument("files", type=Path, nargs="+", metavar="FILE", help="told by their content")
    check.add_argument("--dns", action="store_true", help="also look up the endpoints' names")
    check.add_argument("--edition", help="of the AS4 profile; default: 3.6")
    check.add_argument("--json", action="store_true", help="print JSON")

    export = task("export", "write the CPP of a target's tester")
    export.add_argument("target", type=Path, help="the target file")
    export.add_argument("--product", action="store_true", help="write the product's instead")
    export.add_argument("--environment", type=str.lower, help="default: that of the target")
    export.add_argument("--agreement", metavar="ID", help="with the certificates of this one")
    export.add_argument(
        "--client-address",
        action="append",
        default=[],
        metavar="IP",
        help="an address or range from which it calls; may be repeated",
    )

    form = task("form", "form a CPA from two CPPs")
    form.add_argument("profiles", type=Path, nargs=2, metavar="CPP")
    form.add_argument("--sequence", type=int, default=1, metavar="N", help="default: 1")
    form.add_argument("--from", dest="start", metavar="DATE", help="default: when both are active")
    form.add_argument("--until", dest="end", metavar="DATE", help="default: when one expires")
    form.add_argument("--environment", type=str.lower, help="of a CPP that does not say its own")

    for name, purpose in (
        ("delegations", "list as CSV who has delegated to whom"),
        ("firewall", "list as CSV the addresses that a firewall must let through"),
    ):
        task(name, purpose).add_argument("files", type=Path, nargs="+", metavar="FILE")


def _init(arguments: Namespace, roles: tuple[str, ...]) -> int | None:
    if not (arguments.cpa or arguments.product):
        return None
    from as4cert.markets.entsog.cli.init import from_cpa

    return from_cpa(arguments, roles)


HOOKS = CliHooks(add_commands=add_commands, init=_init)
