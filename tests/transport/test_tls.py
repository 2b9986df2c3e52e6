import io
import queue
import time
from dataclasses import replace

import pytest
import trustme
from cryptography import x509

from as4cert.errors import As4certError
from as4cert.transport import openssl
from as4cert.transport.client import handshake, renegotiates, send, tickets
from as4cert.transport.errors import ConnectionBroken, HandshakeFailed, LocalError, PeerRejected
from as4cert.transport.http import Response
from as4cert.transport.names import covers
from as4cert.transport.tls import BROAD

both_versions = pytest.mark.parametrize("version", ["TLS 1.2", "TLS 1.3"])


def shake(server, tls, host="127.0.0.1"):
    return handshake(host, server.port, tls, deadline=10)


def refuse(chain):
    raise As4certError("It has been revoked.")


@both_versions
@pytest.mark.parametrize("kind", ["brainpool", "nist", "rsa"])
def test_each_end_sees_the_chain_of_the_other(serve, settings, credentials, version, kind):
    peers, verified = queue.Queue(), []
    server = serve(settings(kind, verify=verified.append), observe=peers.put)
    reply = send(server.url, body=io.BytesIO(b"ping"), tls=settings(kind, versions=(version,)))
    assert reply.response.body.read() == b"ping"
    assert reply.tls.version == version
    assert reply.tls.certificate_requested
    assert reply.tls.peer_chain == credentials[kind].chain
    assert peers.get(timeout=5).tls == reply.tls
    assert verified == [credentials[kind].chain]


@pytest.mark.parametrize(
    ("version", "suite", "group", "kind"),
    [
        ("TLS 1.0", "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA", "brainpoolP256r1", "brainpool"),
        ("TLS 1.1", "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA", "secp256r1", "rsa"),
        ("TLS 1.2", "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256", "brainpoolP256r1", "brainpool"),
        ("TLS 1.2", "TLS_ECDHE_ECDSA_WITH_NULL_SHA", "secp256r1", "nist"),
        ("TLS 1.2", "TLS_DHE_RSA_WITH_AES_128_GCM_SHA256", "ffdhe3072", "rsa"),
        ("TLS 1.3", "TLS_AES_128_CCM_SHA256", "brainpoolP384r1tls13", "brainpool"),
        ("TLS 1.3", "TLS_CHACHA20_POLY1305_SHA256", "x25519", "rsa"),
    ],
)
def test_exactly_what_is_named_is_negotiated(serve, settings, version, suite, group, kind):
    tls = settings(kind, versions=(version,), suites=(suite,), groups=(group,))
    session = shake(serve(tls), tls)
    assert (session.version, session.suite, session.group) == (version, suite, group)


def test_old_versions_work_beside_new_ones(serve, settings):
    versions = ("TLS 1.0", "TLS 1.1", "TLS 1.2", "TLS 1.3")
    server = serve(settings("brainpool", versions=versions))
    reached = [shake(server, settings("brainpool", versions=(v,))).version for v in versions]
    assert tuple(reached) == versions
    old = serve(settings("brainpool", versions=("TLS 1.1",)))
    assert shake(old, settings("brainpool", versions=versions)).version == "TLS 1.1"


def test_dhe_is_served_to_a_client_that_names_no_dh_group(serve, settings):
    suites = ("TLS_DHE_RSA_WITH_AES_128_GCM_SHA256",)
    session = shake(serve(settings("rsa")), settings("rsa", suites=suites, groups=("secp256r1",)))
    assert session.suite == suites[0]


def test_rsa_key_transport_has_no_group(serve, settings):
    tls = settings("rsa", suites=("TLS_RSA_WITH_AES_128_GCM_SHA256",))
    assert shake(serve(tls), tls).group is None


def test_the_hello_holds_the_settings(serve, settings):
    peers = queue.Queue()
    extra = (("signature_algorithms_cert", b"\x00\x02\x04\x03"), ("truncated_hmac", b""))
    tls = settings(extra_extensions=extra, encrypt_then_mac=False, extended_master_secret=False)
    shake(serve(settings(), observe=peers.put), tls, "localhost")
    hello = peers.get(timeout=5).hello
    assert hello.versions == ("TLS 1.3", "TLS 1.2")
    assert (hello.suites, hello.groups, hello.schemes) == (tls.suites, tls.groups, tls.schemes)
    assert hello.certificate_schemes == ("ecdsa_secp256r1_sha256",)
    assert hello.server_name == "localhost"
    assert "truncated_hmac" in hello.extensions
    assert not {"encrypt_then_mac", "extended_master_secret"} & set(hello.extensions)


def test_an_address_is_not_sent_as_server_name(serve, settings):
    peers = queue.Queue()
    shake(serve(settings(), observe=peers.put), settings())
    assert peers.get(timeout=5).hello.server_name is None


def test_the_server_can_choose_its_settings_by_the_hello(serve, settings, credentials):
    server = serve(lambda hello: settings("rsa" if hello.server_name else "nist"))
    assert shake(server, settings(), "localhost").peer_chain == credentials["rsa"].chain
    assert shake(server, settings()).peer_chain == credentials["nist"].chain


