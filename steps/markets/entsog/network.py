"""The product's TLS suites and groups, its old protocols, and the two IP versions."""

import re
from collections.abc import Callable

from cryptography import x509

from as4cert.pki.validation import Untrusted, attributes, check_dates, describe, extension
from as4cert.tester import receiver, sender
from as4cert.tester.evidence import chain_evidence, text_evidence
from as4cert.tester.markets.entsog.legacy import offer_ssl3
from as4cert.tester.outcomes import NoOccasion, NotApplicable, NotTested, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.tester.tls import ServerSide, TlsSide
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS12, TLS13

from ...configuration import declared
from ...receiving import send_over
from ...sending import arrives, ask, sends_over_ipv6
from ...words import VALUES, Table, cells, given, listed, quoted, then
from . import customs


def _side(scene: Scene) -> TlsSide:
    assert scene.tls is not None
    return scene.tls


def _suites(scene: Scene) -> tuple[tuple[str, ...], set[str]]:
    """Its suites of TLS 1.2, and the kinds of key that it can have suites for."""
    side = _side(scene)
    suites, kinds = side.support(TLS12, "suites").accepted, {"RSA", "ECDSA"}
    if isinstance(side, ServerSide):
        kinds = {kind for kind in kinds if any(f"_{kind}_" in suite for suite in suites)}
    return suites, kinds


@then(r"it presents a current certificate that names its host")
def server_certificate(scene: Scene) -> None:
    endpoint = scene.tester.endpoint
    chain, host = endpoint.server_chain(), endpoint.address[0]
    expect(chain, "a server certificate", "it sends none")
    scene.record(chain_evidence("TLS certificate", chain))
    try:
        check_dates(chain[:1])
    except Untrusted as error:
        raise Violation("a current certificate", str(error)) from error
    # Edition 3.6 leaves alternative names optional, and another rule advises them.
    by_cn = extension(chain[0], x509.SubjectAlternativeName) is None and any(
        name.lower() in (host.lower(), f"*.{host.lower().partition('.')[2]}")
        for name in attributes(chain[0], "CN")
    )
    expect(
        covers(chain[0], host) or by_cn, f"a certificate for {host}", f"{describe(chain[0])} is not"
    )


@given(r"the product trusts any server certificate of the test CA")
def trusts_test_ca(scene: Scene) -> None:
    tester = scene.tester
    if tester.keys.authority is None:
        raise NoOccasion("This needs certificates that are issued to order", "Run it in a lab.")
    fresh = "the tester's server presents a certificate that is newly issued"
    control = sender.submit(tester, receiver.ordinary(tester).but(fresh))
    scene.record(*control.evidence, prefix="control ")
    if not control.arrived:
        raise NoOccasion("The product trusts only the server certificate that it was given", "")


@given(r"the sending product has a TLS client certificate")
def has_client_certificate(scene: Scene) -> None:
    session = sender.baseline(scene.tester).arrivals[0].peer.tls
    if session and not session.peer_chain:
        raise NotApplicable("The product shows no TLS client certificate.")


@then(rf"offered nothing but SSL 3\.0, the product neither goes on nor falls back to {VALUES}")
def no_ssl(scene: Scene, values: str) -> None:
    tester = scene.tester
    if not sender.baseline(tester).arrivals[0].peer.hello:
        raise NotTested("The tester's address is not https", "Change url under [tester].")
    tester.conduct.require("harmless", unusual=True)
    attempts = tester.once("SSL 3.0", lambda: offer_ssl3(tester))
    scene.record(text_evidence("hellos", *(f"Offered {listed(v)}" for v in attempts.offered)))
    if not attempts.offered:
        raise NotTested("The product was not seen to meet that server", "Run it again.")
    expect(not attempts.went_on, "the product to break off", "it went on with SSL 3.0")
    old = sorted({v for versions in attempts.offered for v in versions} & set(quoted(values)))
    expect(not old, f"no hello for {values}", f"it offered {listed(old)}")
    scene.note(f"It broke off {len(attempts.offered)} time(s).")


