"""The product's TLS, as a server under the hello probe or as a client by its hellos."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from urllib.parse import urlsplit

from as4cert.tester import sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import tls_evidence
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.tls import ClientSide, ServerSide, TlsSide
from as4cert.transport.client import renegotiates, tickets
from as4cert.transport.errors import HandshakeFailed, NoAnswer
from as4cert.transport.probe import Support
from as4cert.transport.registry import SUITES, TLS10, TLS11, TLS12, TLS13, is_tls13_suite

from .words import VALUES, Claim, Table, cells, claim_about, listed, quoted, then, when

_SCOPE = r"(?:with (?P<scope>TLS 1\.[23]|TLS 1\.2 or TLS 1\.3) )?"
"""Without one, a step is about every version that the product has."""
_KIND = r"(?P<kind>suites|groups|signature schemes)"


def side_of(context: ScenarioContext) -> TlsSide:
    assert context.tls is not None
    return context.tls


def _versions(context: ScenarioContext, scope: str | None) -> list[str]:
    return [version for version in side_of(context).versions() if version in (scope or version)]


def supported(context: ScenarioContext, kind: str, scope: str | None = None) -> Support:
    return side_of(context).support_in(_versions(context, scope), kind.removeprefix("signature "))


def known_suites(context: ScenarioContext, scope: str | None = None) -> list[str]:
    """Only these have a name that tells what they are."""
    suites = [suite for suite in supported(context, "suites", scope).accepted if suite in SUITES]
    if not suites:
        raise NotTested("The product has no suite that as4cert knows", "Enable a standard one.")
    return suites


def _server(context: ScenarioContext) -> ServerSide:
    assert isinstance(context.tls, ServerSide)
    return context.tls


@when(r"the tester scans the product's TLS server(?P<optional>, if its address is https)?")
def scan(context: ScenarioContext, optional: str | None) -> None:
    if optional and urlsplit(context.tester.endpoint.url).scheme != "https":
        return
    side = context.tls = ServerSide(context.tester.endpoint.probe())
    context.record(context.tester.once("TLS scan", side.survey))


@when(r"the tester records the product's TLS hello(?P<twice> on two connections)?")
def record_hello(context: ScenarioContext, twice: str | None) -> None:
    tester = context.tester
    peers = [sender.first_connection(tester)]
    tester.listener.require_tls()
    if twice:
        arrivals = sender.submit(tester, tester.ordinary(), fresh=True).arrivals
        if not arrivals:
            raise NotTested("The second message did not arrive", "See the product's log.")
        peers.append(arrivals[0].peer)
    context.record(*(tls_evidence(peer.tls, peer.hello) for peer in peers))
    context.tls = ClientSide([p.hello for p in peers if p.hello], [p.tls for p in peers if p.tls])


@when(
    r"it turns out to (?P<verb>support|choose) (?P<scope>TLS 1\.[23]|TLS 1\.2 or TLS 1\.3)"
    r"(?P<optional>, which is optional)?"
)
def supports_version(context: ScenarioContext, verb: str, scope: str, optional: str | None) -> None:
    """A server chooses the version in which the tester's messages travel."""
    if not _versions(context, scope):
        if optional:
            raise NotApplicable(f"The product does not use {scope}.")
        raise NotExercised(f"The product does not support {scope}", "See the rule that demands it.")
    if verb == "choose" and (chosen := context.tester.endpoint.control()[1].version) not in scope:
        raise NotExercised(f"The tester's messages reach the product over {chosen}", "")


@then(rf"it supports (?P<none>none of )?{VALUES}")
def versions(context: ScenarioContext, none: str | None, values: str) -> None:
    found = side_of(context).versions()
    common = set(found) & set(quoted(values))
    expect(not common if none else common, f"support for {none or ''}{values}", listed(found))
    context.note(f"It supports {listed(found)}.")
    if TLS11 in found:
        context.note("TLS 1.1 does not break this rule, but the ENTSOG profile advises against it.")


