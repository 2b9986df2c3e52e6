"""What the reference cannot be made to do, seen on an independent server."""

import socket
import ssl
import threading
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import pytest
import trustme
from tlslite import HandshakeSettings, TLSConnection, X509CertChain, keyexchange, parsePEMKey

from as4cert.pki.validation import key_kind
from as4cert.tester.tls import ServerSide
from as4cert.transport.probe import Probe


def tlslite_server():
    issued = trustme.CA(key_type=trustme.KeyType.RSA).issue_cert(
        "localhost", key_type=trustme.KeyType.RSA
    )
    chain = X509CertChain()
    chain.parsePemList(issued.cert_chain_pems[0].bytes().decode())
    key = parsePEMKey(issued.private_key_pem.bytes().decode(), private=True)
    settings = HandshakeSettings()
    settings.maxVersion, settings.versions = (3, 3), [(3, 3)]
    settings.keyExchangeNames, settings.eccCurves = ["ecdhe_rsa"], ["secp256r1"]
    settings.keyShares = []

    return server_that(
        lambda link: TLSConnection(link).handshakeServer(
            certChain=chain, privateKey=key, settings=settings
        )
    )


@contextmanager
def server_that(shakes_hands):
    def serve(listener):
        with suppress(OSError):
            while True:
                with listener.accept()[0] as link, suppress(Exception):
                    shakes_hands(link)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, args=(listener,), daemon=True).start()
        yield listener.getsockname()[1]


@pytest.mark.parametrize("reuses", [False, True])
def test_a_reused_key_share_is_seen(monkeypatch, reuses):
    if reuses:
        draw, drawn = keyexchange.ECDHKeyExchange.get_random_private_key, {}
        monkeypatch.setattr(
            keyexchange.ECDHKeyExchange,
            "get_random_private_key",
            lambda self: drawn.setdefault(self.group, draw(self)),
        )
    with tlslite_server() as port:
        shares = ServerSide(Probe("127.0.0.1", port)).key_shares()
    assert len(shares) == 3
    assert len(set(shares)) == (1 if reuses else 3)


def test_each_certificate_of_a_server_with_only_tls_13_is_seen():
    context, authority = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), trustme.CA()
    context.minimum_version = ssl.TLSVersion.TLSv1_3
    for kind in (trustme.KeyType.RSA, trustme.KeyType.ECDSA):
        authority.issue_cert("localhost", key_type=kind).configure_cert(context)
    with server_that(lambda link: context.wrap_socket(link, server_side=True).close()) as port:
        chains = ServerSide(Probe("127.0.0.1", port)).chains()
    assert sorted(key_kind(chain[0]) for chain in chains) == ["RSA-2048", "secp256r1"]


def test_a_certificate_is_seen_with_each_chain_that_it_comes_with():
    shown = {"TLS 1.2": ("leaf", "strong CA"), "TLS 1.3": ("leaf", "weak CA")}
    probe = SimpleNamespace(
        versions=lambda: tuple(shown),
        suites=lambda version: (),
        schemes=lambda version: (),
        offer=lambda version: SimpleNamespace(chain=shown[version]),
    )
    assert set(ServerSide(probe).chains()) == set(shown.values())
