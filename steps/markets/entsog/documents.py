"""What a CPP or a CPA holds. A path is XPath, with the prefixes cppa and ds."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import pytest

from as4cert.ebms import xml
from as4cert.files import read_bytes
from as4cert.markets.entsog.profile.cppa.document import Document, is_xml_file, value_of
from as4cert.markets.entsog.profile.cppa.exports import address_range
from as4cert.markets.entsog.profile.cppa.model import SIGNATURE
from as4cert.markets.entsog.profile.cppa.spelling import misspellings
from as4cert.markets.entsog.profile.cppa.tables import Row
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.markets.entsog.tester.findings import ANY_PARTY, expect_none
from as4cert.profiles.eic import EIC, eic
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.tester.outcomes import NotApplicable

from ...words import COUNT, DEMAND, PATH, Demand, Table, is_count, then, when

_USE = "//cppa:ServiceBinding[.//cppa:PayloadProfileId[normalize-space()=$id]]/cppa:Service"
_LARGEST_EVIDENCE = 1 << 20


@dataclass
class Reading:
    """The files that a scenario is about."""

    documents: list[Document] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def each(self, path: str) -> Iterator[tuple[Document, Any]]:
        return ((document, found) for document in self.documents for found in document.all(path))


@pytest.fixture
def reading() -> Reading:
    return Reading()


def record(context: ScenarioContext, path: Path) -> None:
    suffix = "csv" if path.suffix.lower() == ".csv" else "xml" if is_xml_file(path) else "txt"
    context.record(Evidence(path.name, suffix, read_bytes(path)[:_LARGEST_EVIDENCE]))


@when(r"the tester reads the (?P<name>party list|delegation table)")
def read_table(context: ScenarioContext, reading: Reading, name: str) -> None:
    dossier = CppaDocuments(context.tester)
    reading.rows = dossier.needed_table(name)
    if path := dossier.path_of(name):
        record(context, path)


@when(
    r"the tester reads every (?P<kinds>CPP and CPA|CPP|CPA)(?P<own> of the product)?"
    r"(?:, beside the (?P<table>party list|delegation table))?"
)
def read_documents(
    context: ScenarioContext, reading: Reading, kinds: str, own: str | None, table: str | None
) -> None:
    documents = CppaDocuments(context.tester).documents(*kinds.split(" and "))
    product = context.tester.target.product.party_id
    if own and product != ANY_PARTY:
        documents = [document for document in documents if product in document.party_ids]
    if not documents:
        raise NotApplicable(f"No {kinds.replace(' and ', ' or ')}{own or ''} is named.")
    if table:
        read_table(context, reading, table)
    reading.documents = documents
    for document in documents:
        record(context, document.path)
    ours = sum(bool(d.all("comment()[contains(., $words)]", words=SIGNATURE)) for d in documents)
    context.note(f"{len(documents)} document(s){f', {ours} written by as4cert' if ours else ''}.")
    if slips := [text for document in documents for text in islice(misspellings(document), 20)]:
        context.record(text_evidence("misspelt names", *slips))
        context.note(slips[0])


@when(rf"only documents that have an? {PATH} are kept")
def keep(reading: Reading, path: str) -> None:
    reading.documents = [document for document in reading.documents if document.all(path)]
    if not reading.documents:
        raise NotApplicable("No document makes use of this.")


def _name(found: Any) -> str:
    return f"@{found.attrname}" if hasattr(found, "attrname") else xml.local_name(found)


def _short(path: str) -> str:
    """The path as a person would write it."""
    plain = re.sub(r"cppa:|self::|\.//|\[normalize-space\(\)\]", "", path)
    return plain.replace("normalize-space()", ".").replace(" | ", " or ")


def _subjects(reading: Reading, subject: str) -> Iterator[tuple[Document, Any]]:
    if way := re.fullmatch(r"transport to (send|receive) on", subject):
        yield from ((d, t) for d in reading.documents for t in d.transports(way[1]))
    elif subject == "Edig@s payload profile":
        for document, profile in reading.each("//cppa:PayloadProfile"):
            services = document.all(_USE, id=profile.get("id", "").strip())
            # Other services, such as the certificate update, are named by a URI.
            if not services or not all(":" in value_of(service) for service in services):
                yield document, profile
    else:
        yield from reading.each(subject.strip('"'))


@then(
    r'each (?P<subject>"[^"]+"|transport to \w+ on|Edig@s payload profile)'
    rf" has {COUNT} {PATH}"
)
def has_children(reading: Reading, subject: str, count: str, path: str) -> None:
    def findings() -> Iterator[str]:
        for document, parent in _subjects(reading, subject):
            found = document.all(path, parent)
            if count == "no" and found:
                where = document.where(found[0])
                yield f"{where}: {_name(parent)} must not have this {_name(found[0])}"
            elif not is_count(count, len(found)):
                needs = f"{_name(parent)} needs {count} {_short(path)}"
                yield f"{document.where(parent)}: {needs}, and has {len(found) or 'none'}"

    expect_none(f"{count} {_short(path)}", findings())


def _expect_each(
    reading: Reading, path: str, wanted: str, fits: Callable[[Document, str], object]
) -> None:
    findings = (
        f'{document.where(found)}: {_name(found)} is "{value_of(found)[:200]}", not {wanted}'
        for document, found in reading.each(path)
        if not fits(document, value_of(found))
    )
    expect_none(wanted, findings)


@then(rf"each {PATH} {DEMAND}")
def each_is(reading: Reading, path: str, demand: str, datatable: Table | None = None) -> None:
    wanted = Demand(demand, datatable)
    _expect_each(reading, path, str(wanted), lambda _, value: wanted.fits(value))


@then(rf'each {PATH} is the id of a "(?P<name>[^"]+)"')
def each_resolves(reading: Reading, path: str, name: str) -> None:
    wanted = f"the id of a {_short(name).removeprefix('*[').split('[')[0].rstrip(']')}"
    _expect_each(reading, path, wanted, lambda document, v: document.by_id(v, name) is not None)


@then(rf"each {PATH} ends in the check character of an EIC code")
def check_character(reading: Reading, path: str) -> None:
    wanted = "a code with a valid check character"
    _expect_each(reading, path, wanted, lambda _, v: not EIC.fullmatch(v) or eic(v[:15]) == v)


@then(rf"each {PATH} is an IPv(?P<family>[46]) address or range")
def each_is_address(reading: Reading, path: str, family: str) -> None:
    def fits(_: Document, value: str) -> bool:
        try:
            return address_range(value)[0].version == int(family)
        except ValueError:
            return False

    _expect_each(reading, path, f"an IPv{family} address or range", fits)
