"""A request that stops half-way, to see what a hub does when it times out."""

import re
from urllib.parse import urlsplit

from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.tester import calls, timing
from as4cert.markets.csire.tester.outgoing import prepare
from as4cert.markets.csire.tester.payloads import settings
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import text_evidence
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.channel import Channel
from as4cert.transport.errors import ConnectionBroken, NoAnswer
from as4cert.transport.sockets import connect


def status_after_stall(context: ScenarioContext) -> int:
    tester, endpoint = context.tester, context.tester.endpoint
    tester.consent.require("harmless", unusual=True)
    timing.require_time(tester)
    calls.require_control(context, Stimulus(PEEK))
    outgoing = prepare(tester, Stimulus(PEEK))
    wire, url = outgoing.letter.compose().wire, urlsplit(outgoing.url)
    head = (
        f"POST {url.path or '/'}?{url.query} HTTP/1.1\r\nHost: {url.netloc}\r\n"
        f"Content-Type: {wire.content_type}\r\nContent-Length: {wire.body.size}\r\n\r\n"
    )
    answer, seconds = bytearray(), settings(tester).request_timeout
    tester.consent.pause()
    with connect(*endpoint.address, deadline=endpoint.deadline) as socket:
        channel = Channel(socket, endpoint.control()[0], host=endpoint.address[0])
        channel.handshake()
        channel.write(head.encode() + wire.body.read(wire.body.size // 2))

        def read(real: float) -> bool:
            socket.allow(max(real, 0.01))
            try:
                answer.extend(more := channel.read())
            except NoAnswer:
                return False
            except ConnectionBroken:
                return True
            return not more or len(answer) >= len("HTTP/1.1 408")

        limit = timing.patience(tester, seconds)
        ended = timing.countdown(tester, "Waiting for the hub to time out", limit, read)
    context.record(text_evidence("stalled request", head, answer.decode("latin-1")))
    if status := re.match(rb"HTTP/1\.\d (\d{3})", answer):
        return int(status[1])
    if ended:
        raise NotTested("The connection was closed without an answer", "See what closed it.")
    remedy = "Set request_timeout under [csire] above the hub's own timeout."
    raise NotTested(f"The hub still waited after {seconds:g} s", remedy)
