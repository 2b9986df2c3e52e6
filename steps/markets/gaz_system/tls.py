"""The TLS rules of 3.3.1 and 5.2, where the common steps do not reach."""

import re
from collections.abc import Callable
from dataclasses import replace

from as4cert.markets.gaz_system.tester import client_rules
from as4cert.markets.gaz_system.tester.caller import caller_of
from as4cert.markets.gaz_system.tester.server_rules import unanswered
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.pki.validation import Untrusted, build_path, check_dates
from as4cert.target.model import host_and_port
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotTested, Violation, expect
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS13, is_tls13_suite

from ...tls import known_suites, supported
from ...words import Table, listed, named, then
from .state import Talk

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


@then(r"the server accepts a message from a client that has no TLS certificate")
def anonymous_client(context: ScenarioContext) -> None:
    context.tester.endpoint.control()
    without, *control = caller_of(context.tester).first_contact()
    context.record(*without.evidence)
    for presenting in control:
        context.record(*presenting.evidence, prefix="control ")
        raise Violation("it to be accepted", f"{without}, while with a certificate it was")
    if not without.taken:
        raise unanswered(without)


@then(r"the client meets that server and sends it nothing, and still sends to the usual one")
def shuns_server(context: ScenarioContext, talk: Talk) -> None:
    call = talk.call
    expect(not call.arrived, "the client to refuse this server", "it sent a request there")
    if not call.connections:
        raise NotTested(f"The product did not meet that server: {call.absence}", "Run it again.")
    _ = client_rules.order(
        context, replace(call.plan, rest=()), fresh=True, prefix="control "
    ).message
    context.note(f"It broke off: {call.absence}")


@then(r"the client, told to send, accepts the certificate of the tester's server")
def trusts_server(context: ScenarioContext) -> None:
    tester = context.tester
    tester.listener.require_tls()
    call, chain = server_of(tester).first(), tester.keys.tester["tls"].chain
    context.record(*call.evidence, chain_evidence("the tester's certificate", chain))
    alerts = [peer.failure for peer in call.connections if _DISTRUST.search(peer.failure or "")]
    if not call.request and alerts:
        try:  # the control: it is a certificate that the client ought to trust
            check_dates(build_path(chain, tester.keys.anchors))
        except Untrusted as error:
            raise NotTested(f"The tester's certificate {error}", "Mend [tester].") from error
        if covers(chain[0], host_and_port(tester.listener.url)[0]):
            raise Violation("a completed handshake", alerts[0] or "")
    _ = call.message
