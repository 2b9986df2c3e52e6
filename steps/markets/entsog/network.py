"""The product's TLS suites and groups, its old protocols, and the two IP versions."""

from contextlib import suppress

import pytest
from cryptography import x509

from as4cert.markets.entsog.tester.legacy import Attempts, offer_ssl3
from as4cert.pki.validation import Untrusted, attributes, check_dates, describe, extension
from as4cert.tester import control, receiver, sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence, text_evidence
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS12

from ...configuration import declared
from ...receiving import send_over
from ...sending import arrives, ask, ask_over_ipv6, calls
from ...tls import side_of, supported
from ...words import VALUES, given, listed, quoted, then, when
from . import parties_of


@then(r"it presents a current certificate that names its host")
def server_certificate(context: ScenarioContext) -> None:
    endpoint = context.tester.endpoint
    chain, host = endpoint.server_chain(), endpoint.address[0]
    expect(chain, "a server certificate", "it sends none")
    context.record(chain_evidence("TLS certificate", chain))
    try:
        check_dates(chain[:1])
    except Untrusted as error:
        raise Violation("a current certificate", str(error)) from error
    # Edition 3.6 leaves alternative names optional, and another rule advises them.
    by_cn = extension(chain[0], x509.SubjectAlternativeName) is None and any(
        name.lower() in (host.lower(), f"*.{host.lower().partition('.')[2]}")
        for name in attributes(chain[0], "CN")
    )
    is_named = covers(chain[0], host) or by_cn
    expect(is_named, f"a certificate for {host}", f"{describe(chain[0])} is not")


@given(r"the product trusts any server certificate of the test CA")
def trusts_test_ca(context: ScenarioContext) -> None:
    tester = context.tester
    if tester.keys.authority is None:
        raise NotExercised("This needs certificates that are issued to order", "Run it in a lab.")
    fresh = "the tester's server presents a certificate that is newly issued"
    if not sender.submit_recorded(context, tester.ordinary().but(fresh), prefix="control ").arrived:
        raise NotExercised("The product trusts only the server certificate that it was given", "")


def _ssl_attempts(context: ScenarioContext) -> Attempts:
    return context.tester.once("SSL 3.0", lambda: offer_ssl3(context.tester))


@when(r"the product is asked to send to a server that has nothing but SSL 3\.0")
def offer_ssl(context: ScenarioContext) -> None:
    context.tester.listener.require_tls()
    sender.baseline(context.tester)
    context.tester.consent.require("harmless", unusual=True)
    offered = _ssl_attempts(context).offered
    context.record(text_evidence("hellos", *(f"Offered {listed(v)}" for v in offered)))
    if not offered:
        raise NotTested("The product was not seen to meet that server", "Run it again.")


@then(rf"it neither goes on with that handshake nor falls back to {VALUES}")
def no_ssl(context: ScenarioContext, values: str) -> None:
    attempts = _ssl_attempts(context)
    expect(not attempts.went_on, "the product to break off", "it went on with SSL 3.0")
    old = sorted({v for versions in attempts.offered for v in versions} & set(quoted(values)))
    expect(not old, f"no hello for {values}", f"it offered {listed(old)}")
    context.note(f"It broke off {len(attempts.offered)} time(s).")


@then(rf"as far as its keys allow, it has suites that begin with {VALUES}")
def suite_families(context: ScenarioContext, values: str) -> None:
    suites, kinds = supported(context, "suites", TLS12).accepted, side_of(context).key_kinds()
    for prefix in quoted(values):
        if "RSA" in kinds or "ECDHE" in prefix:
            found = any(suite.startswith(prefix) for suite in suites)
            expect(found, f"a suite that begins with {prefix}", listed(suites))


def _to_product(context: ScenarioContext, family: str) -> None:
    send_over(context, family)
    control.judge_accepted(context)


def _from_product(context: ScenarioContext, family: str) -> None:
    if family == "6":
        ask_over_ipv6(context)
        calls(context)
        return
    context.stimulus = context.stimulus.but("the tester's server is reachable over IPv4 only")
    ask(context)
    arrives(context, None)


@pytest.fixture
def ip_failures() -> dict[str, Violation | NotTested]:
    """By IP version, why no message got through."""
    return {}


@when(r"the (?P<who>tester|product) sends it over IPv4, and then over IPv6")
def over_both(
    context: ScenarioContext, ip_failures: dict[str, Violation | NotTested], who: str
) -> None:
    stimulus = context.stimulus
    (receiver.require_baseline if who == "tester" else sender.baseline)(context.tester)
    for family in "46":
        context.stimulus = stimulus
        try:
            (_to_product if who == "tester" else _from_product)(context, family)
        except (Violation, NotTested) as failure:
            ip_failures[family] = failure
            return


@then(r"it gets through over both, or someone has declared that the product can use both")
def both_families(context: ScenarioContext, ip_failures: dict[str, Violation | NotTested]) -> None:
    for family, failure in ip_failures.items():
        why = failure.observed if isinstance(failure, Violation) else failure.reason
        if isinstance(failure, Violation) and parties_of(context).settings.dual_stack:
            raise Violation(f"a message over IPv{family}", why) from failure
        with suppress(NotTested):
            declared(context)
        raise NotTested(
            f"No message got through over IPv{family}, which a deployment may do without: {why}",
            f"Set the product up for IPv{family}, or answer {context.rule_id} in [[declarations]].",
        )
    context.notes[:] = ["It got through over both."]
