"""The probe against OpenSSL's and tlslite-ng's servers, and against scripted ones."""

import socket
import struct

import pytest
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.transport.errors import LocalError, Malformed, NoAnswer, Unreachable
from as4cert.transport.hello import parse_client_hello
from as4cert.transport.probe import Probe, Support
from as4cert.transport.registry import suites_of

ECDSA = "ECDSA+SHA256:ECDSA+SHA384:ECDSA+SHA512"
ECDSA_NAMES = {"ecdsa_secp256r1_sha256", "ecdsa_secp384r1_sha384", "ecdsa_secp521r1_sha512"}
GCM = "ECDHE-ECDSA-AES128-GCM-SHA256"
BRAINPOOL13 = ("brainpoolP256r1tls13", "brainpoolP384r1tls13", "brainpoolP512r1tls13")
TLS13_SUITES = (
    "TLS_AES_128_GCM_SHA256",
    "TLS_AES_256_GCM_SHA384",
    "TLS_CHACHA20_POLY1305_SHA256",
    "TLS_AES_128_CCM_SHA256",
    "TLS_AES_128_CCM_8_SHA256",
)


def probe_of(port, **options):
    return Probe("127.0.0.1", port, **options)


def alert(code, level=2):
    return bytes([21, 3, 1, 0, 2, level, code])


def test_a_strict_brainpool_server(s_server, credentials):
    groups = ("brainpoolP256r1", "secp256r1", "brainpoolP384r1")
    probe = probe_of(
        s_server(
            "brainpool",
            *("-tls1_2", "-Verify", "3", "-client_sigalgs", "ECDSA+SHA384"),
            ciphers=f"{GCM}:ECDHE-ECDSA-AES128-SHA256",
            groups="brainpoolP256r1:P-256:brainpoolP384r1",
            schemes=ECDSA,
        )
    )
    assert probe.versions() == ("TLS 1.2",)
    assert set(probe.suites("TLS 1.2")) == {
        "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
        "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256",
    }
    assert set(probe.groups("TLS 1.2").accepted) == set(groups)
    assert probe.groups("TLS 1.2").hidden == ()
    assert set(probe.schemes("TLS 1.2")) == ECDSA_NAMES
    assert probe.scheme_support("TLS 1.2").hidden == ()
    flight = probe.offer("TLS 1.2")
    assert flight.chain == credentials["brainpool"].chain
    assert flight.certificate_requested
    assert flight.client_schemes == ("ecdsa_secp384r1_sha384",)
    assert "ec_point_formats" in flight.extensions
    assert len(flight.key_share) == 65
    assert len(probe.transcript) < 40


def test_groups_below_the_certificates_curve_are_hidden_not_unsupported(s_server):
    port = s_server(
        "brainpool",
        *("-tls1_2", "-serverpref"),
        ciphers=GCM,
        groups="P-384:brainpoolP256r1:P-256",
        schemes=ECDSA,
    )
    found = probe_of(port).groups("TLS 1.2")
    assert found.accepted == ("secp384r1", "brainpoolP256r1")
    assert {"secp256r1", "x25519"} <= set(found.hidden)


def test_a_certificates_curve_is_not_counted_unless_it_is_chosen(s_server):
    port = s_server("brainpool", "-tls1_2", ciphers=GCM, groups="P-256", schemes=ECDSA)
    assert probe_of(port).groups("TLS 1.2") == Support(("secp256r1",))


def test_a_server_that_wants_its_whole_chain_covered(s_server):
    port = s_server(
        "brainpool",
        *("-tls1_2", "-strict"),
        ciphers=GCM,
        groups="brainpoolP256r1:brainpoolP384r1:brainpoolP512r1:X25519",
        schemes=ECDSA,
    )
    found = probe_of(port).groups("TLS 1.2")
    assert found == Support(("x25519", "brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1"))


def test_with_rsa_the_servers_order_hides_nothing(s_server):
    port = s_server(
        "rsa",
        *("-tls1_2", "-serverpref"),
        ciphers="ECDHE-RSA-AES128-GCM-SHA256",
        groups="P-384:X25519:P-256",
        schemes="RSA-PSS+SHA256:RSA+SHA1",
    )
    probe = probe_of(port)
    assert probe.groups("TLS 1.2") == Support(("secp384r1", "x25519", "secp256r1"))
    assert probe.schemes("TLS 1.2") == ("rsa_pss_rsae_sha256", "rsa_pkcs1_sha1")


