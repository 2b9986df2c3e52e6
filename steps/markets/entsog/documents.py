"""What a CPP or a CPA holds. Words from `path_names`, or a quoted XPath, say where to look."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pytest

from as4cert.files import read_bytes
from as4cert.markets.entsog.profile.cppa import faults
from as4cert.markets.entsog.profile.cppa.document import CppaDocument, is_xml_file, value_of
from as4cert.markets.entsog.profile.cppa.model import SIGNATURE
from as4cert.markets.entsog.profile.cppa.spelling import misspellings
from as4cert.markets.entsog.profile.cppa.tables import Row
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.markets.entsog.tester.findings import ANY_PARTY, expect_none
from as4cert.markets.entsog.tester.path_names import PARTS, SUBJECTS, any_of, part_path, subjects_in
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.tester.outcomes import NotApplicable

from ...words import COUNT, DEMAND, Demand, Table, is_count, then, when

_SUBJECT = rf"(?P<subject>{any_of(SUBJECTS)})"
_PART = rf"(?P<part>{any_of(PARTS)})"
_FORMS: dict[str, Callable[[CppaDocument, Any], Iterator[str]]] = {
    "an IPv4 address or range": partial(faults.address_faults, 4),
    "an IPv6 address or range": partial(faults.address_faults, 6),
    "right in its check character, if it is an EIC code": faults.check_character_faults,
    "a chain from its leaf to a root": faults.chain_faults,
    "dated with an ActivationDate before its ExpirationDate": faults.date_faults,
}
_LARGEST_EVIDENCE = 1 << 20


@dataclass
class CppaFiles:
    """The files that a scenario is about."""

    documents: list[CppaDocument] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def each(self, path: str) -> Iterator[tuple[CppaDocument, Any]]:
        return ((document, found) for document in self.documents for found in document.all(path))

    def named(self, subject: str) -> Iterator[tuple[CppaDocument, Any]]:
        return ((d, found) for d in self.documents for found in subjects_in(d, subject))


@pytest.fixture
def files() -> CppaFiles:
    return CppaFiles()


def record(context: ScenarioContext, path: Path) -> None:
    suffix = "csv" if path.suffix.lower() == ".csv" else "xml" if is_xml_file(path) else "txt"
    context.record(Evidence(path.name, suffix, read_bytes(path)[:_LARGEST_EVIDENCE]))


@when(r"the tester reads the (?P<name>party list|delegation table)")
def read_table(context: ScenarioContext, files: CppaFiles, name: str) -> None:
    named = CppaDocuments(context.tester)
    files.rows = named.needed_table(name)
    if path := named.path_of(name):
        record(context, path)


@when(
    r"the tester reads every (?P<kinds>CPP and CPA|CPP|CPA)(?P<own> of the product)?"
    rf"(?: that has an? {_PART})?"
)
def read_documents(
    context: ScenarioContext, files: CppaFiles, kinds: str, own: str | None, part: str | None
) -> None:
    named, product = CppaDocuments(context.tester), context.tester.target.product.party_id
    documents = named.documents(*kinds.split(" and "))
    if own and product != ANY_PARTY:
        documents = [document for document in documents if product in document.party_ids]
    if not documents:
        raise NotApplicable(f"No {kinds.replace(' and ', ' or ')}{own or ''} is named.")
    documents = named.own(documents)
    for document in documents:
        record(context, document.path)
    ours = sum(bool(d.all("comment()[contains(., $words)]", words=SIGNATURE)) for d in documents)
    context.note(f"{len(documents)} document(s){f', {ours} written by as4cert' if ours else ''}.")
    if slips := [text for document in documents for text in islice(misspellings(document), 20)]:
        context.record(text_evidence("misspelt names", *slips))
        context.note(slips[0])
    files.documents = [d for d in documents if not part or d.all(part_path(part))]
    if not files.documents:
        raise NotApplicable("No document makes use of this.")


def _short(words: str) -> str:
    """A path as a person would write it."""
    return re.sub(r'cppa:|\.//|"', "", words).replace(" | ", " or ")


@then(rf"each {_SUBJECT} has {COUNT} {_PART}")
def has_parts(files: CppaFiles, subject: str, count: str, part: str) -> None:
    def findings() -> Iterator[str]:
        for document, parent in files.named(subject):
            found, name = document.all(part_path(part), parent), faults.name_of(parent)
            if count == "no" and found:
                what = faults.name_of(found[0]) if part.endswith('"') else _short(part)
                yield f"{document.where(found[0])}: {name} must not have this {what}"
            elif not is_count(count, len(found)):
                needs = f"{name} needs {count} {_short(part)}"
                yield f"{document.where(parent)}: {needs}, and has {len(found) or 'none'}"

    expect_none(f"{count} {_short(part)}", findings())


def _expect_each(
    files: CppaFiles, subject: str, wanted: str, fits: Callable[[CppaDocument, str], object]
) -> None:
    wrong = ((d, found) for d, found in files.named(subject) if not fits(d, value_of(found)))
    expect_none(wanted, (faults.wrong_value(d, found, wanted) for d, found in wrong))


@then(rf"each {_SUBJECT} {DEMAND}")
def each_is(files: CppaFiles, subject: str, demand: str, datatable: Table | None = None) -> None:
    wanted = Demand(demand, datatable)
    _expect_each(files, subject, str(wanted), lambda _, value: wanted.fits(value))


@then(rf"each {_SUBJECT} is the id of an? {_PART}")
def each_resolves(files: CppaFiles, subject: str, part: str) -> None:
    wanted, path = f"the id of any {_short(part).partition('[')[0]}", part_path(part)
    _expect_each(files, subject, wanted, lambda document, v: document.by_id(v, path) is not None)


@then(rf"each {_SUBJECT} is (?P<form>{any_of(_FORMS)})")
def each_has_form(files: CppaFiles, subject: str, form: str) -> None:
    expect_none(form, (fault for found in files.named(subject) for fault in _FORMS[form](*found)))
