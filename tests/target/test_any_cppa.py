"""Whatever a CPP or CPA file holds, its readers give a value or a UsageError."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from as4cert.errors import UsageError
from as4cert.markets.entsog.profile.cppa import exports
from as4cert.markets.entsog.profile.cppa.document import load_document
from as4cert.markets.entsog.profile.cppa.model import Cpa, Cpp
from as4cert.markets.entsog.profile.cppa.reader import read_cpa, read_cpp
from as4cert.markets.entsog.profile.cppa.spelling import misspellings
from ebms.samples import seeded, spliced, splices
from labs import make_lab

VALUES = ["", " ", "x", "'\"", "https://[", "http://a:99999", "0001-01-01T00:00:00+14:00", "MAA="]
changes = st.lists(
    st.tuples(
        st.integers(0, 999),
        st.sampled_from(["remove", "repeat", "text", "attributes"]),
        st.sampled_from(VALUES),
    ),
    max_size=12,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("lab"), profile="entsog").parent / "cppa"


def changed(data, steps):
    root = etree.fromstring(data)
    for place, action, value in steps:
        elements = list(root.iterdescendants(etree.Element))
        element = elements[place % len(elements)]
        if action == "remove":
            element.getparent().remove(element)
        elif action == "repeat":
            element.addnext(copy.deepcopy(element))
        elif action == "text":
            element.text = value
        else:
            element.attrib.update(dict.fromkeys(element.attrib, value))
    return etree.tostring(root)


def outcome(read, path):
    try:
        return read(load_document(path))
    except UsageError as error:
        return error


def export(document):
    return [
        *misspellings(document),
        *exports.addresses_in(document),
        *exports.delegations_in(document),
    ]


@pytest.mark.parametrize(
    ("name", "read"), [("product-1.cpp.xml", read_cpp), ("agreement-1.cpa.xml", read_cpa)]
)
@settings(seeded, max_examples=60)
@given(steps=changes, edits=st.just([]) | splices)
def test_changed_documents(folder, name, read, steps, edits):
    path = folder / "changed.xml"
    path.write_bytes(spliced(changed((folder / name).read_bytes(), steps), edits))
    assert isinstance(outcome(read, path), Cpp | Cpa | UsageError)
    assert isinstance(outcome(export, path), list | UsageError)
