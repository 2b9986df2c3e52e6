import pytest

from as4cert.ebms import limits, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import Code
from ebms.samples import refused

ENVELOPE = f'<Envelope xmlns="{xml.SOAP12}"><Body>&e;</Body></Envelope>'


@pytest.fixture(params=["internal", "external", "parameter", "external DTD"])
def with_doctype(request, tmp_path):
    # Malformed, so that loading it would end in another error than the one expected.
    file = tmp_path / "entity"
    file.write_text("<<<")
    rest = {
        "internal": '[<!ENTITY d "ha"><!ENTITY e "&d;&d;&d;">]',
        "external": f'[<!ENTITY e SYSTEM "{file.as_uri()}">]',
        "parameter": f'[<!ENTITY % p SYSTEM "{file.as_uri()}">%p;]',
        "external DTD": f'SYSTEM "{file.as_uri()}"',
    }[request.param]
    return f'<?xml version="1.0"?><!-- x -->\n<?pi?><!DOCTYPE Envelope {rest}>{ENVELOPE}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_doctype_never_reaches_the_parser(with_doctype, encoding, monkeypatch):
    monkeypatch.setattr(xml, "_parser", lambda: pytest.fail("the parser was used"))
    data = with_doctype.encode(encoding)
    with refused(Code.INVALID_HEADER, "DOCTYPE"):
        xml.parse(data)
    with refused(Code.INVALID_HEADER, "DOCTYPE"):
        read_capture(Blob(data))


def test_a_doctype_cannot_hide_in_utf_7():
    with refused(Code.INVALID_HEADER, "DOCTYPE"):
        xml.parse(b'<?xml version="1.0" encoding="UTF-7"?>+ADw-!DOCTYPE a><a/>')


def test_an_undeclared_entity_is_refused():
    with refused(Code.INVALID_HEADER, "not well-formed"):
        xml.parse(ENVELOPE.encode())


@pytest.mark.parametrize(
    ("declared", "actual", "charset"),
    [
        ("ISO-8859-1", "latin-1", None),
        ("UTF-8", "latin-1", "ISO-8859-1"),
        ("ISO-8859-1", "utf-8-sig", "ISO-8859-1"),
        ("UTF-16", "utf-16", None),
        ("UTF-16", "utf-16-be", "UTF-16"),
        ("UTF-16LE", "utf-16-le", "UTF-16LE"),
    ],
)
def test_the_mark_outranks_the_charset_and_that_the_declaration(declared, actual, charset):
    data = f'<?xml version="1.0" encoding="{declared}"?><a>ü</a>'.encode(actual)
    assert xml.parse(data, charset).text == "ü"


@pytest.mark.parametrize("name", ["klingon", "punycode", "hex", "undefined"])
def test_what_is_no_character_set_is_refused(name):
    with refused(Code.INVALID_HEADER, "unknown encoding"):
        xml.parse(b"<a/>", name)


def test_depth_is_bounded():
    def nested(depth):
        return b"<a>" * depth + b"</a>" * depth

    assert xml.parse(nested(limits.XML_DEPTH)).tag == "a"
    with refused(Code.INVALID_HEADER, "deeper"):
        xml.parse(nested(limits.XML_DEPTH + 1))


def test_attributes_are_bounded():
    def crowded(count):
        return b"<a%s/>" % b"".join(b" a%d = '>'" % n for n in range(count))

    assert len(xml.parse(crowded(limits.XML_ATTRIBUTES)).attrib) == limits.XML_ATTRIBUTES
    with refused(Code.INVALID_HEADER, "attributes"):
        xml.parse(crowded(limits.XML_ATTRIBUTES + 1))


def test_markup_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "XML_MARKUP", 10)
    with refused(Code.INVALID_HEADER, "tags and attributes"):
        xml.parse(b"<a>" + b"<b c='' d=''/>" * 3 + b"</a>")


def test_a_text_node_may_be_very_long():
    assert len(xml.parse(b"<a>" + b"x" * 11_000_000 + b"</a>").text) == 11_000_000


def test_characters_that_xml_cannot_hold_are_replaced():
    assert xml.new("eb:ErrorDetail", "a\0\ud800").text == "a\ufffd\ufffd"
