"""TLS and certificates, where CSIRE needs more than the common steps."""

from functools import partial

from as4cert.markets.csire.target.settings import Deployment
from as4cert.markets.csire.tester import environments, polling
from as4cert.pki.revocation import Revocation, Revoked, StatusUnknown, crl_urls, ocsp_urls
from as4cert.pki.storage import load_certificates
from as4cert.pki.validation import Untrusted, build_path, describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import tls_evidence
from as4cert.tester.outcomes import NotTested, Violation, expect

from ...certificates import leaves
from ...sending import submit
from ...words import then, when
from .estimate import takes


@when(r"the participant next calls by itself")
@takes(17)
def next_call(context: ScenarioContext) -> None:
    first = polling.first_connection(context.tester)
    context.record(tls_evidence(first.tls, first.hello))
    submit(context, context.stimulus)


@then(
    r"each certificate names a CRL distribution point or an OCSP responder, which gives its status"
)
def status_available(context: ScenarioContext) -> None:
    for use, leaf in leaves(context):
        named = crl_urls(leaf) + ocsp_urls(leaf)
        expect(named, f"a revocation address in the {use} certificate", "it names none")
    for use, chain in context.certificates.items():
        context.tester.once(("status address", chain), partial(_ask_status, context, use))


def _ask_status(context: ScenarioContext, use: str) -> None:
    tester, chain, answers = context.tester, context.certificates[use], []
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
        return  # that is a status too, and another rule's finding
    except StatusUnknown as error:
        if not all(answers):  # our own firewall or settings may be the cause
            remedy = "Set fetch_revocation = true under [trust], and let this machine reach it."
            reason = f"A status address of the {use} certificate was not read"
            raise NotTested(reason, remedy) from error
        raise Violation(f"a current status of the {use} certificate", str(error)) from error


@then(r"every certificate of production leads to a CA of the target's trust list")
def publicly_trusted(context: ScenarioContext) -> None:
    tester = context.tester
    files = environments.described(tester, Deployment, "trust_list")
    anchors = tuple(certificate for path in files for certificate in load_certificates(path))
    sites = [site for site in environments.sites(tester) if site.kind == "production"]
    chains = [chain for site in sites for chain in site.chains]
    if not chains:
        raise NotTested("No certificate of production is known", "List them under environments.")
    context.record(environments.sites_evidence(sites))
    for chain in chains:
        try:
            build_path(chain, anchors)
        except Untrusted as error:
            if len(chain) == 1 and chain[0].issuer != chain[0].subject:
                remedy = "Add the issuing CAs to the certificate's file."
                reason = f"The chain of {describe(chain[0])} is incomplete"
                raise NotTested(reason, remedy) from error
            raise Violation("a CA of the trust list", str(error)) from error
    context.note(f"{len(chains)} certificate(s) lead to the list.")