@then(rf"as far as its keys allow, it has suites that begin with {VALUES}")
def suite_families(scene: Scene, values: str) -> None:
    suites, kinds = _suites(scene)
    for prefix in quoted(values):
        if "RSA" in kinds or "ECDHE" in prefix:
            found = any(suite.startswith(prefix) for suite in suites)
            expect(found, f"a suite that begins with {prefix}", listed(suites))


@then(r'none of its suites matches "(?P<pattern>.+)"')
def no_weak_suite(scene: Scene, pattern: str) -> None:
    side = _side(scene)
    suites = {s for version in side.versions() for s in side.support(version, "suites").accepted}
    weak = sorted(suite for suite in suites if re.search(pattern, suite))
    expect(not weak, "no weak suite", f"it has {listed(weak)}")


@then(r"as far as its keys allow, it has each of these TLS 1\.2 suites:")
def fitting_suites(scene: Scene, datatable: Table) -> None:
    suites, kinds = _suites(scene)
    fitting = [suite for suite in cells(datatable) if any(f"_{k}_" in suite for k in kinds)]
    missing = [suite for suite in fitting or cells(datatable) if suite not in suites]
    expect(not missing, f"support for {listed(missing)}", f"it supports {listed(suites)}")


def _groups(scene: Scene) -> tuple[list[str], set[str]]:
    """Those that it supports, and those of which that cannot be told."""
    side = _side(scene)
    found = [side.support(v, "groups") for v in (TLS12, TLS13) if v in side.versions()]
    if not found:
        raise NoOccasion("The product has neither TLS 1.2 nor 1.3", "See the rule on versions.")
    accepted = list(dict.fromkeys(group for support in found for group in support.accepted))
    return accepted, {group for support in found for group in support.hidden}


@then(r"in one version or another it has each of these groups:")
def has_groups(scene: Scene, datatable: Table) -> None:
    accepted, hidden = _groups(scene)
    missing = [group for group in cells(datatable) if group not in accepted]
    absent = [group for group in missing if group not in hidden]
    expect(not absent, f"support for {listed(absent)}", f"it supports {listed(accepted)}")
    if missing:
        raise NotTested(
            f"The server always prefers what its certificate needs, which hides {listed(missing)}",
            "Let it follow the client's order of preference for this run.",
        )


@then(r"it has no finite-field group of fewer than (?P<bits>\d+) bits")
def large_fields(scene: Scene, bits: str) -> None:
    fields = filter(None, (re.fullmatch(r"(?:ffdhe|dh)(\d+)", g) for g in _groups(scene)[0]))
    small = [field[0] for field in fields if int(field[1]) < int(bits)]
    expect(not small, f"{bits} bits or more", f"it has {listed(small)}")


def _receives_over(scene: Scene, family: str) -> None:
    scene.stimulus = receiver.ordinary(scene.tester)
    send_over(scene, family)
    receiver.judge_acknowledged(scene)


def _sends_over(scene: Scene, family: str) -> None:
    if family == "6":
        sends_over_ipv6(scene)
        return
    only = "the tester's server is reachable over IPv4 only"
    scene.stimulus = receiver.ordinary(scene.tester).but(only)
    ask(scene)
    arrives(scene, None)


@then(
    r"the product (?P<verb>receives|sends) over IPv4 and IPv6, or someone has declared that it can"
)
def both_families(scene: Scene, verb: str) -> None:
    attempt: Callable[[Scene, str], None] = _receives_over if verb == "receives" else _sends_over
    receiver.require_baseline(scene.tester) if verb == "receives" else sender.baseline(scene.tester)
    for family in "46":
        try:
            attempt(scene, family)
        except (Violation, NotTested) as miss:
            if isinstance(miss, Violation) and customs(scene).settings.dual_stack:
                raise Violation(f"a message over IPv{family}", miss.observed) from miss
            _leave_to_declaration(scene, family, miss)
    scene.notes[:] = [f"It {verb} over both."]


def _leave_to_declaration(scene: Scene, family: str, miss: Violation | NotTested) -> None:
    why = miss.observed if isinstance(miss, Violation) else miss.reason
    try:
        declared(scene)
    except NotTested:
        raise NotTested(
            f"No message got through over IPv{family}, which a deployment may do without: {why}",
            f"Set the product up for IPv{family}, or answer {scene.rule_id} in [[declarations]].",
        ) from None