@then(rf"{_SCOPE}it supports each of these {_KIND}(?P<by_keys>, as far as its keys allow)?:")
def supports_each(
    context: ScenarioContext, scope: str | None, kind: str, by_keys: str | None, datatable: Table
) -> None:
    support, wanted = supported(context, kind, scope), cells(datatable)
    if by_keys:
        keys = side_of(context).key_kinds()
        wanted = [suite for suite in wanted if any(f"_{key}_" in suite for key in keys)] or wanted
    missing = [name for name in wanted if name not in support.accepted]
    absent = [name for name in missing if name not in support.hidden]
    expect(not absent, f"support for {listed(absent)}", f"it supports {listed(support.accepted)}")
    if missing:
        raise NotTested(
            f"The server always prefers what its certificate needs, which hides {listed(missing)}",
            "Let it follow the client's order of preference for this run.",
        )


@then(rf"{_SCOPE}it supports no {_KIND} but these:")
def supports_only(context: ScenarioContext, scope: str | None, kind: str, datatable: Table) -> None:
    accepted = supported(context, kind, scope).accepted
    others = [name for name in accepted if name not in cells(datatable)]
    expect(not others, f"only the listed {kind}", f"it also supports {listed(others)}")
    context.note(f"Its {kind}: {listed(accepted)}.")


def _schemes(context: ScenarioContext, scope: str | None) -> list[str]:
    side, versions = side_of(context), [scope] if scope else _versions(context, scope)
    announced = (scheme for version in versions for scheme in side.announced_schemes(version))
    return [*side.support_in(versions, "schemes").accepted, *announced]


def _finite_fields(context: ScenarioContext, scope: str | None) -> list[str]:
    groups = supported(context, "groups", scope).accepted
    fields = filter(None, (re.fullmatch(r"(?:ffdhe|dh)(\d+)", group) for group in groups))
    return [f"{field[1]} bits ({field[0]})" for field in fields]


def _key_shares(context: ScenarioContext) -> list[tuple[str, bytes]]:
    if not (shares := side_of(context).key_shares()):
        raise NotExercised("No ephemeral key of the product's TLS was seen", "")
    return shares


def _client(context: ScenarioContext) -> ClientSide:
    assert isinstance(context.tls, ClientSide)
    return context.tls


_SUBJECTS: dict[str, Callable[[ScenarioContext, str | None], Iterable[str]]] = {
    "suite": known_suites,
    "suite from before TLS 1.3": lambda context, scope: (
        suite for suite in known_suites(context, scope) if not is_tls13_suite(suite)
    ),
    "group": lambda context, scope: supported(context, "groups", scope).accepted,
    "finite-field group": _finite_fields,
    "scheme that it signs with or announces": _schemes,
    "point in a key share": lambda context, _: (
        "uncompressed" if share[:1] == b"\x04" else "compressed"
        for group, share in _key_shares(context)
        if group.startswith(("secp", "brainpool"))
    ),
    "number of handshakes with the same key share": lambda context, _: map(
        str, Counter(share for _, share in _key_shares(context)).values()
    ),
    "extension of its hello": lambda context, _: _client(context).hello.extensions,
    "PSK mode of its hello": lambda context, _: _client(context).hello.psk_modes,
    "proof of identity that it presented": lambda context, _: (
        "a client certificate" for session in _client(context).sessions if session.peer_chain
    ),
}


@then(_SCOPE + claim_about(*_SUBJECTS))
def has_value(
    context: ScenarioContext, scope: str | None, claim: str, datatable: Table | None = None
) -> None:
    wanted = Claim(claim, datatable)
    wanted.judge(_SUBJECTS[wanted.subject](context, scope))


@then(r"with TLS 1\.2 it announces its signature schemes")
def announces(context: ScenarioContext) -> None:
    side = side_of(context)
    flight = side.probe.offer(TLS12) if isinstance(side, ServerSide) else None
    if not flight or flight.certificate_requested:
        expect(side.announced_schemes(TLS12), "a list of signature schemes", "there is none")


