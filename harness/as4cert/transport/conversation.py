"""HTTP/1.1 on one accepted connection."""

import io
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus

import h11

from as4cert.transport.channel import Channel
from as4cert.transport.errors import NoAnswer
from as4cert.transport.http import (
    CHUNK,
    Limits,
    Request,
    Response,
    chunks,
    decode_headers,
    encode_headers,
    spool,
    with_length,
)
from as4cert.transport.sockets import Wire

log = logging.getLogger(__name__)

_CLOSE = (("Connection", "close"),)
_PHRASES = {status.value: status.phrase for status in HTTPStatus}


class Drop:
    """A handler's way to close the connection without an answer."""


class _Refusal(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


def _plain(status: int, text: str = "") -> Response:
    body = io.BytesIO(f"{text or _PHRASES[status]}\n".encode())
    return Response(status, (("Content-Type", "text/plain"), *_CLOSE), body)


class Conversation:
    def __init__(
        self,
        wire: Wire,
        link: Wire | Channel,
        limits: Limits,
        keep_alive: bool,
        restate: Callable[[int], int] = int,
    ) -> None:
        self._restate = restate
        self._wire = wire
        self._link = link
        self._limits = limits
        self._keep_alive = keep_alive
        self._http = h11.Connection(h11.SERVER, max_incomplete_event_size=limits.max_head)
        self._method = b""
        self.answering = False

    def run(self, handler: Callable[[Request], Response | Drop]) -> None:
        """Answer requests until either side is done. Raises TransportError."""
        while self._answer_one(handler):
            self._http.start_next_cycle()
            self._wire.allow(self._limits.deadline)

    def _answer_one(self, handler: Callable[[Request], Response | Drop]) -> bool:
        try:
            request = self._receive()
        except _Refusal as refusal:
            self._send(_plain(self._restate(refusal.status)))
            return False
        if request is None:
            return False
        self.answering = True
        try:
            response = handler(request)
            if isinstance(response, Drop):
                self._wire.interrupt()
                return False
            head = self._head(response)
        except MemoryError:
            response = _plain(503, "The request does not fit into the memory at hand")
            head = self._head(response)
        except Exception:
            log.exception("The handler failed on a request from %s.", self._wire.peer)
            response = _plain(500)
            head = self._head(response)
        self._send(response, head)
        self.answering = False
        return self._http.our_state is h11.DONE and self._http.their_state is h11.DONE

    def _receive(self) -> Request | None:
        self._method = b""
        try:
            head = self._receive_head()
            return self._receive_body(head) if head else None
        except h11.RemoteProtocolError as error:
            raise _Refusal(error.error_status_hint) from error
        except NoAnswer as error:
            if self._http.their_state is h11.IDLE and not self._http.trailing_data[0]:
                return None  # an idle connection, not a stalled request
            raise _Refusal(408) from error

    def _receive_head(self) -> h11.Request | None:
        # h11 limits only what it cannot parse yet, so never give it more than the limit.
        while (event := self._http.next_event()) is h11.NEED_DATA:
            room = self._limits.max_head - len(self._http.trailing_data[0])
            if room <= 0:
                raise _Refusal(431)
            self._http.receive_data(self._link.read(min(room, CHUNK)))
        return event if isinstance(event, h11.Request) else None

    def _receive_body(self, head: h11.Request) -> Request:
        self._method = head.method
        headers = decode_headers(head.headers.raw_items())
        request = Request(head.method.decode(), head.target.decode("latin-1"), headers, spool())
        if int(dict(head.headers).get(b"content-length", 0)) > self._limits.max_body:
            raise _Refusal(413)
        if self._http.they_are_waiting_for_100_continue:
            self._write(h11.InformationalResponse(status_code=100, headers=[], reason="Continue"))
        end = time.monotonic() + self._wire.remaining
        while not isinstance(event := self._http.next_event(), h11.EndOfMessage):
            if not isinstance(event, h11.Data):
                if self._limits.stall:
                    self._wire.allow(min(self._limits.stall, end - time.monotonic()))
                self._http.receive_data(self._link.read())
            elif request.body.tell() + len(event.data) > self._limits.max_body:
                raise _Refusal(413)
            else:
                request.body.write(event.data)
        request.body.seek(0)
        return request

    def _head(self, response: Response) -> h11.Response:
        headers = response.headers
        if response.status not in (204, 304):
            headers = with_length(headers, response.body)
        if not self._keep_alive and response.header("Connection") is None:
            headers += _CLOSE
        reason = (response.reason or _PHRASES.get(response.status, "")).encode("latin-1")
        return h11.Response(
            status_code=response.status, headers=encode_headers(headers), reason=reason
        )

    def _send(self, response: Response, head: h11.Response | None = None) -> None:
        self._wire.allow(self._limits.deadline)  # the handler's time is not the peer's fault
        # A handler may announce more than it sends, to see what a client makes of that.
        with suppress(h11.LocalProtocolError):
            self._write(head or self._head(response))
            if self._method != b"HEAD":
                for chunk in chunks(response.body):
                    self._write(h11.Data(data=chunk))
            self._write(h11.EndOfMessage())

    def _write(self, event: h11.Event) -> None:
        if data := self._http.send(event):
            self._link.write(data)
