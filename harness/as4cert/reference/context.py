"""What the parts of any reference share: its keys, its trust and its policy."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from as4cert.ebms.packaging import Wire
from as4cert.errors import UsageError
from as4cert.pki.authority import Order
from as4cert.pki.faults import issue_that
from as4cert.pki.recipe import Purpose
from as4cert.pki.storage import load_credential
from as4cert.profiles.draft import Draft
from as4cert.reference.clock import Clock
from as4cert.reference.policy import Policy, StartLine
from as4cert.reference.trust import PeerCertificate, Use
from as4cert.target.keys import load_anchors, load_authority, load_revocation
from as4cert.target.model import Target, host_and_port
from as4cert.transport.client import Reply, send
from as4cert.transport.http import Request, Response
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import headers_of
from as4cert.wss.credential import Chain, Credential

D = TypeVar("D", bound=Draft)


class ProductContext:
    def __init__(
        self, target: Target, policy: Policy, clock: Clock, log: Callable[[str], None]
    ) -> None:
        self.target = target
        self.policy = policy
        self.clock = clock
        self.log = log
        self._anchors = load_anchors(target)
        self._revocation = load_revocation(target, policy.crl_grace)
        self.tls, self.signer = self._credential("tls"), self._credential("sign")
        self.decryption_keys = [
            self._load(name)
            for name in policy.decryption_keys
            if name == "encrypt" or (target.reference.keys / f"{name}.key").exists()
        ]
        self.signers: list[Chain] = []
        """The partners' certificates that a signature may name without enclosing them."""
        self.set_up()

    def set_up(self) -> None:
        """For what a market adds."""

    def signers_of(self, party_id: str | None) -> list[Chain]:
        return self.signers

    def trust(self, use: Use, chain: Chain, party_id: str | None = None) -> None:
        known = self.signers_of(party_id)
        peer = PeerCertificate(chain, party_id, self.target, self._anchors, self._revocation, known)
        self.policy.trust[use].run(peer)

    def shaped(self, kind: str, draft: D) -> D:
        for shape in self.policy.drafts[kind]:
            shape(draft)
        return draft

    def post(self, url: str, wire: Wire, party_id: str | None = None, **options: Any) -> Reply:
        tls = replace(
            self.policy.client_tls,
            verify=partial(self.trust, "server", party_id=party_id),
            credential=self.tls if self.policy.presents_certificate else None,
        )
        body = wire.body.open()
        line = self.policy.start_line(StartLine(options.pop("method", "POST"), url), body)
        headers = headers_of(wire)
        return send(
            line.address, method=line.method, headers=headers, body=body, tls=tls, **options
        )

    def server(self, handle: Callable[[Request, Peer], Response], **options: Any) -> Server:
        """At the product's address. The option `tls` counts only if that is an https one."""
        url, policy = self.target.product.url, self.policy
        if url is None:
            raise UsageError(f"{self.target.path} needs url under [product], to say where to serve")
        if not url.lower().startswith("https"):
            options["tls"] = None

        def respond(request: Request, peer: Peer) -> Response:
            response = handle(request, peer)
            line = policy.start_line(StartLine(status=response.status), response.body)
            return replace(response, status=line.status)

        bind = list(filter(policy.listens_on, self.target.reference.bind))
        return Server(bind, host_and_port(url)[1], respond, admit=policy.admits, **options)

    def _load(self, name: str) -> Credential:
        stem = self.target.reference.keys / name
        return load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))

    def _credential(self, purpose: Purpose) -> Credential:
        if purpose not in self.policy.certificates:
            return self._load(purpose)
        authority, product = load_authority(self.target), self.target.product
        if authority is None:
            raise UsageError("this defect needs a certificate from the test CA of a [lab]")
        fault, key_of, usages = self.policy.certificates[purpose]
        order = Order(usages, "product", product.party_id, product.url or "")
        return issue_that(authority, order, fault, self._load(key_of).key if key_of else None)
