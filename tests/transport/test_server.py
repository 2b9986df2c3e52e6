import io
import queue
import socket
import threading
import time

import pytest

from as4cert.transport.client import send
from as4cert.transport.errors import ConnectionBroken, HandshakeFailed, LocalError
from as4cert.transport.http import Limits, Response
from as4cert.transport.offer import Offer
from as4cert.transport.server import Drop, Server
from as4cert.transport.tls import BROAD

POST = b"POST / HTTP/1.1\r\nHost: localhost\r\n"
CHUNKED = POST + b"Transfer-Encoding: chunked\r\n\r\n"


def dial(server):
    return socket.create_connection(("127.0.0.1", server.port), 5)


def talk(server, data, finish=True):
    with dial(server) as sock, sock.makefile("rb") as answer:
        sock.sendall(data)
        if finish:
            sock.shutdown(socket.SHUT_WR)
        return answer.read()


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (CHUNKED + b"64\r\n" + bytes(100) + b"\r\n0\r\n\r\n", b"200"),
        (CHUNKED + b"65\r\n" + bytes(101) + b"\r\n0\r\n\r\n", b"413"),
        (POST + b"Content-Length: 101\r\nExpect: 100-continue\r\n\r\n", b"413"),
        (POST + b"X: " + b"a" * 300 + b"\r\n\r\n", b"431"),
        (POST + b"Content-Length: 10\r\n\r\nshort", b"400"),
        (b"nonsense\r\n\r\n", b"400"),
        (b"GET / HTTP/1.0\r\n\r\n", b"200"),
    ],
    ids=["chunked", "chunks too long", "length too long", "head", "cut", "nonsense", "HTTP/1.0"],
)
def test_status_of_raw_requests(serve, data, status):
    assert talk(serve(limits=Limits(max_body=100, max_head=300)), data).split()[1] == status


def test_a_client_still_sending_gets_its_413(serve, settings):
    server = serve(settings(), limits=Limits(max_body=100))
    reply = send(server.url, body=io.BytesIO(bytes(20_000_000)), tls=settings())
    assert reply.response.status == 413


@pytest.mark.parametrize("data", [b"POST / HT", POST + b"Content-Length: 5\r\n\r\nab"])
def test_a_stalled_request_gets_408(serve, data):
    assert talk(serve(limits=Limits(deadline=0.2)), data, finish=False).split()[1] == b"408"


def test_an_idle_connection_is_closed_without_a_word(serve):
    assert talk(serve(limits=Limits(deadline=0.1)), b"", finish=False) == b""


def test_expect_continue(serve):
    with dial(serve()) as sock, sock.makefile("rb") as answer:
        sock.sendall(
            POST + b"Content-Length: 4\r\nExpect: 100-continue\r\nConnection: close\r\n\r\n"
        )
        assert answer.readline().split()[1] == b"100"
        sock.sendall(b"ping")
        assert answer.read().endswith(b"\r\n\r\nping")


@pytest.mark.parametrize(("keep_alive", "answers"), [(True, 2), (False, 1)])
def test_keep_alive(serve, keep_alive, answers):
    assert talk(serve(keep_alive=keep_alive), (POST + b"\r\n") * 2).count(b" 200 OK") == answers


def test_head_gets_no_body(serve):
    server = serve(handler=lambda *_: Response(200, (), io.BytesIO(b"text")))
    assert talk(server, b"HEAD / HTTP/1.1\r\nHost: a\r\n\r\n").endswith(b"Length: 4\r\n\r\n")


@pytest.mark.parametrize(
    "handler", [lambda *_: 1 / 0, lambda *_: Response(200, (("a b", ""),), io.BytesIO())]
)
def test_a_failing_handler_gives_500_and_is_logged(serve, caplog, capsys, handler):
    assert send(serve(handler=handler).url, tls=None).response.status == 500
    assert "The handler failed" in caplog.text
    assert capsys.readouterr() == ("", "")


def test_drop(serve, settings):
    with pytest.raises(ConnectionBroken):
        send(serve(settings(), lambda *_: Drop()).url, tls=settings())


def test_an_address_that_is_not_admitted_never_reaches_tls(serve, settings):
    peers = queue.Queue()
    server = serve(settings(), admit=lambda address: address != "127.0.0.1", observe=peers.put)
    with pytest.raises(HandshakeFailed):
        send(server.url, tls=settings())
    peer = peers.get(timeout=5)
    assert peer.hello is None
    assert "not admitted" in peer.failure


def test_plain_http_on_a_tls_port_is_observed(serve, settings):
    peers = queue.Queue()
    assert talk(serve(settings(), observe=peers.put), POST + b"\r\n") == b""
    assert "no valid TLS hello" in peers.get(timeout=5).failure


def test_a_hello_in_small_segments_is_kept_when_the_handshake_fails(serve, settings):
    peers = queue.Queue()
    offer = Offer("TLS 1.0", ("TLS_RSA_WITH_RC4_128_MD5",), BROAD.groups, ())
    data = offer.records(offer.hello({}))
    with dial(serve(settings(), observe=peers.put)) as sock:
        sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for at in range(0, len(data), 3):
            sock.sendall(data[at : at + 3])
            time.sleep(0.001)
        peer = peers.get(timeout=5)
    assert peer.hello.raw == data
    assert peer.tls is None
    assert peer.failure


def test_connections_beyond_the_bound_wait(serve):
    peers = queue.Queue()
    server = serve(max_connections=1, observe=peers.put)
    with dial(server) as first, dial(server):
        peers.get(timeout=5)
        with pytest.raises(queue.Empty):
            peers.get(timeout=0.1)
        first.close()
        assert peers.get(timeout=5).failure is None


def test_a_port_in_use(serve):
    port = serve().port
    with pytest.raises(LocalError, match=f"127.0.0.1:{port}: the port is already in use"):
        Server(["127.0.0.1"], port, Drop, tls=None).start()


def test_close_leaves_nothing_and_frees_the_port(serve):
    before = set(threading.enumerate())
    peers = queue.Queue()
    server = serve(observe=peers.put)
    with dial(server) as idle:
        peers.get(timeout=5)
        server.close()
        assert set(threading.enumerate()) <= before
        assert idle.recv(1) == b""
        assert send(server.start().url, tls=None).response.status == 200


def test_close_does_not_wait_for_a_stuck_handler(serve):
    entered, release, left = threading.Event(), threading.Event(), threading.Event()
    server = serve(handler=lambda *_: (entered.set(), release.wait(60), left.set(), Drop())[-1])
    with dial(server) as sock:
        sock.sendall(POST + b"\r\n")
        entered.wait(5)
        server.close()
        assert not left.is_set()
        assert sock.recv(1) == b""
    release.set()
