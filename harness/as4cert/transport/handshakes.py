"""Handshakes that are made only to see how a server behaves. None of them sends a request."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from as4cert.transport.channel import Channel
from as4cert.transport.codec import Reader
from as4cert.transport.errors import ConnectionBroken, HandshakeFailed, NoAnswer
from as4cert.transport.registry import TLS13
from as4cert.transport.sockets import Family, connect
from as4cert.transport.tls import Tickets, TlsSession, TlsSettings

_MIN_PATIENCE = 0.03
_GOODBYE_PATIENCE = 3.0


def handshake(
    host: str,
    port: int,
    tls: TlsSettings,
    *,
    deadline: float,
    family: Family | None = None,
    source_address: str | None = None,
) -> TlsSession:
    """Complete a handshake and send no request."""
    with _established(host, port, tls, deadline, family, source_address) as (_, session):
        return session


def renegotiates(host: str, port: int, tls: TlsSettings, *, deadline: float) -> bool:
    """Whether the server goes through a second handshake. TLS 1.3 has none and is not offered."""
    older = tuple(version for version in tls.versions if version != TLS13)
    if not older:
        return False
    tls = replace(tls, versions=older, renegotiation=True)
    with _established(host, port, tls, deadline) as (channel, _):
        return channel.renegotiate()


def tickets(host: str, port: int, tls: TlsSettings, *, deadline: float) -> Tickets:
    """The tickets that follow a TLS 1.3 handshake. Any that wait for a request are not seen."""
    tls = replace(tls, versions=(TLS13,), resumption=True)
    with _established(host, port, tls, deadline) as (channel, _):
        _see_out(channel)
    early_data = lifetime = 0
    for ticket in map(Reader, channel.tickets):
        lifetime = max(lifetime, ticket.number(4))
        ticket.take(4)  # age offset
        ticket.vector(1)  # nonce
        ticket.vector(2)  # the ticket itself
        early_data = max(early_data, int.from_bytes(ticket.extensions().get("early_data", b"")))
    return Tickets(bool(channel.tickets), early_data, lifetime)


@contextmanager
def _established(
    host: str,
    port: int,
    tls: TlsSettings,
    deadline: float,
    family: Family | None = None,
    source_address: str | None = None,
) -> Iterator[tuple[Channel, TlsSession]]:
    with connect(
        host, port, deadline=deadline, family=family, source_address=source_address
    ) as wire:
        channel = Channel(wire, tls, host=host)
        started = time.monotonic()
        session = channel.handshake()
        if session.version == TLS13 and session.certificate_requested:
            _await_verdict(channel, patience=_MIN_PATIENCE + 2 * (time.monotonic() - started))
        yield channel, session
        channel.say_goodbye()


def _await_verdict(channel: Channel, patience: float) -> None:
    """TLS 1.3 has no message that accepts a client's certificate, so listen for a refusal."""
    wire = channel.wire
    remaining, started = wire.remaining, time.monotonic()
    wire.allow(min(patience, remaining))
    try:
        still_open = channel.wait(lambda: channel.tickets)
    except NoAnswer:
        still_open = True
    except ConnectionBroken:
        still_open = False
    if not still_open and not channel.tickets:
        raise HandshakeFailed(f"{wire.peer} closed the connection at the end of the TLS handshake.")
    wire.allow(remaining, since=started)
    _see_out(channel)


def _see_out(channel: Channel) -> None:
    """Say goodbye and read to the end. A slow server's alert or tickets come before its close."""
    channel.say_goodbye()
    channel.wire.allow(min(_GOODBYE_PATIENCE, channel.wire.remaining))
    with suppress(NoAnswer, ConnectionBroken):
        while channel.read():
            pass
