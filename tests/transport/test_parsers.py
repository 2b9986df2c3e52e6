import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from as4cert.transport.codec import Reader, vector
from as4cert.transport.elimination import Choice, eliminate
from as4cert.transport.errors import LocalError, Malformed
from as4cert.transport.flight import exchange
from as4cert.transport.hello import parse_client_hello
from as4cert.transport.offer import Offer
from as4cert.transport.records import Refused
from as4cert.transport.registry import GROUPS, SCHEMES, SUITES, is_signalling, suites_of

quick = settings(derandomize=True, database=None, max_examples=150, deadline=None)

SUITE = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256"
OFFER = Offer("TLS 1.3", ("TLS_AES_128_GCM_SHA256",), ("x25519",), ("ed25519",), "example.org")
HELLO = OFFER.records(OFFER.hello({"x25519": bytes(32)}))


def records(message, size=2**14):
    pieces = (message[at : at + size] for at in range(0, len(message), size))
    return b"".join(b"\x16\x03\x03" + vector(2, piece) for piece in pieces)


def server_hello(suite, extensions=""):
    rest = bytes.fromhex(f"00 {suite} 00") + vector(2, bytes.fromhex(extensions))
    return b"\x02" + vector(3, b"\x03\x03" + bytes(32) + rest)


FLIGHT = (
    server_hello("c02b", "000b 0002 0100")
    + bytes.fromhex("0b 000003 000000")
    + bytes.fromhex("0c 000009 03 001a 01 04 0403 0000")
    + bytes.fromhex("0d 000008 01 40 0002 0503 0000")
    + bytes.fromhex("0e 000000")
)
ANSWERS = {
    "SSL 2": bytes.fromhex("800e 04 00 01 0002 0000 0003 0000 010080"),
    "TLS 1.2": records(FLIGHT),
    "TLS 1.3": records(server_hello("1301", "002b 0002 0304 0033 0024 001d 0020" + "09" * 32))
    + b"\x17\x03\x03"
    + vector(2, bytes(20)),
}


class Playback(Reader):
    def write(self, data):
        pass


def play(version, answer):
    return exchange(Playback(answer), Offer(version, suites_of(version), ("x25519",), ()))


def some(names):
    return st.lists(st.sampled_from(list(names)), min_size=1, max_size=20).map(tuple)


@st.composite
def damaged(draw, data):
    changed = bytearray(data)
    for _ in range(draw(st.integers(1, 3))):
        changed[draw(st.integers(0, len(data) - 1))] = draw(st.integers(0, 255))
    return bytes(changed)


@quick
@given(some(suites_of("TLS 1.2")), some(GROUPS), some(SCHEMES), st.integers(1, 300))
def test_a_hello_reads_the_same_however_it_is_fragmented(suites, groups, schemes, size):
    data = records(Offer("TLS 1.2", suites, groups, schemes).hello({}), size)
    hello = parse_client_hello(data + b"next record")
    assert (hello.suites, hello.groups, hello.schemes) == (suites, groups, schemes)
    assert hello.versions == ("TLS 1.2",)
    assert hello.raw == data


def test_a_tls13_hello():
    hello = parse_client_hello(HELLO)
    assert (hello.versions, hello.psk_modes) == (("TLS 1.3",), ("psk_dhe_ke",))
    assert hello.key_shares == {"x25519": bytes(32)}
    assert hello.server_name == "example.org"


def test_an_ssl2_hello_that_asks_for_tls():
    hello = parse_client_hello(
        bytes.fromhex("801f 01 0301 0006 0000 0010 00002f 010080") + bytes(16)
    )
    assert hello.versions == ("TLS 1.0", "SSL 2")
    assert hello.suites == ("TLS_RSA_WITH_AES_128_CBC_SHA", "SSL_CK_RC4_128_WITH_MD5")


def test_every_truncated_hello_is_malformed():
    for size in range(len(HELLO)):
        with pytest.raises(Malformed):
            parse_client_hello(HELLO[:size])


@quick
@given(damaged(HELLO) | st.binary(max_size=80))
def test_a_damaged_hello_is_read_or_malformed(data):
    try:
        hello = parse_client_hello(data)
    except Malformed:
        return
    assert data.startswith(hello.raw)


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_a_flight_reads_the_same_however_it_is_fragmented(size):
    flight = play("TLS 1.2", records(FLIGHT, size))
    assert (flight.suite, flight.group) == (SUITE, "brainpoolP256r1")
    assert flight.scheme == "ecdsa_secp256r1_sha256"
    assert flight.client_schemes == ("ecdsa_secp384r1_sha384",)


@pytest.mark.parametrize("version", ANSWERS)
@quick
@given(st.data())
def test_a_damaged_flight_is_read_refused_or_malformed(version, data):
    try:
        flight = play(version, data.draw(damaged(ANSWERS[version])))
    except (Malformed, Refused):
        return
    assert flight.version == version


def test_an_endless_flight_is_cut_off():
    with pytest.raises(Malformed, match="longer than"):
        play("TLS 1.2", records(b"\x02\xff\xff\xff" + bytes(2**20)))


@quick
@given(st.permutations("abcdef"), st.integers(1, 6), st.sets(st.sampled_from("abc")), st.booleans())
def test_elimination_never_calls_a_supported_value_unsupported(order, count, needed, own_order):
    supported = order[:count]

    def ask(offered):
        ranking = supported if own_order else offered
        common = [name for name in ranking if name in offered and name in supported]
        return Choice(common[0], needed) if common and needed <= set(offered) else None

    found = eliminate("abcdef", ask)
    assert set(found.accepted) <= set(supported) <= {*found.accepted, *found.hidden}
    if not needed or (not own_order and count > 1):
        assert found.hidden == ()


def test_names_and_code_points():
    assert SUITES.code(SUITE) == 0xC02B
    assert SUITES.name(0xABCD) == "0xABCD"
    assert SUITES.code("0xABCD") == 0xABCD
    assert all(map(is_signalling, SUITES.names([0x00FF, 0x5600, 0x0A0A, 0xFAFA])))
    assert not any(map(is_signalling, SUITES.names([0x1301, 0x0A1A])))
    with pytest.raises(LocalError):
        GROUPS.code("P-256")