@then(r'with TLS 1\.2 it (?P<verb>uses|does not use) the extension "(?P<name>\w+)"')
def uses_extension(context: ScenarioContext, verb: str, name: str) -> None:
    used = side_of(context).uses(name)
    expect(used == (verb == "uses"), f"that it {verb} {name}", "it does" if used else "it does not")


@then(r'offered "(?P<name>\w+)" with these suites, it uses that extension or picks GCM:')
def encrypt_then_mac(context: ScenarioContext, name: str, datatable: Table) -> None:
    flight = _server(context).probe.offer(TLS12, suites=cells(datatable), extensions={name: b""})
    if flight is None:
        raise NotExercised("The product takes up none of those suites", "See the rule on suites.")
    fits = "_GCM_" in flight.suite or name in flight.extensions
    expect(fits, f"{name} or a GCM suite", f"{flight.suite} without {name}")


@then(r"(?P<which>any signature_algorithms_cert|what it announces for certificates) lists exactly:")
def certificate_schemes(context: ScenarioContext, which: str, datatable: Table) -> None:
    side = side_of(context)
    found = side.certificate_schemes()
    if found is None and which.startswith("any"):
        return context.note("It sends no signature_algorithms_cert.")
    # RFC 8446 4.2.3: without the extension, signature_algorithms also stands for certificates.
    found = side.announced_schemes(TLS13) if found is None else found
    if not found:
        raise NotExercised("The server asks for no certificate", "See the rule that demands it.")
    return expect(set(found) == set(cells(datatable)), listed(cells(datatable)), listed(found))


@then(r"it asks for a client certificate in each version that it supports")
def asks_for_certificate(context: ScenarioContext) -> None:
    probe = _server(context).probe
    for version in {TLS12, TLS13}.intersection(probe.versions()):
        flight = probe.offer(version)
        asked = flight is None or not flight.complete or flight.certificate_requested
        expect(asked, "a CertificateRequest", f"it sends none in {version}")


@then(rf"{_SCOPE}it does not go through a renegotiation that the tester starts")
def no_renegotiation(context: ScenarioContext, scope: str | None) -> None:
    endpoint = context.tester.endpoint
    tried = [version for version in _versions(context, scope) if version in (TLS10, TLS11, TLS12)]
    for version in tried:
        settings = endpoint.offer_of(version)
        endpoint.consent.pause()
        try:
            went_through = renegotiates(*endpoint.address, settings, deadline=endpoint.deadline)
        except NoAnswer:
            endpoint.handshake(settings)  # ignoring the request is a refusal, if it is still alive
            went_through = False
        expect(not went_through, "a refusal", f"a second handshake was completed in {version}")
    context.note(f"It refused in {listed(tried)}." if tried else "TLS 1.3 has no renegotiation.")


@then(r"the product does not go through that renegotiation")
def client_renegotiation(context: ScenarioContext) -> None:
    arrivals = context.submission.arrivals
    if not arrivals or arrivals[0].renegotiated is None:
        raise NotExercised("The product sent nothing over TLS 1.2", "See the rule that demands it.")
    expect(not arrivals[0].renegotiated, "a refusal", "a second handshake was completed")


@then(r"a TLS 1\.3 handshake has an ECDHE key share, and its tickets allow no 0-RTT data")
def no_early_data(context: ScenarioContext) -> None:
    endpoint, flight = context.tester.endpoint, _server(context).probe.offer(TLS13)
    group = (flight.group if flight else None) or "none"
    expect(not group.startswith(("ffdhe", "none")), "an elliptic-curve key share", group)
    endpoint.consent.pause()
    try:
        found = tickets(*endpoint.address, endpoint.offer_of(TLS13), deadline=endpoint.deadline)
    except HandshakeFailed as error:
        raise NotTested(f"No TLS 1.3 session came about. {error}", "Mend that first.") from error
    if found.max_early_data:
        raise Violation("no 0-RTT data", f"a ticket allows {found.max_early_data} bytes")
    context.note("Its tickets allow no early data." if found.issued else "It issues no tickets.")
