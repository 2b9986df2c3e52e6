"""The TLS rules of 3.3.1 and 5.2, where the common steps do not reach."""

import re
from collections.abc import Callable

from as4cert.markets.gaz_system.tester.exchange import two_way
from as4cert.markets.gaz_system.tester.initiator import initiator_of
from as4cert.markets.gaz_system.tester.server_rules import unanswered
from as4cert.pki.validation import Untrusted, build_path, check_dates
from as4cert.target.model import host_and_port
from as4cert.tester import sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotTested, Violation, expect
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS13, is_tls13_suite

from ...tls import known_suites, supported
from ...words import Table, listed, named, then, when

_DISTRUST = re.compile(r"alert (unknown_ca|bad_certificate|certificate_unknown)\b")


def _has_other_group(context: ScenarioContext, starts: list[str]) -> bool:
    groups = supported(context, "groups", TLS13).accepted
    return any(not group.startswith(tuple(starts)) for group in groups)


_DEMANDS: dict[str, Callable[[ScenarioContext, str, list[str]], bool]] = {
    "its name has none of": lambda _, suite, parts: not any(part in suite for part in parts),
    "it is of TLS 1.3, or its name has": lambda _, suite, parts: (
        is_tls13_suite(suite) or any(part in suite for part in parts)
    ),
    "it needs no group that begins with": lambda context, suite, starts: (
        not is_tls13_suite(suite) or _has_other_group(context, starts)
    ),
}


@then(r"it offers a suite that meets all of these:")
def offers_suite(context: ScenarioContext, datatable: Table) -> None:
    suites = known_suites(context)
    for demand, values, otherwise in datatable[1:]:
        meets, may_skip = named(_DEMANDS, demand), named({"fail": False, "skip": True}, otherwise)
        fit = [suite for suite in suites if meets(context, suite, values.split())]
        expect(fit or may_skip, f"a suite for which {demand} {values}", f"it has {listed(suites)}")
        suites = fit or suites
    context.note(f"{len(suites)} of its suites meet these demands.")


@then(r"each certificate is within its dates, and leads to a trust anchor of the target")
def certificate_valid(context: ScenarioContext) -> None:
    for chain in context.certificates.values():
        try:
            check_dates(chain[:1])
        except Untrusted as error:
            raise Violation("a certificate that is valid today", str(error)) from error
        try:
            build_path(chain, context.tester.keys.anchors)
        except Untrusted as error:  # any certificate will do that was handed to the client
            remedy = "Add the certificate that the operator hands out, or its CA, under [trust]."
            raise NotTested(f"The server's certificate {error}", remedy) from error


@when(r"the tester sends its first message, without a TLS certificate")
def first_contact(context: ScenarioContext) -> None:
    context.tester.endpoint.control()
    context.exchanges += initiator_of(context.tester).first_contact()
    context.record(*context.exchanges[0].evidence)


@then(r"the server takes that message, and demands no certificate")
def anonymous_client(context: ScenarioContext) -> None:
    without, *control = map(two_way, context.exchanges)
    for presenting in control:
        context.record(*presenting.evidence, prefix="control ")
        raise Violation("it to be accepted", f"{without}, while with a certificate it was")
    if not without.request.accepted:
        raise unanswered(context, without)


@when(r"the product is asked to send its first message")
def first_message(context: ScenarioContext) -> None:
    context.tester.listener.require_tls()
    context.submissions.append(sender.first_submission(context.tester))


@then(r"the client accepts the certificate of the tester's server")
def trusts_server(context: ScenarioContext) -> None:
    tester, call = context.tester, context.submission
    chain = tester.keys.tester["tls"].chain
    context.record(*call.evidence, chain_evidence("the tester's certificate", chain))
    alerts = [peer.failure for peer in call.connections if _DISTRUST.search(peer.failure or "")]
    if not call.arrivals and alerts:
        try:  # the control: it is a certificate that the client ought to trust
            check_dates(build_path(chain, tester.keys.anchors))
        except Untrusted as error:
            raise NotTested(f"The tester's certificate {error}", "Mend [tester].") from error
        if covers(chain[0], host_and_port(tester.listener.url)[0]):
            raise Violation("a completed handshake", alerts[0] or "")
    _ = call.message
