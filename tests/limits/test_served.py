"""`as4cert serve`, short of memory, refuses what is past a limit and goes on serving."""

import gzip
import re
import sys
from dataclasses import replace

import pytest

from as4cert.ebms import limits
from as4cert.ebms.blob import Blob
from as4cert.target.loading import load_target
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from as4cert.transport.client import send
from labs import make_lab, serving
from limits.excess import EXCESSES, SOAP, envelope


@pytest.fixture(scope="module")
def tester(tmp_path_factory):
    path = make_lab(tmp_path_factory.mktemp("lab"), "receiver")
    with serving(path.parent) as process, new_tester(load_target(path)) as tester:
        if sys.platform == "linux":
            import resource

            # Less than either bomb would take if it were inflated in memory.
            resource.prlimit(process.pid, resource.RLIMIT_DATA, (limits.MESSAGE_SIZE,) * 2)
        yield tester


def exchange(tester, change=lambda message: None):
    outgoing = tester.prepare(Stimulus("business message"))
    outgoing.draft.edits["built"].append(change)
    return tester.transmit(outgoing)


@pytest.mark.parametrize("name", EXCESSES)
def test_the_refusal_names_the_limit(tester, name):
    excess, target = EXCESSES[name], tester.target
    tls = replace(target.market.tls, credential=tester.keys.tester["tls"])
    reply = send(target.product.url, headers=excess.headers, body=excess.body.open(), tls=tls)
    assert reply.response.status == excess.status
    assert re.search(excess.cause, reply.response.body.read().decode())
    assert exchange(tester).accepted


@pytest.mark.skipif(sys.platform != "linux", reason="needs the cap on memory")
@pytest.mark.parametrize(
    ("unit", "count"), [(b"<a/>", limits.XML_MARKUP - 9), (b"text" * 50, 1 << 20)]
)
def test_what_is_within_the_limits_but_not_the_memory_is_refused_as_such(tester, unit, count):
    target, body = tester.target, Blob(gzip.compress(envelope(unit * count), 1))
    tls = replace(target.market.tls, credential=tester.keys.tester["tls"])
    headers = (*SOAP, ("Content-Encoding", "gzip"))
    response = send(target.product.url, headers=headers, body=body.open(), tls=tls).response
    assert (response.status, b"memory" in response.body.read()) == (503, True)
    assert exchange(tester).accepted


def test_a_signed_and_encrypted_payload_inflates_only_so_far(tester):
    def plant(message):
        bomb = Blob(gzip.compress(bytes(limits.MIB)) * 2048)
        message.attachments[0] = replace(message.attachments[0], content=bomb)

    (error,) = exchange(tester, plant).received.errors
    assert f"inflates to more than {limits.DECOMPRESSED_SIZE} bytes" in str(error)


def test_a_long_namespace_name_is_not_copied_for_each_element(tester):
    def plant(wire):
        crowd = b'<eb:UserMessage xmlns:x="urn:%s">%s' % (b"x" * 100_000, b"<x:a/>" * 9000)
        return replace(wire, body=Blob(wire.body.read().replace(b"<eb:UserMessage>", crowd)))

    outgoing = tester.prepare(Stimulus("business message"))
    outgoing.draft.wire_edits.append(plant)
    (error,) = tester.transmit(outgoing).received.errors
    assert error.error_code == "EBMS:0009"
