"""What the hub and the participant have alike: keys, trust, TLS and a database."""

import sqlite3
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from as4cert.errors import UsageError
from as4cert.markets.csire.profile import PROFILE
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.pki.authority import Order
from as4cert.pki.faults import issue_that
from as4cert.pki.recipe import Purpose
from as4cert.pki.revocation import Revocation
from as4cert.pki.storage import load_credential
from as4cert.pki.validation import build_path, check_dates
from as4cert.reference.clock import Clock
from as4cert.reference.msh.policy import Steps
from as4cert.target.keys import load_anchors, load_authority, load_revocation
from as4cert.target.model import Target
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain, Credential

Json = dict[str, Any]


@dataclass
class Shown:
    """A certificate to be judged."""

    chain: Chain
    anchors: Chain
    revocation: Revocation
    path: Chain = ()


def _trust() -> Steps[Shown]:
    return Steps(
        {
            "path": lambda it: setattr(it, "path", build_path(it.chain, it.anchors)),
            "dates": lambda it: check_dates(it.path or it.chain),
            "revocation": lambda it: it.revocation.check(it.path),
        }
    )


@dataclass
class Security:
    tls: TlsSettings = PROFILE.tls
    trust: dict[str, Steps[Shown]] = field(
        default_factory=lambda: {"tls": _trust(), "sign": _trust()}
    )
    reissued: dict[Purpose, tuple[str, Purpose]] = field(default_factory=dict)
    """Own certificates to issue anew: what is said of each, and whose key usages it gets."""


class Station:
    def __init__(
        self, target: Target, security: Security, clock: Clock, log: Callable[[str], None]
    ) -> None:
        self.target = target
        self.settings = target.settings(CsireSettings)
        self.clock = clock
        self.log = log
        self._security = security
        self._anchors = load_anchors(target)
        self._revocation = load_revocation(target)
        self.signer, self.decrypter = self._credential("sign"), self._credential("encrypt")
        self.tls = replace(
            security.tls,
            credential=self._credential("tls"),
            verify=lambda chain: self.trust("tls", chain),
        )

    def trust(self, use: str, chain: Chain) -> None:
        self._security.trust[use].run(Shown(chain, self._anchors, self._revocation))

    def _credential(self, purpose: Purpose) -> Credential:
        stem, product = self.target.reference.keys / purpose, self.target.product
        stored = load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))
        if purpose not in self._security.reissued:
            return stored
        authority = load_authority(self.target)
        if authority is None:
            raise UsageError("this defect needs a certificate from the test CA of a [lab]")
        fault, usages = self._security.reissued[purpose]
        order = Order(usages, "product", product.party_id, product.url or "")
        return issue_that(authority, order, fault, stored.key)


def open_database(path: Path, version: int, tables: str) -> sqlite3.Connection:
    """What is committed survives the death of the process."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(path, timeout=30, check_same_thread=False)
        found = database.execute("PRAGMA user_version").fetchone()[0]
        if found not in (0, version):
            database.close()
            raise UsageError(
                f"{path} has format {found}, and this as4cert reads format {version}."
                " Use the as4cert that wrote it, or delete it"
            )
        database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        database.executescript(
            f"BEGIN IMMEDIATE; {tables} PRAGMA user_version = {version}; COMMIT;"
        )
    except sqlite3.Error as error:
        raise UsageError(f"{path} cannot be used: {error}") from error
    return database
