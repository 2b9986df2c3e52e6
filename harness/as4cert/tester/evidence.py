"""What was sent and seen, kept for the report."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from as4cert.ebms.blob import Blob
from as4cert.pki.validation import describe, key_kind
from as4cert.transport.hello import ClientHello
from as4cert.transport.http import Request, Response
from as4cert.transport.server import Peer
from as4cert.transport.tls import TlsSession
from as4cert.wss.credential import Chain, chain_pem

_KEPT = 1 << 20
_SECRET_HEADERS = ("authorization", "proxy-authorization", "cookie", "set-cookie")


@dataclass(frozen=True)
class Evidence:
    name: str
    suffix: str
    content: bytes = field(repr=False)

    def under(self, prefix: str) -> "Evidence":
        return replace(self, name=prefix + self.name)


def text_evidence(name: str, *lines: str) -> Evidence:
    return Evidence(name, "txt", "\n".join(lines).encode("utf-8", "replace")[:_KEPT] + b"\n")


def json_evidence(name: str, value: object) -> Evidence:
    return Evidence(name, "json", json.dumps(value, indent=1).encode()[:_KEPT])


def http_evidence(name: str, message: Request | Response, body: Blob) -> Evidence:
    """The message as `as4cert inspect` reads it. A very large body is cut short."""
    if isinstance(message, Request):
        lines = [f"{message.method} {message.target} HTTP/1.1"]
    else:
        lines = [f"HTTP/1.1 {message.status} {message.reason}".strip()]
    for key, value in message.headers:
        lines.append(f"{key}: {'(withheld)' if key.lower() in _SECRET_HEADERS else value}")
    head = "\r\n".join([*lines, "", ""]).encode("latin-1", "replace")
    cut = f" (first {_KEPT} of {body.size} bytes)" if body.size > _KEPT else ""
    return Evidence(name + cut, "http", head + body.read(_KEPT))


def tls_evidence(session: TlsSession | None, hello: ClientHello | None = None) -> Evidence:
    lines = ["No TLS session came about."]
    if session:
        lines = [f"{session.version}, {session.suite}, {session.group or 'no group'}"]
        lines += _chain_lines(session.peer_chain) or ["The peer sent no certificate."]
    if hello:
        for name in ("versions", "suites", "groups", "schemes", "extensions"):
            lines.append(f"Offered {name}: {', '.join(getattr(hello, name))}")
    return text_evidence("TLS", *lines)


def connection_evidence(peers: Sequence[Peer]) -> Iterator[Evidence]:
    """Of the first few connections that met a scripted server."""
    for peer in peers[:3]:
        yield tls_evidence(peer.tls, peer.hello)
        yield text_evidence("connection", peer.failure or "The handshake was completed.")


def chain_evidence(name: str, chain: Chain) -> Evidence:
    return text_evidence(name, *_chain_lines(chain), "", chain_pem(chain).decode())


def _chain_lines(chain: Chain) -> list[str]:
    return [
        f"{describe(c)}: {key_kind(c)}, valid until {c.not_valid_after_utc:%Y-%m-%d}" for c in chain
    ]
