"""Makes one offer and reads what the server answers, up to where a client would reply."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol

from as4cert.transport import ffdhe
from as4cert.transport.codec import (
    Message,
    Reader,
    certificate,
    certificates,
    listed,
    numbers,
    vector,
)
from as4cert.transport.errors import Malformed
from as4cert.transport.offer import Offer
from as4cert.transport.records import Messages, Refused
from as4cert.transport.registry import (
    GROUPS,
    SCHEMES,
    SSL2,
    SUITES,
    TLS12,
    TLS13,
    VERSIONS,
)
from as4cert.transport.shares import CIPHERS, SHARES, HandshakeKeys, transcript_hash
from as4cert.wss.credential import Chain

_RETRY = hashlib.sha256(b"HelloRetryRequest").digest()
_SSL2_SERVER_HELLO = 4
_NAMED_CURVE = 3


@dataclass(frozen=True)
class ServerFlight:
    version: str
    suite: str
    group: str | None = None
    """Also "dh1024" and the like for a server's own DH group, or "explicit" for its own curve."""
    key_share: bytes = field(default=b"", repr=False)
    scheme: str | None = None
    extensions: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    chain: Chain = field(default=(), repr=False)
    certificate_requested: bool = False
    client_schemes: tuple[str, ...] = ()
    client_certificate_schemes: tuple[str, ...] | None = None
    complete: bool = True
    """False if we lack the TLS 1.3 group or cipher, and so could read only the ServerHello."""


class Link(Protocol):
    def take(self, size: int) -> bytes: ...

    def write(self, data: bytes) -> None: ...


def exchange(link: Link, offer: Offer) -> ServerFlight:
    """Raises Refused, Malformed, or whatever the link raises."""
    if offer.version == SSL2:
        return _ssl2(link, offer)
    if offer.version == TLS13:
        return _tls13(link, offer)
    link.write(offer.records(offer.hello({})))
    messages = Messages(link.take)
    flight, _ = _server_hello(messages, offer)
    return _read_until(Message.SERVER_HELLO_DONE, messages, flight)


def _ssl2(link: Link, offer: Offer) -> ServerFlight:
    link.write(offer.ssl2_record())
    header = link.take(3)
    if not header[0] & 0x80 or header[2] != _SSL2_SERVER_HELLO:
        raise Refused("no SSL 2 server hello", of_version=True)
    body = Reader(link.take((int.from_bytes(header[:2]) & 0x7FFF) - 1))
    body.take(4)  # session hit, certificate type and version
    certificate_size, kinds_size, _ = body.number(2), body.number(2), body.number(2)
    der = body.take(certificate_size)
    # The server lists its ciphers, and it is the client who chooses.
    theirs = SUITES.names(numbers(body.take(kinds_size), 3))
    if not (common := [suite for suite in offer.suites if suite in theirs]):
        raise Refused("an SSL 2 server hello without a cipher in common")
    return ServerFlight(SSL2, common[0], chain=(certificate(der),) if der else ())


def _tls13(link: Link, offer: Offer) -> ServerFlight:
    messages = Messages(link.take)
    group = next((group for group in offer.groups if group in SHARES), None)
    cookie, transcript = None, b""
    for retry in (False, True):
        shares = {group: SHARES[group]()} if group else {}
        hello = offer.hello({name: share.public for name, share in shares.items()}, cookie)
        link.write(offer.records(hello, retry=retry))
        flight, answer = _server_hello(messages, offer)
        group = flight.group or group
        if flight.suite not in CIPHERS or group not in SHARES:
            return replace(flight, complete=False)
        if answer[6:38] != _RETRY:
            break
        cookie = flight.extensions.get("cookie")
        digest = transcript_hash(flight.suite, hello)
        transcript = bytes([Message.MESSAGE_HASH]) + vector(3, digest) + answer
    else:
        raise Malformed("A second HelloRetryRequest followed the first.")
    try:
        secret = shares[group].agree(flight.key_share)
    except (KeyError, ValueError) as error:
        raise Malformed("The key share does not match the one we sent.") from error
    messages.keys = HandshakeKeys(flight.suite, secret, transcript + hello + answer)
    return _read_until(Message.FINISHED, messages, flight)


def _server_hello(messages: Messages, offer: Offer) -> tuple[ServerFlight, bytes]:
    """What a ServerHello or HelloRetryRequest says, and the message itself."""
    kind, raw = messages.next()
    if kind != Message.SERVER_HELLO:
        raise Malformed("The first message is not a ServerHello.")
    body = Reader(raw)
    version = VERSIONS.name(body.number(2))
    body.take(32)  # random
    body.vector(1)  # session id
    suite = SUITES.name(body.number(2))
    body.take(1)  # compression method
    extensions = body.extensions()
    if "supported_versions" in extensions:
        version = VERSIONS.name(Reader(extensions["supported_versions"]).number(2))
    if version != offer.version:
        raise Refused(f"chose {version}", of_version=True)
    share = Reader(extensions.get("key_share", b""))
    flight = ServerFlight(
        version,
        suite,
        group=GROUPS.name(share.number(2)) if share else None,
        key_share=share.vector(2) if share else b"",
        extensions=extensions,
    )
    return flight, bytes([kind]) + vector(3, raw)


def _read_until(last: Message, messages: Messages, flight: ServerFlight) -> ServerFlight:
    while True:
        kind, raw = messages.next()
        body = Reader(raw)
        if kind == last:
            return flight
        if kind == Message.ENCRYPTED_EXTENSIONS:
            flight = replace(flight, extensions={**flight.extensions, **body.extensions()})
        elif kind == Message.CERTIFICATE:
            flight = replace(flight, chain=certificates(raw, tls13=flight.version == TLS13))
        elif kind == Message.SERVER_KEY_EXCHANGE:
            flight = _with_key_exchange(flight, body)
        elif kind == Message.CERTIFICATE_REQUEST:
            flight = _with_request(replace(flight, certificate_requested=True), body)
        elif kind == Message.CERTIFICATE_VERIFY:
            flight = replace(flight, scheme=SCHEMES.name(body.number(2)))


def _with_key_exchange(flight: ServerFlight, body: Reader) -> ServerFlight:
    method = flight.suite.partition("_WITH_")[0].split("_")
    if "PSK" in method:
        body.vector(2)  # identity hint
    if "ECDHE" in method or "ECDH" in method:
        if body.number(1) != _NAMED_CURVE:
            return replace(flight, group="explicit")
        group, share = GROUPS.name(body.number(2)), body.vector(1)
    elif "DHE" in method or "DH" in method:
        group = ffdhe.group_name(int.from_bytes(body.vector(2)))
        body.vector(2)  # generator
        share = body.vector(2)
    else:
        return flight
    # Anonymous and PSK exchanges end here, and before TLS 1.2 a signature names no scheme.
    scheme = SCHEMES.name(body.number(2)) if body and flight.version == TLS12 else None
    return replace(flight, group=group, key_share=share, scheme=scheme)


def _with_request(flight: ServerFlight, body: Reader) -> ServerFlight:
    body.vector(1)  # certificate types, or the request's context in TLS 1.3
    if flight.version == TLS12:
        return replace(flight, client_schemes=SCHEMES.names(numbers(body.vector(2), 2)))
    if flight.version != TLS13:
        return flight
    extensions = body.extensions()
    return replace(
        flight,
        client_schemes=listed(extensions.get("signature_algorithms"), SCHEMES) or (),
        client_certificate_schemes=listed(extensions.get("signature_algorithms_cert"), SCHEMES),
    )
