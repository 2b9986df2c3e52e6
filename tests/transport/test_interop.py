"""Our client and server in whole handshakes with TLS stacks that are not ours."""

import queue
import socket

import pytest
import tlslite

from as4cert.transport.client import handshake, renegotiates, send, tickets
from as4cert.transport.errors import HandshakeFailed

BRAINPOOL = pytest.mark.parametrize(
    ("version", "code", "group"),
    [("TLS 1.2", (3, 3), "brainpoolP256r1"), ("TLS 1.3", (3, 4), "brainpoolP256r1tls13")],
)
OPENSSL = {"ciphers": "ECDHE+AESGCM", "groups": "P-256:brainpoolP256r1", "schemes": "ECDSA+SHA256"}


@BRAINPOOL
def test_our_client_with_tlslite(tlslite_server, settings, credentials, version, code, group):
    clients = queue.Queue()

    def answer(connection):
        clients.put(connection.session.clientCertChain)
        connection.read()
        connection.write(b"HTTP/1.1 200 OK\r\n\r\npong")
        connection.close()

    port = tlslite_server(
        "brainpool",
        answer,
        request_certificate=True,
        maxVersion=code,
        eccCurves=[group],
        dhGroups=[],
    )
    # In TLS 1.3 this needs a second hello, which must repeat the added extension.
    extra = (("signature_algorithms_cert", bytes.fromhex("0006 081a 081b 081c")),)
    tls = settings("brainpool client", extra_extensions=extra)
    reply = send(f"https://127.0.0.1:{port}/", method="GET", tls=tls)
    assert (reply.tls.version, reply.tls.group) == (version, group)
    assert reply.tls.peer_chain == credentials["brainpool"].chain
    assert reply.response.body.read() == b"pong"
    assert clients.get(timeout=5).getNumCerts() == 3


@BRAINPOOL
def test_our_server_with_tlslite(
    serve, settings, credentials, tlslite_identity, tlslite_settings, version, code, group
):
    peers = queue.Queue()
    server = serve(settings("brainpool"), observe=peers.put)
    offer = tlslite_settings(maxVersion=code, eccCurves=[group], dhGroups=[])
    with socket.create_connection(("127.0.0.1", server.port), 5) as sock:
        connection = tlslite.TLSConnection(sock)
        connection.recordSize = 50  # spreads the hello over several records
        connection.handshakeClientCert(*tlslite_identity("brainpool client"), settings=offer)
        connection.write(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert connection.read(min=12).startswith(b"HTTP/1.1 200")
    peer = peers.get(timeout=5)
    assert (peer.tls.version, peer.tls.group) == (version, group)
    assert peer.tls.peer_chain == credentials["brainpool client"].chain
    assert peer.hello.groups == (group,)


@pytest.mark.parametrize("code", [(3, 3), (3, 4)])
def test_a_resumed_session_keeps_its_chain_and_is_verified_again(
    serve, settings, credentials, tlslite_identity, tlslite_settings, code
):
    peers, verified = queue.Queue(), []
    server = serve(settings(resumption=True, verify=verified.append), observe=peers.put)
    offer = tlslite_settings(maxVersion=code, keyShares=["secp256r1"])
    session = None
    for _ in range(2):
        with socket.create_connection(("127.0.0.1", server.port), 5) as sock:
            connection = tlslite.TLSConnection(sock)
            identity = tlslite_identity("brainpool client")
            connection.handshakeClientCert(*identity, session=session, settings=offer)
            connection.write(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
            connection.read(min=12)
            session = connection.session
        peer = peers.get(timeout=5)
    assert not peer.tls.certificate_requested
    assert peer.tls.peer_chain == credentials["brainpool client"].chain
    assert verified == [peer.tls.peer_chain] * 2


def test_a_close_instead_of_an_alert_is_noticed(tlslite_server, settings):
    port = tlslite_server("nist", request_certificate=True, ticket_count=0)
    with pytest.raises(HandshakeFailed, match="closed") as caught:
        handshake("127.0.0.1", port, settings(), deadline=5)
    assert caught.value.alert is None


def test_brainpool_with_openssl(s_server, settings):
    port = s_server("brainpool", "-tls1_2", "-Verify", "3", **OPENSSL)
    reply = send(f"https://127.0.0.1:{port}/", method="GET", tls=settings("brainpool client"))
    assert b"CN=client" in reply.response.body.read().replace(b" ", b"")


def test_openssl_refuses_an_unknown_issuer(s_server, settings):
    port = s_server("nist", "-tls1_3", "-Verify", "3", "-verify_return_error", **OPENSSL)
    with pytest.raises(HandshakeFailed) as caught:
        handshake("127.0.0.1", port, settings(), deadline=5)
    assert caught.value.alert == "unknown_ca"


@pytest.mark.parametrize(
    ("option", "expected"), [("-client_renegotiation", True), ("-no_renegotiation", False)]
)
def test_renegotiation_with_openssl(s_server, settings, option, expected):
    port = s_server("nist", option, **OPENSSL)
    assert renegotiates("127.0.0.1", port, settings(), deadline=5) is expected


@pytest.mark.parametrize("count", [0, 2])
def test_tickets_of_openssl(s_server, settings, count):
    port = s_server("nist", "-num_tickets", str(count), **OPENSSL)
    assert tickets("127.0.0.1", port, settings(), deadline=5).issued is bool(count)
