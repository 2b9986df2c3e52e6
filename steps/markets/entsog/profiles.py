"""The dates, certificates, environments and endpoints of CPPs and CPAs."""

import ipaddress
import socket
from collections.abc import Callable, Iterator
from contextlib import suppress
from urllib.parse import urlsplit

from as4cert.ebms.xml import Element
from as4cert.markets.entsog.profile.cppa.document import DATES, CppaDocument, value_of
from as4cert.markets.entsog.profile.cppa.exports import Address, address_range
from as4cert.markets.entsog.profile.cppa.model import is_production
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.markets.entsog.tester.findings import expect_none
from as4cert.pki.validation import describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import is_address, resolve
from as4cert.wss.credential import Chain

from ...words import listed, then
from .documents import CppaFiles, record

_USED = "//cppa:Certificate[same(@id, //*[not(self::cppa:AnchorCertificateRef)]/@certId)]"
_SAY_ENVIRONMENT = (
    'Give it a Description that begins with "Environment:", or name it in the column profiles'
    " of the party list."
)


@then(r"each certificate that it refers to is valid from its ActivationDate to its ExpirationDate")
def certificates_span(files: CppaFiles) -> None:
    findings, judged = [], 0
    for document, element in files.each(_USED):
        start, end = map(document.date, DATES)
        chain: Chain = ()
        with suppress(ValueError):
            chain = document.chain(element) if start and end else ()
        judged += len(chain)
        for c in chain:
            first, last = c.not_valid_before_utc, c.not_valid_after_utc
            if start and end and not first <= start <= end <= last:
                span = f"from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC"
                findings.append(f"{document.where(element)}: {describe(c)} is valid only {span}")
    expect_none("certificates that span the profile", findings)
    if not judged:
        raise NotExercised("No profile has both its dates and a readable certificate", "Fix that.")


@then(r"no two statements of its environment differ")
def one_environment(context: ScenarioContext, files: CppaFiles) -> None:
    named = CppaDocuments(context.tester)
    stated = [(cpp, set(named.environments(cpp))) for cpp in files.documents]
    findings = (
        f"{cpp.where(cpp.info)}: it is said to be for {' and for '.join(sorted(names))}"
        for cpp, names in stated
        if len(names) > 1
    )
    expect_none("one environment", findings)
    for cpp in (cpp for cpp, names in stated if not names):
        raise NotExercised(f"{cpp.path} does not say its environment", _SAY_ENVIRONMENT)


def _signers(document: CppaDocument) -> set[str]:
    signing = "//cppa:Certificate[same(@id, //cppa:SigningCertificateRef/@certId)]"
    leaves = document.texts(f"{signing}/descendant::ds:X509Certificate[1]")
    return {"".join(text.split()) for text in leaves}


def _formed_from(context: ScenarioContext, cpa: CppaDocument) -> list[CppaDocument]:
    """By the identifiers that it cites; or else by its parties and their signing certificates."""
    known = CppaDocuments(context.tester).documents("CPP")
    cited = cpa.texts("cppa:ProfileIdentifier", cpa.info)
    found = []
    for party_id in cpa.party_ids:
        own = [cpp for cpp in known if party_id in cpp.party_ids]
        fitting = [cpp for cpp in own if cpp.identifier in cited]
        fitting = fitting if cited else [cpp for cpp in own if _signers(cpp) <= _signers(cpa)]
        if len(fitting) != 1:
            remedy = "Give that CPP too: as cpp under [entsog], or as a file to `cppa check`."
            raise NotTested(f"The CPP of {party_id} behind {cpa.path.name} is not known", remedy)
        record(context, fitting[0].path)
        found += fitting
    return found


def _each_formed(
    context: ScenarioContext,
    files: CppaFiles,
    expected: str,
    judge: Callable[[CppaDocument, list[CppaDocument]], Iterator[str]],
) -> None:
    """What is seen to be wrong with one agreement counts, whatever is unknown of another."""
    findings: list[str] = []
    unknown = []
    for cpa in files.documents:
        try:
            findings += judge(cpa, _formed_from(context, cpa))
        except NotTested as reason:
            unknown.append(reason)
    expect_none(expected, findings)
    if unknown:
        raise unknown[0]