def test_tls13_is_decrypted_with_every_cipher_and_group(s_server, credentials):
    port = s_server(
        "nist",
        *("-tls1_3", "-Verify", "1", "-client_sigalgs", "ECDSA+SHA384:ed25519"),
        ciphers=GCM,
        tls13=":".join(TLS13_SUITES),
        groups="X448:X25519:P-256:P-384:P-521:ffdhe2048",
        schemes=ECDSA,
    )
    probe = probe_of(port)
    groups = ("secp256r1", "x25519", "secp384r1", "secp521r1", "x448", "ffdhe2048")
    assert probe.versions() == ("TLS 1.3",)
    assert probe.suites("TLS 1.3") == TLS13_SUITES
    assert probe.groups("TLS 1.3") == Support(groups)
    assert probe.scheme_support("TLS 1.3") == Support(("ecdsa_secp256r1_sha256",))
    flights = [probe.offer("TLS 1.3", suites=[suite]) for suite in TLS13_SUITES]
    flights += [probe.offer("TLS 1.3", groups=[group]) for group in groups]
    for flight in flights:
        assert flight.chain == credentials["nist"].chain
        assert flight.client_schemes == ("ecdsa_secp384r1_sha384", "ed25519")
        assert flight.client_certificate_schemes is None


@pytest.mark.parametrize("options", [(), ("-stateless",)])
def test_a_hello_retry_request_is_followed(s_server, options):
    port = s_server("nist", "-tls1_3", *options, ciphers=GCM, groups="P-384", schemes=ECDSA)
    flight = probe_of(port).offer("TLS 1.3")
    assert (flight.group, flight.scheme) == ("secp384r1", "ecdsa_secp256r1_sha256")


def test_old_versions_and_null_ciphers_of_openssl(s_server):
    port = s_server(
        "nist",
        *("-min_protocol", "TLSv1", "-max_protocol", "TLSv1.1"),
        ciphers="ECDHE-ECDSA-NULL-SHA:AECDH-AES128-SHA",
        groups="P-256",
        schemes=ECDSA,
    )
    probe = probe_of(port)
    assert probe.versions() == ("TLS 1.0", "TLS 1.1")
    assert set(probe.suites("TLS 1.0")) == {
        "TLS_ECDHE_ECDSA_WITH_NULL_SHA",
        "TLS_ECDH_anon_WITH_AES_128_CBC_SHA",
    }
    assert probe.suites("TLS 1.2") == probe.schemes("TLS 1.0") == ()


def test_extensions_can_be_added_and_left_out(s_server):
    ciphers = "ECDHE-ECDSA-AES128-SHA256"
    probe = probe_of(s_server("nist", "-tls1_2", ciphers=ciphers, groups="P-256", schemes=ECDSA))
    usual = probe.offer("TLS 1.2").extensions
    changed = probe.offer(
        "TLS 1.2", extensions={"session_ticket": b""}, without=["encrypt_then_mac"]
    ).extensions
    assert set(usual) - set(changed) == {"encrypt_then_mac"}
    assert set(changed) - set(usual) == {"session_ticket"}


def test_a_weak_server(tlslite_server):
    port = tlslite_server(
        "rsa",
        minVersion=(3, 0),
        maxVersion=(3, 1),
        cipherNames=["rc4", "3des", "null"],
        macNames=["sha", "md5"],
        keyExchangeNames=["rsa"],
    )
    probe = probe_of(port)
    assert probe.versions() == ("SSL 3", "TLS 1.0")
    assert set(probe.suites("SSL 3")) == {
        f"TLS_RSA_WITH_{cipher}"
        for cipher in ("RC4_128_SHA", "RC4_128_MD5", "3DES_EDE_CBC_SHA", "NULL_SHA", "NULL_MD5")
    }
    assert probe.groups("TLS 1.0") == Support()


def test_finite_field_groups_are_known_by_their_primes(tlslite_server):
    port = tlslite_server(
        "rsa", maxVersion=(3, 3), keyExchangeNames=["dhe_rsa"], dhGroups=["ffdhe2048", "ffdhe3072"]
    )
    assert probe_of(port).groups("TLS 1.2") == Support(("ffdhe2048", "ffdhe3072"))


def test_brainpool_in_tls13(tlslite_server, credentials):
    port = tlslite_server(
        "brainpool",
        request_certificate=True,
        minVersion=(3, 4),
        eccCurves=list(BRAINPOOL13),
        dhGroups=[],
    )
    probe = probe_of(port)
    assert probe.groups("TLS 1.3") == Support(BRAINPOOL13)
    assert probe.schemes("TLS 1.3") == ("ecdsa_brainpoolP256r1tls13_sha256",)
    flight = probe.offer("TLS 1.3")
    assert flight.chain == credentials["brainpool"].chain
    assert flight.certificate_requested


