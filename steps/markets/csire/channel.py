"""TLS and certificates, where CSIRE needs more than the common steps."""

from dataclasses import replace

from as4cert.pki.revocation import Revocation, Revoked, StatusUnknown, crl_urls, ocsp_urls
from as4cert.pki.storage import load_certificates, load_chain
from as4cert.pki.validation import Untrusted, build_path, describe
from as4cert.target.markets.csire.settings import Deployment
from as4cert.target.model import host_and_port
from as4cert.tester import environments
from as4cert.tester.evidence import chain_evidence, connection_evidence, tls_evidence
from as4cert.tester.markets.csire import polling
from as4cert.tester.markets.csire.papers import settings
from as4cert.tester.markets.csire.standin import hub_of
from as4cert.tester.outcomes import NoOccasion, NotApplicable, NotTested, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.transport.names import covers

from ...certificates import leaves
from ...words import quoted, then, when
from .state import State


@when(r"the participant next connects to a server (?P<what>.+)")
def meets(scene: Scene, state: State, what: str) -> None:
    tester = scene.tester
    first = polling.first_connection(tester)
    scene.record(tls_evidence(first.tls, first.hello))
    usual = hub_of(tester).usual_tls
    if what.startswith("that speaks only "):
        tls = replace(usual, versions=tuple(quoted(what)))
    elif what.endswith("belongs to another environment"):
        tls = replace(usual, credential=(other := environments.other_environment(tester)))
        if covers(other.certificate, host_and_port(tester.listener.url)[0]):
            raise NoOccasion("That certificate also names the tester's host, as 6.4 allows", "")
    else:
        tls = polling.with_certificate(tester, what.removeprefix("whose certificate "))
    state.meeting = polling.meet(tester, what, tls)
    scene.record(*connection_evidence(state.meeting.connections))


@then(r"the participant breaks off without a request")
def breaks_off(scene: Scene, state: State) -> None:
    tester, meeting = scene.tester, state.meeting
    expect(not meeting.visits, "that it refuses this server", "it sent a request")
    tls, usual = meeting.connections[0].settings, hub_of(tester).usual_tls
    assert tls
    if tls.credential is not usual.credential and tester.keys.authority:
        usual = tester.once("good server", lambda: polling.with_certificate(tester))
        control = polling.meet(tester, "control", usual)
        if not control.visits:
            remedy = "Make it trust the test CA, and not one certificate."
            raise NotTested("It also refuses a server with a new and good certificate", remedy)
        scene.record(*control.visits[0].evidence, prefix="control ")
    scene.note(f"It broke off: {meeting.connections[0].failure or 'after the handshake'}")


@then(r"each call came with the client certificate that the target names as registered")
def registered_certificate(scene: Scene, state: State) -> None:
    path = settings(scene.tester).client_certificate
    if path is None:
        remedy = "Set client_certificate under [csire]."
        raise NotTested("The participant's registered certificate is not known", remedy)
    wanted = load_chain(path)[0]
    scene.tester.listener.require_tls()
    for visit in state.visits:
        chain = visit.peer.tls.peer_chain if visit.peer.tls else ()
        found = f"{describe(chain[0])}, serial {chain[0].serial_number:x}" if chain else "none"
        expected = f"{describe(wanted)}, serial {wanted.serial_number:x}"
        expect(chain[:1] == (wanted,), expected, f"{visit.operation} came with {found}")


@when(r"the tester takes the signing certificate from them(?P<both>, and the encryption one)?")
def message_certificates(scene: Scene, both: str | None) -> None:
    for result in filter(None, (received.verification for received in scene.messages)):
        if not result.token.chain:
            raise NoOccasion("The signature carries no certificate", "See the rule on tokens.")
        scene.certificates["signing"] = result.token.chain
    if both and scene.tester.keys.product_encryption:
        scene.certificates["encryption"] = scene.tester.keys.product_encryption
    if not scene.certificates:
        raise NotApplicable("The product uses no certificate at the message layer.")
    scene.record(
        *(chain_evidence(f"{use} certificate", c) for use, c in scene.certificates.items())
    )


@then(r"each names a CRL distribution point or an OCSP responder, which gives its status")
def status_available(scene: Scene) -> None:
    for use, leaf in leaves(scene):
        named = crl_urls(leaf) + ocsp_urls(leaf)
        expect(named, f"a revocation address in the {use} certificate", "it names none")
    for use in scene.certificates:
        _ask_status(scene, use)


def _ask_status(scene: Scene, use: str) -> None:
    tester, chain, answers = scene.tester, scene.certificates[use], []
    try:
        path = build_path(chain, tester.keys.anchors)
    except Untrusted as error:
        raise NotTested(f"The {use} certificate {error}", "Name its CA under [trust].") from error

    def fetch(url: str, request: bytes | None) -> bytes | None:
        answers.append(answer := tester.revocation.fetch(url, request))
        return answer

    try:
        Revocation((), fetch).check(path[:2])
    except Revoked:
        scene.note(f"The {use} certificate is revoked.")
    except StatusUnknown as error:
        if not all(answers):  # our own firewall or settings may be the cause
            remedy = "Set fetch_revocation = true under [trust], and let this machine reach it."
            raise NotTested(
                f"A status address of the {use} certificate was not read", remedy
            ) from error
        raise Violation(f"a current status of the {use} certificate", str(error)) from error


@then(r"every certificate of production leads to a CA of the target's trust list")
def publicly_trusted(scene: Scene) -> None:
    tester = scene.tester
    files = environments.described(tester, Deployment, "trust_list")
    anchors = tuple(certificate for path in files for certificate in load_certificates(path))
    sites = [site for site in environments.sites(tester) if site.kind == "production"]
    chains = [chain for site in sites for chain in site.chains]
    if not chains:
        raise NotTested("No certificate of production is known", "List them under environments.")
    scene.record(environments.sites_evidence(sites))
    for chain in chains:
        try:
            build_path(chain, anchors)
        except Untrusted as error:
            if len(chain) == 1 and chain[0].issuer != chain[0].subject:
                remedy = "Add the issuing CAs to the certificate's file."
                raise NotTested(
                    f"The chain of {describe(chain[0])} is incomplete", remedy
                ) from error
            raise Violation("a CA of the trust list", str(error)) from error
    scene.note(f"{len(chains)} certificate(s) lead to the list.")