@then(r"its dates lie within those of the two CPPs that it was formed from")
def dates_fit(context: ScenarioContext, files: CppaFiles) -> None:
    def judge(cpa: CppaDocument, cpps: list[CppaDocument]) -> Iterator[str]:
        for cpp in cpps:
            (start, end), (first, last) = (map(d.date, DATES) for d in (cpa, cpp))
            if first and not (start and start >= first):
                where = cpa.where_date(DATES[0])
                yield f"{where}: {cpp.path.name} is not active before {first:%Y-%m-%d}"
            if last and not (end and end <= last):
                yield f"{cpa.where_date(DATES[1])}: {cpp.path.name} expires on {last:%Y-%m-%d}"

    _each_formed(context, files, "dates that fit both profiles", judge)


@then(r"of the two CPPs that it was formed from, both or neither are for production")
def same_environment(context: ScenarioContext, files: CppaFiles) -> None:
    def judge(cpa: CppaDocument, cpps: list[CppaDocument]) -> Iterator[str]:
        names = []
        for cpp in cpps:
            if not (stated := CppaDocuments(context.tester).environments(cpp)):
                raise NotTested(f"{cpp.path} does not say its environment", _SAY_ENVIRONMENT)
            names.append(stated[0])
        if len(set(map(is_production, names))) > 1:
            yield f"{cpa.where(cpa.info)}: it joins a profile for {' with one for '.join(names)}"

    _each_formed(context, files, "profiles of one kind of environment", judge)


def _host(endpoint: Element) -> str:
    with suppress(ValueError):
        return urlsplit(value_of(endpoint)).hostname or ""
    return ""


def _addresses(context: ScenarioContext, host: str) -> tuple[str, ...]:
    """Empty only when the DNS says that there is none."""

    def look_up() -> tuple[str, ...]:
        if host.rstrip(".").endswith(".invalid"):  # RFC 6761 6.4: not to be asked for
            return ()
        try:
            return resolve(host, 443, deadline=context.tester.target.timeouts.connect)
        except Unreachable as error:
            absent = (socket.EAI_NONAME, getattr(socket, "EAI_NODATA", None))
            if isinstance(error.__cause__, socket.gaierror) and error.__cause__.errno in absent:
                return ()
            raise NotTested(f"The DNS gave no answer for {host}", "Run it again.") from error

    return context.tester.once(("DNS", host), look_up)


@then(r"the host of its Endpoint has an address")
def resolves(context: ScenarioContext, files: CppaFiles) -> None:
    hosts = [(d, e, host) for d, e in files.each("//cppa:Endpoint") if (host := _host(e))]
    if not hosts:
        raise NotApplicable("There is no Endpoint with a host.")
    findings = (
        f"{document.where(element)}: {host} has no A or AAAA record"
        for document, element, host in hosts
        if not _addresses(context, host)
    )
    expect_none("a name that resolves", findings)


@then(r'the host of its Endpoint has an IPv(?P<family>[46]) address within its "(?P<name>[\w:]+)"')
def resolves_into(context: ScenarioContext, files: CppaFiles, family: str, name: str) -> None:
    findings, judged = [], 0
    for document, transport in files.each(f"//cppa:HTTPTransport[{name}][cppa:Endpoint]"):
        host = _host(document.all("cppa:Endpoint", transport)[0])
        declared = document.texts(name, transport)
        if not host or is_address(host):
            continue
        judged += 1
        found = [ipaddress.ip_address(a) for a in _addresses(context, host)]
        found = [address for address in found if address.version == int(family)]
        if not any(_is_within(address, text) for address in found for text in declared):
            where = document.where(document.all(name, transport)[0])
            addresses = listed(found, f"no IPv{family} address")
            findings.append(f"{where}: {host} resolves to {addresses}, outside {listed(declared)}")
    expect_none("a record within the declared range", findings)
    if not judged:
        raise NotApplicable(f"No endpoint has both a DNS name and a {name.partition(':')[2]}.")


def _is_within(address: Address, text: str) -> bool:
    with suppress(ValueError):
        first, last = address_range(text)
        return first.version == address.version and int(first) <= int(address) <= int(last)
    return False
