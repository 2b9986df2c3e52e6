import gzip
import hashlib
import io
import socket
import time

import pytest

from as4cert.transport.client import send
from as4cert.transport.errors import ConnectionBroken, LocalError, NoAnswer, TooLarge, Unreachable
from as4cert.transport.http import Limits, Response
from as4cert.transport.sockets import connect, resolve

OK = b"HTTP/1.1 200 OK\r\n"


@pytest.fixture
def answered(scripted):
    """Sends a request to a server that answers with the given bytes."""

    def run(answer, **options):
        port = scripted(lambda sock: (sock.recv(4096), sock.sendall(answer)))
        return send(f"http://127.0.0.1:{port}/", tls=None, **options).response

    return run


def test_the_reply_holds_the_request_as_the_server_saw_it(serve):
    seen = []

    def handler(request, peer):
        seen.append(request)
        return Response(202, (("X-Mixed-Case", "é"),), io.BytesIO(b"done"), "Queued")

    server = serve(handler=handler)
    reply = send(f"{server.url}?a=b", headers=[("X-One", "1")], body=io.BytesIO(b"abc"), tls=None)
    assert reply.request.headers == seen[0].headers
    assert reply.request.target == seen[0].target == "/as4?a=b"
    assert reply.request.header("content-length") == "3"
    assert reply.request.body.read() == seen[0].body.read() == b"abc"
    assert (reply.response.status, reply.response.reason) == (202, "Queued")
    assert reply.response.header("x-mixed-case") == "é"
    assert (reply.tls, reply.address) == (None, "127.0.0.1")


@pytest.mark.parametrize("headers", [(), (("Transfer-Encoding", "chunked"),)])
def test_a_large_body_goes_there_and_back(serve, settings, headers):
    data = hashlib.shake_128().digest(20_000_000)
    server = serve(settings(), lambda request, peer: Response(200, (), request.body))
    reply = send(server.url, headers=headers, body=io.BytesIO(data), tls=settings())
    assert (
        hashlib.file_digest(reply.response.body, "sha256").digest() == hashlib.sha256(data).digest()
    )


def test_an_answer_that_comes_before_the_body_is_sent(answered):
    answer = b"HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n"
    assert answered(answer, body=io.BytesIO(bytes(30_000_000))).status == 413


def test_redirects_and_proxies_are_not_used(answered, monkeypatch, closed_port):
    elsewhere = f"http://127.0.0.1:{closed_port}/"
    monkeypatch.setenv("http_proxy", elsewhere)
    assert answered(f"HTTP/1.1 307 Moved\r\nLocation: {elsewhere}\r\n\r\n".encode()).status == 307


def test_a_content_encoding_is_left_as_it_is(answered):
    packed = gzip.compress(bytes(1_000_000))
    assert answered(OK + b"Content-Encoding: gzip\r\n\r\n" + packed).body.read() == packed


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"", "without an answer"),
        (b"SSH-2.0-OpenSSH\r\n\r\n", "not valid HTTP"),
        (OK + b"Content-Length: 10\r\n\r\nshort", "before its HTTP answer was complete"),
    ],
)
def test_a_broken_answer(answered, answer, message):
    with pytest.raises(ConnectionBroken, match=message):
        answered(answer)


@pytest.mark.parametrize(
    "answer",
    [
        OK + b"\r\n" + bytes(1001),
        OK + b"X: " + b"a" * 1000 + b"\r\n\r\n",
        b"HTTP/1.1 100 Continue\r\n\r\n" * 100,
    ],
    ids=["body", "head", "interim answers"],
)
def test_an_answer_over_the_limits(answered, answer):
    with pytest.raises(TooLarge):
        answered(answer, limits=Limits(max_body=1000, max_head=1000))


def test_a_trickle_does_not_extend_the_deadline(scripted):
    def trickle(sock):
        sock.sendall(OK + b"\r\n")
        for _ in range(200):
            sock.sendall(b"x")
            time.sleep(0.02)

    port = scripted(trickle)
    with pytest.raises(NoAnswer, match=r"0\.3 s"):
        send(f"http://127.0.0.1:{port}/", tls=None, limits=Limits(deadline=0.3))


def test_the_deadline_covers_the_handshake(settings):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"https://127.0.0.1:{listener.getsockname()[1]}/"
        with pytest.raises(NoAnswer):
            send(url, tls=settings(), limits=Limits(deadline=0.1))


def test_a_closed_port(closed_port):
    with pytest.raises(Unreachable, match=f"127.0.0.1:{closed_port}"):
        send(f"http://127.0.0.1:{closed_port}/", tls=None)


@pytest.mark.parametrize(("delay", "cause"), [(0, "failed"), (0.5, "timed out")])
def test_a_name_that_does_not_resolve(monkeypatch, delay, cause):
    def lookup(*_, **__):
        time.sleep(delay)
        raise socket.gaierror

    monkeypatch.setattr(socket, "getaddrinfo", lookup)
    with pytest.raises(Unreachable, match=cause):
        connect("as4.invalid", 443, deadline=0.2)


@pytest.mark.parametrize("url", ["ftp://localhost:{}/", "localhost", "https://localhost:{}/"])
def test_an_unusable_url(closed_port, url):
    with pytest.raises(LocalError):
        send(url.format(closed_port), tls=None)


def test_a_header_cannot_smuggle_a_line(serve):
    with pytest.raises(LocalError):
        send(serve().url, headers=[("X", "a\r\nY: b")], tls=None)


def test_localhost_is_both_loopback_addresses():
    assert resolve("localhost", 1) == ("127.0.0.1", "::1")
    assert resolve("LOCALHOST.", 1, 6) == ("::1",)
    with pytest.raises(Unreachable, match="no IPv6 address"):
        resolve("127.0.0.1", 1, 6)


def test_the_choice_of_family(serve, settings):
    server = serve(settings(), addresses=["localhost"])
    if "::1" not in server.addresses:
        pytest.skip("this machine has no IPv6 loopback")
    assert send(server.url, tls=settings()).address == "127.0.0.1"
    assert send(server.url, tls=settings(), prefer_ipv6=True).address == "::1"
    assert send(server.url, tls=settings(), family=6).address == "::1"
    assert send(server.url, tls=settings(), source_address="::1").address == "::1"
    literal = send(f"https://[::1]:{server.port}/", tls=settings())
    assert literal.request.header("Host") == f"[::1]:{server.port}"


def test_the_other_family_is_the_fallback(serve):
    assert send(serve().url, tls=None, prefer_ipv6=True).address == "127.0.0.1"
