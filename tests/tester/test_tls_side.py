"""What the reference cannot be made to do, seen on an independent server."""

import socket
import threading
from contextlib import contextmanager, suppress

import pytest
import trustme
from tlslite import HandshakeSettings, TLSConnection, X509CertChain, keyexchange, parsePEMKey

from as4cert.tester.tls import ServerSide
from as4cert.transport.probe import Probe


@contextmanager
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

    def serve(listener):
        with suppress(OSError):
            while True:
                with listener.accept()[0] as link, suppress(Exception):
                    TLSConnection(link).handshakeServer(
                        certChain=chain, privateKey=key, settings=settings
                    )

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