@both_versions
@pytest.mark.parametrize("size", [0, 20_000_000])
def test_a_refused_client_learns_the_alert(serve, settings, version, size):
    peers = queue.Queue()
    server = serve(settings(verify=refuse), observe=peers.put)
    with pytest.raises(HandshakeFailed, match=f"localhost:{server.port}") as caught:
        send(server.url, body=io.BytesIO(bytes(size)), tls=settings(versions=(version,)))
    assert caught.value.alert == "bad_certificate"
    peer = peers.get(timeout=5)
    assert peer.tls is None
    assert "revoked" in peer.failure


def test_a_bare_handshake_notices_a_slow_refusal(serve, settings):
    server = serve(settings(verify=lambda chain: (time.sleep(0.4), refuse(chain))))
    with pytest.raises(HandshakeFailed, match="bad_certificate"):
        shake(server, settings())


@both_versions
def test_a_client_certificate_is_demanded_only_when_required(serve, settings, version):
    anonymous = replace(BROAD, versions=(version,))
    assert not shake(serve(settings(client_auth="none")), anonymous).certificate_requested
    assert shake(serve(settings(client_auth="optional")), anonymous).certificate_requested
    with pytest.raises(HandshakeFailed) as caught:
        shake(serve(settings()), anonymous)
    assert caught.value.alert in ("handshake_failure", "certificate_required")


@both_versions
def test_a_refused_server_learns_the_alert(serve, settings, version):
    peers = queue.Queue()
    server = serve(settings(), observe=peers.put)
    with pytest.raises(PeerRejected, match="revoked"):
        shake(server, settings(verify=refuse, versions=(version,)))
    assert "bad_certificate" in peers.get(timeout=5).failure


def test_a_bug_in_the_verifier_is_not_taken_for_a_refusal(serve, settings):
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        shake(serve(settings()), settings(verify=lambda chain: 1 / 0))


def test_the_name_is_checked_unless_turned_off(serve, settings):
    server = serve(settings())
    with pytest.raises(PeerRejected, match=r"other\.localhost"):
        shake(server, settings(), "other.localhost")
    assert shake(server, settings(check_name=False), "other.localhost").peer_chain


@pytest.mark.parametrize(
    ("name", "host", "expected"),
    [
        ("as4.example.org", "AS4.example.org.", True),
        ("*.example.org", "as4.example.org", True),
        ("*.example.org", "example.org", False),
        ("*.example.org", "a.b.example.org", False),
        ("*.org", "example.org", False),
        ("::1", "0:0::1", True),
        ("127.0.0.1", "127.0.0.2", False),
    ],
)
def test_name_matching(name, host, expected):
    pem = trustme.CA().issue_cert(name).cert_chain_pems[0].bytes()
    assert covers(x509.load_pem_x509_certificate(pem), host) is expected


def test_no_common_version(serve, settings):
    with pytest.raises(HandshakeFailed) as caught:
        shake(serve(settings(versions=("TLS 1.3",))), settings(versions=("TLS 1.2",)))
    assert caught.value.alert == "protocol_version"


@pytest.mark.parametrize("answer", [b"", b"HTTP/1.1 400 Bad Request\r\n\r\n"])
def test_a_server_without_tls(scripted, answer):
    port = scripted(lambda sock: (sock.recv(4096), sock.sendall(answer)))
    with pytest.raises(HandshakeFailed) as caught:
        handshake("127.0.0.1", port, BROAD, deadline=5)
    assert caught.value.alert is None


@pytest.mark.parametrize("allowed", [True, False])
def test_renegotiation_by_the_client(serve, settings, allowed):
    server = serve(settings("brainpool", renegotiation=allowed))
    assert renegotiates("127.0.0.1", server.port, settings("brainpool"), deadline=5) is allowed


@pytest.mark.parametrize("allowed", [True, False])
def test_renegotiation_by_the_server(serve, settings, allowed):
    outcomes = queue.Queue()

    def handler(request, peer):
        outcomes.put(peer.renegotiate())
        return Response(200, (), io.BytesIO())

    server = serve(settings(), handler)
    tls = settings(versions=("TLS 1.2",), renegotiation=allowed)
    if allowed:
        assert send(server.url, tls=tls).response.status == 200
    else:
        with pytest.raises(ConnectionBroken):
            send(server.url, tls=tls)
    assert outcomes.get(timeout=5) is allowed


@pytest.mark.parametrize("client_auth", ["none", "required"])
@pytest.mark.parametrize(
    ("changes", "issued", "early_data"),
    [({}, False, 0), ({"resumption": True}, True, 0), ({"early_data": True}, True, 16384)],
)
def test_tickets(serve, settings, client_auth, changes, issued, early_data):
    server = serve(settings(client_auth=client_auth, **changes))
    found = tickets("127.0.0.1", server.port, settings(), deadline=5)
    assert (found.issued, found.max_early_data) == (issued, early_data)


@pytest.mark.parametrize(
    "changes",
    [
        {"versions": ("SSL 3",)},
        {"suites": ("TLS_RSA_EXPORT_WITH_RC4_40_MD5",)},
        {"suites": ("TLS_AES_128_GCM_SHA256",), "versions": ("TLS 1.2",)},
        {"groups": ("nonsense",)},
        {"groups": ()},
        {"schemes": ("nonsense",)},
        {"extra_extensions": (("key_share", b""),)},
    ],
)
def test_unusable_settings_are_our_fault_and_not_the_peers(serve, settings, changes):
    with pytest.raises(LocalError):
        serve(settings(**changes))


def test_contexts_are_shared(settings):
    context = openssl.context(settings(), server=True)
    assert openssl.context(settings(verify=refuse), server=True) is context
