"""The party list, the delegation table and the mapping table, alone and beside the documents."""

import re
from collections import Counter
from collections.abc import Iterator

from as4cert.markets.entsog.profile.cppa.document import CppaDocument
from as4cert.markets.entsog.profile.cppa.exports import mode_of
from as4cert.markets.entsog.profile.cppa.model import Binding
from as4cert.markets.entsog.profile.cppa.reader import read_binding
from as4cert.markets.entsog.profile.cppa.tables import Row
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.markets.entsog.tester.findings import expect_none
from as4cert.markets.entsog.tester.path_names import EDIGAS_SERVICE, PARTY
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotTested

from ...words import VALUES, listed, quoted, then
from .documents import CppaFiles, record

_ON_AS4 = "cppa:ActionBinding[same(cppa:ChannelId, //cppa:ebMS3Channel/@id)]"
_MAPPED = ("service", "action", "from_role", "to_role", "document_type")
_SIDES = ("Party", "CounterParty")
_TYPED_ADDRESS = re.compile(r"\w[\w -]*:\s*\S.*")


def _optional(context: ScenarioContext, name: str, without: str) -> list[Row] | None:
    named = CppaDocuments(context.tester)
    if (path := named.path_of(name)) is None or named.table(name) is None:
        context.note(f"There is no {name}{' but that of `init`' if path else ''}, so {without}.")
        return None
    record(context, path)
    return named.table(name)


@then(rf"each row has a value in {VALUES}")
def filled(files: CppaFiles, values: str) -> None:
    empty = ((row, column) for row in files.rows for column in quoted(values) if not row[column])
    findings = (f"{row.where}: {column} is empty" for row, column in empty)
    expect_none(f"a value in {values}", findings)


@then(rf'in each row, every word of {VALUES} matches "(?P<pattern>.+)"')
def words_match(files: CppaFiles, values: str, pattern: str) -> None:
    findings = (
        f'{row.where}: {column} has "{word}", which is not of the form {pattern}'
        for row in files.rows
        for column in quoted(values)
        for word in row.words(column)
        if not re.fullmatch(pattern, word)
    )
    expect_none(f"values of the form {pattern}", findings)


@then(r'each row has exactly one "(?P<column>\w+)", which no other row has')
def unique(files: CppaFiles, column: str) -> None:
    counts = Counter(row[column] for row in files.rows)
    findings = (
        f'{row.where}: {column} "{row[column]}" is not one code in one row'
        for row in files.rows
        if len(row.words(column)) != 1 or counts[row[column]] > 1
    )
    expect_none(f"one {column} for each party", findings)


def _contact_faults(row: Row) -> Iterator[str]:
    form = "technical = email: as4@example.com"
    for kind, addresses in row.entries("contacts"):
        if not (kind and all(_TYPED_ADDRESS.fullmatch(a.strip()) for a in addresses.split(","))):
            yield f'the contact "{kind}" is not of the form "{form}"'


def _delegation_faults(row: Row) -> Iterator[str]:
    if row["delegating_party"] and row["delegating_party"] == row["delegated_party"]:
        yield "the party delegates to itself"
    for column in ("activation_date", "expiration_date"):
        if row[column] and not row.date(column):
            yield f'{column} "{row[column]}" is no date, such as 2030-01-31'
    start, end = row.date("activation_date"), row.date("expiration_date")
    if start and end and end < start:
        yield "it expires before it is activated"


_FORMS = {
    "a type and addresses with types for every contact": _contact_faults,
    "two different parties, and any dates in their order": _delegation_faults,
}


@then(rf"each row names (?P<form>{'|'.join(_FORMS)})")
def row_has_form(files: CppaFiles, form: str) -> None:
    expect_none(form, (f"{row.where}: {why}" for row in files.rows for why in _FORMS[form](row)))


@then(r"both parties of each row are in the party list, if there is one")
def registered(context: ScenarioContext, files: CppaFiles) -> None:
    parties = _optional(context, "party list", "it is not known who is registered")
    known = {row["eic"] for row in parties or ()}
    findings = (
        f"{row.where}: {party} is not in the party list"
        for row in (files.rows if parties is not None else ())
        for party in (row["delegating_party"], row["delegated_party"])
        if party and party not in known
    )
    expect_none("registered parties", findings)


@then(r"each party has the name that the party list gives it, if there is one")
def named_as_listed(context: ScenarioContext, files: CppaFiles) -> None:
    rows = _optional(context, "party list", "any name will do") or ()
    names = {row["eic"]: row["name"] for row in rows}
    findings = []
    for document, info in files.each(PARTY):
        wanted = names.get(document.text("cppa:PartyId", info))
        found = document.texts("cppa:PartyName", info)
        spellings = [name.casefold().split() for name in found]
        if wanted and any(found) and wanted.casefold().split() not in spellings:
            where = document.where(document.all("cppa:PartyName", info)[0])
            findings.append(f'{where}: PartyName is "{found[0]}", not "{wanted}"')
    expect_none("the names of the party list", findings)


