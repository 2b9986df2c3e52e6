"""A request that stops half-way, to see what a hub does when it times out."""

import re
from urllib.parse import urlsplit

from as4cert.ebms.blob import Blob
from as4cert.markets.csire.tester.parties import settings
from as4cert.tester.evidence import text_evidence
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.channel import Channel
from as4cert.transport.errors import ConnectionBroken, NoAnswer
from as4cert.transport.http import Response
from as4cert.transport.sockets import connect


def stalled_exchange(tester: Tester, stimulus: Stimulus) -> Exchange:
    """Of the response, only the status is read."""
    endpoint, outgoing = tester.endpoint, tester.prepare(stimulus)
    sent, url = outgoing.draft.compose(), urlsplit(outgoing.url)
    wire = sent.wire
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

        def read() -> bool:
            socket.allow(0.01)
            try:
                answer.extend(more := channel.read())
            except NoAnswer:
                return False
            except ConnectionBroken:
                return True
            return not more or len(answer) >= len("HTTP/1.1 408")

        reason = "Waiting for the hub to time out"
        ended = tester.waits.poll(read, bool, tester.waits.patience(seconds), reason)
    if status := re.match(rb"HTTP/1\.\d (\d{3})", answer):
        seen = tester.journal.keep(Response(int(status[1]), (), Blob().open()), Blob(), None)
        seen.stimulus, seen.cause = stimulus, outgoing.draft
        seen.evidence = [text_evidence("stalled request", head, answer.decode("latin-1"))]
        return Exchange(outgoing, sent, int(status[1]), None, seen.received, seen.evidence)
    if ended:
        raise NotTested("The connection was closed without an answer", "See what closed it.")
    remedy = "Set request_timeout under [csire] above the hub's own timeout."
    raise NotTested(f"The hub still waited after {seconds:g} s", remedy)
