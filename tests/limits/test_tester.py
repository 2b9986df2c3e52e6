"""The tester says which limit a product went past, in its answers and in its findings."""

import re
from dataclasses import replace

import pytest

from as4cert.pki.storage import load_credential
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from as4cert.transport.client import send
from as4cert.transport.http import Response
from as4cert.transport.server import Server
from labs import make_lab
from limits.excess import EXCESSES


@pytest.fixture(scope="module")
def tester(tmp_path_factory):
    with new_tester(load_target(make_lab(tmp_path_factory.mktemp("lab")))) as tester:
        yield tester


@pytest.fixture(scope="module")
def product_tls(tester):
    keys = tester.target.reference.keys
    credential = load_credential(keys / "tls.pem", keys / "tls.key")
    return replace(tester.target.market.tls, credential=credential)


@pytest.mark.parametrize("name", EXCESSES)
def test_in_a_request(tester, product_tls, name):
    excess, listener = EXCESSES[name], tester.listener
    listener.start()
    reply = send(listener.url, headers=excess.headers, body=excess.body.open(), tls=product_tls)
    assert reply.response.status == excess.status
    assert re.search(excess.cause, reply.response.body.read().decode())


@pytest.mark.parametrize("name", EXCESSES)
def test_in_an_answer(tester, product_tls, name):
    excess, port = EXCESSES[name], host_and_port(tester.target.product.url)[1]

    def answer(*_):
        return Response(200, excess.headers, excess.body.open())

    with Server(["localhost"], port, answer, tls=product_tls):
        exchange = tester.transmit(tester.prepare(Stimulus("test message")))
    assert not exchange.accepted
    assert re.search(excess.cause, str(exchange))