@then(
    r"each business role of its party is one that the list gives that party,"
    r" or one of its customers"
)
def roles_listed(context: ScenarioContext, files: CppaFiles) -> None:
    roles = {row["eic"]: set(row.words("roles")) for row in files.rows}
    delegations, findings = CppaDocuments(context.tester).table("delegation table") or (), []
    unlisted = []
    for cpp in files.documents:
        if (party := cpp.text("cppa:PartyInfo/cppa:PartyId")) not in roles:
            unlisted.append(cpp)
            continue
        served = (row for row in delegations if row["delegated_party"] == party)
        theirs = (row.words("roles") or roles.get(row["delegating_party"], ()) for row in served)
        allowed = roles[party].union(*theirs)
        findings += [
            f"{cpp.where(role)}: the party list does not give {party} the role {role}"
            for role in cpp.all(f"{EDIGAS_SERVICE}/../cppa:PartyRole/@name")
            if role.strip() not in allowed
        ]
    expect_none("roles of the party", findings)
    for cpp in unlisted:
        raise NotTested(f"The party of {cpp.path} is not in the party list", "Add it there.")


def _exchange(binding: Binding) -> tuple[str, ...]:
    """In the order of the mapping table's columns."""
    roles = (binding.role, binding.counter_role)[:: 1 if binding.sends else -1]
    return binding.service, binding.action, *roles, binding.document_type or ""


def _told(exchange: tuple[str, ...]) -> str:
    service, _, sender, receiver, code = exchange
    return f"{code} from {sender} to {receiver} in {service}"


def _mapping(context: ScenarioContext) -> set[tuple[str, ...]] | None:
    rows = _optional(context, "mapping table", "only the form was judged")
    return None if rows is None else {tuple(row[column] for column in _MAPPED) for row in rows}


@then(r"each of its Edig@s exchanges is a row of the mapping table, if there is one")
def all_mapped(context: ScenarioContext, files: CppaFiles) -> None:
    if (table := _mapping(context)) is None:
        return
    # The table has only the exchanges of system operators (profile 3.6, 2.3.1.2.1).
    services = {row[0] for row in table}
    findings = []
    for document, element in files.each(f"{EDIGAS_SERVICE}/cppa:ActionBinding"):
        binding = read_binding(document, element)
        exchange = _exchange(binding)
        if binding.service not in services and all(row[2:] != exchange[2:] for row in table):
            context.note(f"The table does not cover the service {binding.service}.")
        elif binding.document_type and exchange not in table:
            problem = f"the mapping table has no {_told(exchange)} with this action"
            findings.append(f"{document.where(element)}: {problem}")
    expect_none("exchanges of the mapping table", findings)


@then(r"each of its services has all the exchanges that the mapping table lists, if there is one")
def all_bound(context: ScenarioContext, files: CppaFiles) -> None:
    table, findings = _mapping(context) or set(), []
    for document in files.documents:
        elements = document.all(f"{EDIGAS_SERVICE}/cppa:ActionBinding")
        bound = {_exchange(read_binding(document, element)) for element in elements}
        for service in document.all(EDIGAS_SERVICE):
            roles = sorted(document.text(f"../cppa:{n}Role/@name", service) for n in _SIDES)
            name = document.text("cppa:Service", service)
            listed_here = {row for row in table if row[0] == name and sorted(row[2:4]) == roles}
            findings += [
                f"{document.where(service)}: there is no ActionBinding for {_told(row)}"
                for row in sorted(listed_here - bound)
            ]
    expect_none("a binding for each exchange", findings)


def _spans(row: Row, cpa: CppaDocument) -> bool:
    first, last = row.date("activation_date"), row.date("expiration_date")
    start, end = cpa.date("ActivationDate"), cpa.date("ExpirationDate")
    begun = not row["activation_date"] or (first and start and first <= start)
    return bool(begun and (not row["expiration_date"] or (last and end and end <= last)))


@then(r"neither party has an AS4 channel for a role that it has delegated for all that time")
def with_the_provider(files: CppaFiles) -> None:
    findings = (
        f"{cpa.where(role)}: {row['delegating_party']} has delegated {role.get('name')} to"
        f" {row['delegated_party']} ({row.where}), with whom the agreement must be"
        for cpa in files.documents
        for side in _SIDES
        for row in files.rows
        if mode_of(row) == "delegation" and _spans(row, cpa)
        if row["delegating_party"] == cpa.text(f"cppa:{side}Info/cppa:PartyId")
        for role in cpa.all(f"{EDIGAS_SERVICE}[{_ON_AS4}]/../cppa:{side}Role")
        if not row["roles"] or role.get("name", "").strip() in row.words("roles")
    )
    expect_none("an agreement with the service provider", findings)


@then(r"the profile of each impersonation has the customer's PartyId")
def impersonation(files: CppaFiles) -> None:
    rows = [row for row in files.rows if mode_of(row) == "impersonation"]
    if not rows:
        raise NotApplicable("The delegation table has no impersonation.")
    pairs = [(r, cpp) for r in rows for cpp in files.documents if cpp.identifier == r["profile"]]
    findings = (
        f"{cpp.where(cpp.info)}: this profile is of {listed(cpp.party_ids)}, not of the customer"
        f" {row['delegating_party']} ({row.where})"
        for row, cpp in pairs
        if row["delegating_party"] not in cpp.party_ids
    )
    expect_none("the customer's EIC code", findings)
    for row in (row for row in rows if all(row is not known for known, _ in pairs)):
        remedy = "Put its ProfileIdentifier in the column profile, and name that CPP."
        raise NotTested(f"The profile of the impersonation at {row.where} is not known", remedy)
