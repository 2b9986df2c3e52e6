"""Our header schema must give the verdicts of the one that OASIS publishes."""

import random
from collections import Counter
from copy import deepcopy

import pytest
from lxml import etree

import corpus
from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PartInfo, PullRequest, Receipt
from as4cert.ebms.message import Message
from as4cert.ebms.schema import header_faults
from as4cert.ebms.writer import write_envelope
from ebms.samples import user_unit

ELEMENTS = """eb:Messaging eb:UserMessage eb:SignalMessage eb:MessageInfo eb:RefToMessageId
    eb:PartyId eb:Role eb:AgreementRef eb:MessageProperties eb:PartProperties eb:Property
    eb:PayloadInfo eb:PartInfo eb:Schema eb:Description eb:PullRequest eb:Receipt eb:Error
    eb:ErrorDetail eb:Unknown ds:Object unqualified""".split()  # noqa: SIM905
ATTRIBUTES = """id mpc type pmode name href location version namespace origin category severity
    errorCode shortDescription refToMessageInError lang eb:type wsu:Id xml:lang xml:space xml:base
    xml:id S11:mustUnderstand S11:actor S11:encodingStyle S12:mustUnderstand S12:relay S12:role
    S12:encodingStyle""".split()  # noqa: SIM905
VALUES = [
    *("", " ", "x", "a b", " 1 ", "0", "true", "TRUE", "2", "en-GB", "preserve", "%zz", "a#b#c"),
    *("urn:x", "2026-01-02T03:04:05", "2026-02-30T00:00:00Z", "2026-01-02"),
]

# The published schema puts extensions last. libxml2 overlooks that when a repeatable element
# stands right before the wildcard; our schema is written so that it does not.
EXTENSION_FIRST = """(. | *[local-name() = 'SignalMessage'])/*[namespace-uri() != $eb]
    /following-sibling::*[namespace-uri() = $eb]"""


@pytest.fixture(scope="module")
def published():
    file = corpus.path("schemas", "ebxml", "ebms-header-3_0-200704.xsd")
    return etree.XMLSchema(etree.parse(file))


def good_headers():
    user = user_unit(parts=(PartInfo("cid:a", {"MimeType": "text/xml"}),))
    receipt = Receipt(content=(xml.new("ebbp:NonRepudiationInformation"),))
    error = ErrorSignal.about("m0", Code.OTHER, "a cause")
    bundles = ([user], [receipt], [error], [PullRequest(mpc="urn:x")], [user, receipt])
    headers = [Message(write_envelope(units)).messaging for units in bundles]
    part = xml.find(headers[0], ".//eb:PartInfo")
    part.insert(0, xml.new("eb:Description", "text", {"xml:lang": "en"}))
    part.insert(0, xml.new("eb:Schema", None, {"location": "urn:x", "version": "1"}))
    xml.find(headers[2], ".//eb:Error").insert(0, deepcopy(part[1]))
    return headers


def mutate(header, draw):
    element = draw.choice(list(header.iter(etree.Element)))
    inner = element is not header
    match draw.randrange(7):
        case 0 if inner:
            xml.remove(element)
        case 1 if inner:
            element.addnext(deepcopy(element))
        case 2 if inner:
            element.getparent().insert(0, element)
        case 3:
            added = xml.new(draw.choice(ELEMENTS), draw.choice([None, "x"]))
            element.insert(draw.randint(0, len(element)), added)
        case 4 if element.attrib:
            del element.attrib[draw.choice(element.keys())]
        case 5:
            element.text = draw.choice(VALUES)
        case _:
            element.set(xml.qname(draw.choice(ATTRIBUTES)), draw.choice(VALUES))


def test_good_headers_have_no_faults():
    assert [header_faults(header) for header in good_headers()] == [[]] * 5


def test_white_space_around_a_time_is_no_fault():
    header = good_headers()[0]
    xml.find(header, ".//eb:Timestamp").text = "\n  2026-01-02T03:04:05Z "
    assert header_faults(header) == []


def test_a_fault_names_the_element():
    header = good_headers()[0]
    xml.remove(xml.find(header, ".//eb:Action"))
    assert "eb:Action" in header_faults(header)[0]


@corpus.each_capture()
def test_same_verdict_on_a_capture(row, published):
    data = corpus.path("captures", row["file"]).read_bytes()
    header = read_capture(Blob(data)).message.messaging
    assert (not header_faults(header)) == published.validate(header)


def test_same_verdict_on_mutated_headers(published):
    draw, headers, verdicts = random.Random(1), good_headers(), Counter()
    for _ in range(20_000):
        header = deepcopy(draw.choice(headers))
        for _ in range(draw.choice([1, 1, 2])):
            mutate(header, draw)
        valid = published.validate(header) and not header.xpath(EXTENSION_FIRST, eb=xml.EB)
        assert (not header_faults(header)) == valid, etree.tostring(header)
        verdicts[valid] += 1
    assert min(verdicts[True], verdicts[False]) > 2000
