"""The TLS rules of 3.3.1 and 5.2, where the common steps do not reach."""

import re
from collections.abc import Sequence
from dataclasses import replace

from as4cert.markets.gaz_system.tester import client_rules
from as4cert.markets.gaz_system.tester.caller import caller_of
from as4cert.markets.gaz_system.tester.server_rules import unanswered
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.pki.validation import Untrusted, build_path, check_dates
from as4cert.target.model import host_and_port
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS11, TLS13, is_tls13_suite

from ...certificates import leaves
from ...tls import known_suites, side_of, supported
from ...words import VALUES, Table, cells, listed, quoted, then, when
from .state import Talk

_DISTRUST = re.compile(r"alert (unknown_ca|bad_certificate|certificate_unknown)\b")
_SUITES = r"(?P<many>each|at least one) of (?:its suites|those)"


def _suites(context: ScenarioContext, talk: Talk) -> list[str]:
    return talk.suites or known_suites(context)


def _lacking(suites: list[str], parts: Sequence[str]) -> list[str]:
    return [suite for suite in suites if not any(part in suite for part in parts)]


def _ephemeral(suites: list[str], parts: Sequence[str]) -> list[str]:
    return [s for s in suites if is_tls13_suite(s) or any(part in s for part in parts)]


def _judge_suites(
    context: ScenarioContext, talk: Talk, many: str, fit: list[str], demand: str
) -> None:
    suites = _suites(context, talk)
    unfit = [suite for suite in suites if suite not in fit]
    which = "the suites that count" if talk.suites and many != "each" else "its suites"
    holds = not unfit if many == "each" else bool(fit)
    expect(holds, f"{many} of {which} to {demand}", f"it has {listed(unfit)}")
    context.note(f"Of {len(suites)} suites, {len(fit)} {demand}.")
    talk.suites = fit


@when(r"only its suites count, if there are any, that have none of these in their name:")
def keep_lacking(context: ScenarioContext, talk: Talk, datatable: Table) -> None:
    talk.suites = _lacking(_suites(context, talk), cells(datatable)) or talk.suites


@when(rf"only those count, if there are any, that are of TLS 1\.3 or have {VALUES} in their name")
def keep_ephemeral(context: ScenarioContext, talk: Talk, values: str) -> None:
    talk.suites = _ephemeral(_suites(context, talk), quoted(values)) or talk.suites


@then(r"at least one of (?:its suites|those) has none of these in its name:")
def suites_lack(context: ScenarioContext, talk: Talk, datatable: Table) -> None:
    fit = _lacking(_suites(context, talk), cells(datatable))
    _judge_suites(context, talk, "at least one", fit, f"have none of {listed(cells(datatable))}")


@then(rf"{_SUITES} is one of TLS 1\.3, or has {VALUES} in its name")
def suites_have(context: ScenarioContext, talk: Talk, many: str, values: str) -> None:
    fit = _ephemeral(_suites(context, talk), quoted(values))
    _judge_suites(context, talk, many, fit, "have an ephemeral key exchange")


@then(r'at least one of those needs no group whose name begins with "(?P<start>\w+)"')
def suites_without_group(context: ScenarioContext, talk: Talk, start: str) -> None:
    groups = supported(context, "groups", TLS13).accepted
    has_other = any(not group.startswith(start) for group in groups)
    fit = [suite for suite in _suites(context, talk) if has_other or not is_tls13_suite(suite)]
    _judge_suites(context, talk, "at least one", fit, f"need no {start} group")


@then(r"a use of TLS 1\.1 is noted")
def note_old_version(context: ScenarioContext) -> None:
    if TLS11 in side_of(context).versions():
        context.note("TLS 1.1 is allowed here, though the ENTSOG profile advises against it.")


@then(r"each is within its dates, and leads to a trust anchor of the target")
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


@then(rf"each is signed with {VALUES}")
def certificate_digest(context: ScenarioContext, values: str) -> None:
    for _, leaf in leaves(context):
        digest = leaf.signature_hash_algorithm
        if digest is None:
            raise NotExercised("The certificate's signature names no hash", "")
        expect(digest.name in quoted(values), f"a signature with {values}", digest.name)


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
