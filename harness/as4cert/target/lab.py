"""Setting up a lab: a test PKI and a target file that uses it."""

import errno
import itertools
import json
import os
import socket
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from cryptography.hazmat.primitives.serialization import Encoding
from jinja2 import Environment, PackageLoader, StrictUndefined

from as4cert.errors import UsageError
from as4cert.extension import hooks_of
from as4cert.pki.authority import Authority, Order
from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.publication import crl
from as4cert.pki.recipe import PURPOSES, load_recipe
from as4cert.pki.storage import save_credential
from as4cert.profiles.profile import Profile
from as4cert.target.model import Table, host_and_port
from as4cert.transport.errors import LocalError
from as4cert.transport.sockets import listen
from as4cert.wss.credential import Chain, chain_pem

LOOPBACK = ("localhost", "127.0.0.1", "::1")
# Below the ports that systems hand to outgoing connections, which could take one before we do.
_PORTS = range(12000, 32000)
_BLOCK = 10
_turn = itertools.count()
_reserved: list[socket.socket] = []


@dataclass
class LabPlan:
    profile: Profile
    roles: tuple[str, ...]
    url: str = field(default_factory=lambda: f"https://localhost:{free_port()}/as4")
    edition: str | None = None
    tester_host: str = "localhost"
    faults: dict[str, str] = field(default_factory=dict)
    """For a product certificate, by its file's name: what is to be wrong with it."""
    options: dict[str, object] = field(default_factory=dict)
    """For the market's own part of the lab."""
    tester_url: str = ""
    """Empty takes a free port on `tester_host`."""
    product_name: str = ""
    environment: str = "lab"
    given: dict[str, Chain] = field(default_factory=dict)
    """Certificates that exist already, by their file under certs/. Their keys are the user's."""

    @property
    def market(self) -> Profile:
        return self.profile.in_edition(self.edition or next(iter(self.profile.editions)))

    @property
    def tester_authority(self) -> str:
        """The tester's host as a URL writes it."""
        return f"[{self.tester_host}]" if ":" in self.tester_host else self.tester_host


@dataclass(frozen=True, kw_only=True)
class TargetHooks:
    """What `as4cert.markets.<name>.target` exports as HOOKS."""

    settings: type[Table] | None = None
    """The model of the table that is named after the profile."""
    extend_lab: Callable[[Path, LabPlan, Authority], str] = lambda folder, plan, authority: ""
    """Returns that table for a new lab, and may write further files."""
    lab_notice: str = ""
    """What `init` adds to its instructions."""


def target_hooks(profile: str) -> TargetHooks:
    return hooks_of(profile, "target", TargetHooks, TargetHooks())


def _reserve(port: int) -> bool:
    """The UDP port of the same number tells other processes that a lab is about to use it."""
    marker = socket.socket(type=socket.SOCK_DGRAM)
    try:
        marker.bind((LOOPBACK[1], port))
    except OSError as error:
        marker.close()
        return error.errno != errno.EADDRINUSE
    _reserved.append(marker)
    if len(_reserved) >= _BLOCK:
        _reserved.pop(0).close()
    return True


def free_port(*planned_urls: str) -> int:
    """Processes that run side by side take turns through different blocks of ports."""
    planned = {host_and_port(url)[1] for url in planned_urls}
    for attempt in range(200):
        block = os.getpid() + attempt // _BLOCK
        port = _PORTS[(block * _BLOCK + next(_turn) % _BLOCK) % len(_PORTS)]
        if port in planned:  # free only because nothing serves it yet
            continue
        try:
            for listener in listen(LOOPBACK[1:], port):
                listener.close()
        except LocalError:
            continue
        if _reserve(port):
            return port
    raise UsageError(
        f"no free port was found from {_PORTS.start} to {_PORTS.stop}."
        " Check that as4cert may listen on loopback"
    )


def create_lab(folder: Path, plan: LabPlan, attested: Mapping[str, str]) -> Path:
    """Write the lab, and return its target file. `attested` maps rule ids to statements."""
    path, certs = folder / "target.toml", folder / "certs"
    for existing in (path, certs / "ca.pem", certs / "product", certs / "tester"):
        if existing.exists():
            raise UsageError(f"{existing} exists and would be lost. Name another folder")
    host = plan.tester_authority
    tester_url = plan.tester_url = plan.tester_url or f"https://{host}:{free_port(plan.url)}/as4"
    revocation_url = f"http://{host}:{free_port(plan.url, tester_url)}"
    authority = Authority.create(load_recipe(plan.market.recipe), revocation_url)
    try:
        _write_pki(certs, authority, plan, tester_url)
        text = render(
            "target/target.toml.jinja",
            plan=plan,
            profile=plan.profile,
            tester_url=tester_url,
            revocation_url=authority.url,
            local_product=host_and_port(plan.url)[0] in LOOPBACK and _has_second_loopback(),
            local_tester=plan.tester_host in LOOPBACK,
            market_table=target_hooks(plan.profile.name).extend_lab(folder, plan, authority),
            attested=attested,
        )
        path.write_text(text, "utf-8")
    except OSError as error:
        problem = f"cannot write to {error.filename or folder}: {error.strerror}"
        raise UsageError(f"{problem}. Name another folder") from error
    return path


def render(template: str, **values: object) -> str:
    return _templates().get_template(template).render(**values)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("as4cert", "."),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["toml"] = lambda value: json.dumps(value, ensure_ascii=False)
    return templates


def _has_second_loopback() -> bool:
    """macOS has only 127.0.0.1, unless an alias is set up."""
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.2", 0))
        except OSError:
            return False
    return True


def _write_pki(certs: Path, authority: Authority, plan: LabPlan, tester_url: str) -> None:
    authority.save(certs / "authority")
    # Outside the lab, a test CA is trusted only where it stands in for a TLS certificate's.
    ours = (
        authority.certificates
        if plan.environment == "lab" or "tester/tls" not in plan.given
        else ()
    )
    theirs = (ca for chain in plan.given.values() for ca in chain[1:] or chain)
    (certs / "ca.pem").write_bytes(chain_pem(tuple(dict.fromkeys((*ours, *theirs)))))
    lists = (crl(authority, ca, authority.recipe.leaf.days) for ca in authority.cas)
    (certs / "crls.pem").write_bytes(b"".join(c.public_bytes(Encoding.PEM) for c in lists))
    recipe = authority.recipe
    for stem, chain in plan.given.items():
        (certs / stem).parent.mkdir(exist_ok=True)
        (certs / f"{stem}.pem").write_bytes(chain_pem(chain))
    for purpose in PURPOSES:
        own = Order(purpose, "tester", plan.profile.tester_id, tester_url)
        if f"tester/{purpose}" not in plan.given:
            key = recipe.lab_key(recipe.leaf.key_for(purpose), f"tester/{purpose}")
            save_credential(certs / "tester" / purpose, authority.issue(own, key))
        order = Order(purpose, "product", plan.profile.product_id, plan.url)
        successor = purpose == "encrypt" and "successors" in plan.profile.lab_settings
        for name in (purpose, "encrypt-next") if successor else (purpose,):
            if f"product/{name}" not in plan.given and plan.environment == "lab":
                key = recipe.lab_key(recipe.leaf.key_for(purpose), f"product/{name}")
                credential = issue_that(authority, order, plan.faults.get(name, GOOD), key)
                save_credential(certs / "product" / name, credential, with_pkcs12=True)