def test_our_own_server_offers_exactly_its_settings(serve, settings):
    tls = settings(
        "brainpool",
        suites=("TLS_AES_128_GCM_SHA256", "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256"),
        groups=("secp256r1", "brainpoolP256r1", *BRAINPOOL13),
        schemes=(
            "ecdsa_brainpoolP256r1tls13_sha256",
            "ecdsa_secp256r1_sha256",
            "ecdsa_secp384r1_sha384",
        ),
        extra_extensions=(("truncated_hmac", b""),),
    )
    probe = probe_of(serve(tls).port)
    assert probe.versions() == ("TLS 1.2", "TLS 1.3")
    assert probe.suites("TLS 1.3") + probe.suites("TLS 1.2") == tls.suites
    assert probe.groups("TLS 1.2") == Support(("secp256r1", "brainpoolP256r1"))
    assert probe.groups("TLS 1.3") == Support(("secp256r1", *BRAINPOOL13))
    assert probe.schemes("TLS 1.2") == tls.schemes[1:]
    assert probe.offer("TLS 1.3").client_schemes == tls.schemes
    assert probe.offer("TLS 1.2").client_schemes == tls.schemes[1:]
    assert "truncated_hmac" not in probe.offer("TLS 1.2").extensions
    assert "truncated_hmac" in probe.offer("TLS 1.2", extensions={"truncated_hmac": b""}).extensions


def test_a_retry_request_proves_a_group_that_we_cannot_compute(serve, settings):
    probe = probe_of(serve(settings(groups=("X25519MLKEM768",))).port)
    assert probe.groups("TLS 1.3") == Support(("X25519MLKEM768",))
    assert not probe.offer("TLS 1.3").complete
    assert "ecdsa_secp256r1_sha256" in probe.scheme_support("TLS 1.3").hidden


def test_dhe_is_found_on_a_server_that_names_no_dh_group(serve, settings):
    suites = ("TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256", "TLS_DHE_RSA_WITH_AES_128_GCM_SHA256")
    probe = probe_of(serve(settings("rsa", suites=suites, groups=("secp256r1",))).port)
    assert probe.suites("TLS 1.2") == suites
    assert probe.groups("TLS 1.2").accepted == ("secp256r1", "ffdhe2048")


def test_ssl2(scripted, credentials):
    der = credentials["rsa"].certificate.public_bytes(Encoding.DER)
    kinds = bytes.fromhex("010080 0700c0")
    body = struct.pack(">BBBHHHH", 4, 0, 1, 2, len(der), len(kinds), 16) + der + kinds + bytes(16)

    def script(sock):
        ssl2 = sock.recv(4096)[2:5] == b"\x01\x00\x02"
        sock.sendall(struct.pack(">H", 0x8000 | len(body)) + body if ssl2 else b"")

    probe = probe_of(scripted(script))
    assert probe.versions() == ("SSL 2",)
    assert probe.suites("SSL 2") == (
        "SSL_CK_RC4_128_WITH_MD5",
        "SSL_CK_DES_192_EDE3_CBC_WITH_MD5",
    )
    assert probe.offer("SSL 2").chain == credentials["rsa"].chain


def test_every_suite_is_offered_in_small_hellos(scripted):
    hellos = []

    def script(sock):
        hellos.append(parse_client_hello(sock.recv(4096)))
        sock.sendall(alert(112, level=1) + alert(40))

    port = scripted(script)
    probe = probe_of(port)
    assert probe.offer("TLS 1.2") is None
    assert sorted(s for hello in hellos for s in hello.suites) == sorted(suites_of("TLS 1.2"))
    assert all(len(h.suites) <= 64 and not 256 <= len(h.raw) - 5 < 512 for h in hellos)
    assert probe.transcript[0].endswith("-> refused: alert handshake_failure")
    assert hellos[-1].server_name is None
    Probe("localhost", port, family=4).offer("TLS 1.3")
    assert hellos[-1].server_name == "localhost"


def test_answers_are_cached_unless_a_fresh_one_is_wanted(serve, settings):
    pauses = []
    probe = probe_of(serve(settings()).port, pause=lambda: pauses.append(1))
    first = probe.offer("TLS 1.2")
    assert probe.offer("TLS 1.2") is first
    assert probe.offer("TLS 1.2", fresh=True).key_share != first.key_share
    assert len(pauses) == len(probe.transcript) == 2


@pytest.mark.parametrize("version", ["SSL 2", "TLS 1.0", "TLS 1.3"])
def test_silence_is_not_a_refusal(version):
    with socket.create_server(("127.0.0.1", 0)) as listener, pytest.raises(NoAnswer):
        probe_of(listener.getsockname()[1], deadline=0.1).offer(version)


def test_a_closed_port_is_not_a_refusal(closed_port):
    with pytest.raises(Unreachable):
        probe_of(closed_port).versions()


def test_another_protocol_is_not_a_refusal(scripted):
    port = scripted(lambda sock: (sock.recv(4096), sock.sendall(b"HTTP/1.1 400 Bad\r\n\r\n")))
    with pytest.raises(Malformed, match=f"127.0.0.1:{port}"):
        probe_of(port).offer("TLS 1.2")


@pytest.mark.parametrize(
    "mistake",
    [{"suites": ["TLS_TYPO"]}, {"groups": ["typo"]}, {"without": ["typo"]}, {"suites": []}],
)
def test_a_mistake_of_ours_is_not_a_refusal(scripted, mistake):
    with pytest.raises(LocalError):
        probe_of(scripted(lambda sock: None)).offer("TLS 1.2", **mistake)
