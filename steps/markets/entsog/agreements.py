"""Agreements, and the certificates that go with them."""

import re
from contextlib import suppress
from datetime import UTC, datetime

from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.ebms.header import UserMessage
from as4cert.markets.entsog.profile.cppa.document import CppaDocument
from as4cert.markets.entsog.profile.names import agreement_id, version_of
from as4cert.markets.entsog.target.origin import OTHER_ENVIRONMENT
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.pki.validation import describe
from as4cert.tester import control, receiver, sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.submission import Submission
from as4cert.wss.credential import Chain, chain_pem
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import in_security

from ...security import signature_of
from ...words import given, listed, then, when
from . import agreement_ref, expect_obeyed, parties_of

_TERMS = {"AgreementRef": "agreement", "RefToMessageId": "ref_to_message_id"}


def ordered_message(context: ScenarioContext, submission: Submission) -> Received:
    """That the product declines what it was set up for counts against it; silence does not."""
    if submission.rejection:
        sender.require_still_sending(context)
        raise Violation("the message to be sent", submission.absence)
    context.examine(submission.message)
    return context.subject


@given(r'if an ordinary message is refused, the control is one with "(?P<kind>\w+)" keys')
def control_with_keys(context: ScenarioContext, kind: str) -> None:
    variation = f'it is sent under an agreement with "{kind}" keys'
    if not receiver.baseline(context.tester).accepted:
        context.control = context.tester.ordinary().but(variation)


@then(r"its (?P<name>AgreementRef|RefToMessageId) is the one that the producer chose")
def as_chosen(context: ScenarioContext, name: str) -> None:
    submission, key = context.submission, _TERMS[name]
    if key not in submission.terms:
        raise NotExercised(f"The producer chose no {name}", "")
    found = ordered_message(context, submission).values_at(f"eb:UserMessage//eb:{name}")
    obeyed = found[:1] == [submission.terms[key]]
    expect_obeyed(submission, key, obeyed, listed(found, f"no {name}"))


@when(r"it went under that agreement")
def under_that_agreement(context: ScenarioContext) -> None:
    if agreement_ref(context.subject) != context.submission.terms["agreement"]:
        raise NotExercised("The message names another agreement", "See ENTSOG-2.2.3.1-a.")


@then(r"its signature and any encryption use the certificates of (?P<which>that|some) agreement")
def certificates_of_agreement(context: ScenarioContext, which: str) -> None:
    if which == "some":
        return _signed_as_agreed(context)
    return _secured_as_named(context)


def _signed_as_agreed(context: ScenarioContext) -> None:
    """For a signal, which names no agreement and is not encrypted."""
    agreed = [agreement.product_sign[:1] for agreement in parties_of(context).agreements]
    if not (agreed and all(agreed)):
        raise NotExercised("The product's agreed signing certificates are not known", "")
    signer = signature_of(context.subject)[1].token.chain[:1]
    expect(signer in agreed, "a signature by an agreed certificate", _named(signer))


def _secured_as_named(context: ScenarioContext) -> None:
    own, received = parties_of(context), context.subject
    named = agreement_ref(received) if received.user_message else _agreement_sent(context)
    agreement = next((agreement for agreement in own.agreements if agreement.id == named), None)
    if agreement is None:
        raise NotExercised("The message names no agreement of the target", "See ENTSOG-2.2.3.1-a.")
    if not agreement.product_sign:
        remedy = "Name it as signing_certificate under [entsog]."
        raise NotTested("The product's agreed signing certificate is not known", remedy)
    signer, wanted = signature_of(received)[1].token.chain[:1], agreement.product_sign[:1]
    expect(signer == wanted, f"a signature by {_named(wanted)}", _named(signer))
    wanted = own.keys_of(agreement)["encrypt"].chain[:1]
    given = [submission.partner.encryption_certificate or "" for submission in context.submissions]
    for key in in_security(received.message, "xenc:EncryptedKey"):
        recipient = recipient_of(received.message, key, received.keys).chain[:1]
        if recipient != wanted and any(
            recipient and chain_pem(recipient).decode() in pem for pem in given
        ):
            raise NotExercised("It is encrypted to the certificate that came with the order", "")
        expect(recipient == wanted, f"encryption to {_named(wanted)}", _named(recipient))
    context.note(f"It has those of {agreement.id}.")


def _named(chain: Chain) -> str:
    found = (f"{describe(c)} (serial number {c.serial_number:x})" for c in chain)
    return listed(found, "a certificate that the target does not name")


@then(r'the AgreementRef is "(?P<form>.+)" for its two parties')
def conventional(context: ScenarioContext, form: str) -> None:
    user, found = context.subject.header, agreement_ref(context.subject) or ""
    first, second = sorted((user.sender.id, user.receiver.id))
    wanted = form.replace("<A>", first).replace("<B>", second)
    fits = re.fullmatch(re.escape(wanted).replace("<version>", "0*[1-9][0-9]*"), found)
    expect(fits, wanted, found)


@then(r"the product refuses it, with another error than for an unknown agreement")
def not_merely_unknown(context: ScenarioContext) -> None:
    control.judge_refused(context)
    variation = 'its AgreementRef is "https://example.com/as4/unknown"'
    stimulus = context.tester.ordinary().but(variation)
    unknown = control.send_recorded(context, stimulus, prefix="control ")
    codes = [{e.error_code for e in x.received.errors} for x in (context.exchange, unknown)]
    if codes[0] == codes[1]:
        remedy = "Set up that agreement in the product."
        raise NotTested("The refusal is the same as for an agreement that is not known", remedy)


@then(r"that agreement is known to exist")
def exists_elsewhere(context: ScenarioContext) -> None:
    """Any product refuses an agreement that nobody has."""
    market, named = parties_of(context).market, _agreement_sent(context)
    version = (version_of(market.agreement) or 1) + OTHER_ENVIRONMENT
    if named == agreement_id(market.product_id, market.tester_id, version):
        with suppress(NotTested, NotApplicable):
            if any(cpa.identifier == named for cpa in _cpas(context)):
                return
        raise NotTested(
            "It refuses the agreement that `as4cert init` made up, like any that it does not know",
            "Name the AgreementRef of a real one as other_environment under [entsog].",
        )


def _agreement_sent(context: ScenarioContext) -> str | None:
    sent = context.exchange.outgoing.draft.units[0]
    return sent.agreement.value if isinstance(sent, UserMessage) and sent.agreement else None


def _cpas(context: ScenarioContext) -> list[CppaDocument]:
    market, named = parties_of(context).market, CppaDocuments(context.tester)
    between = [
        cpa
        for cpa in named.documents("CPA")
        if set(cpa.party_ids) == {market.product_id, market.tester_id} and cpa.identifier
    ]
    if not between:
        raise NotApplicable("The target names no CPA between the product and the tester.")
    return named.own(between)


def _covers_first_agreement(context: ScenarioContext, cpa: CppaDocument) -> bool:
    own, now = parties_of(context), datetime.now(UTC)
    first = own.agreement("first")
    testers = (key.chain for key in own.keys_of(first).values())
    leaves = [c[0] for c in (*testers, first.product_encrypt, first.product_sign) if c]
    current = (cpa.date("ActivationDate") or now) <= now <= (cpa.date("ExpirationDate") or now)
    return current and all(leaf.public_bytes(Encoding.DER) in cpa.certificates for leaf in leaves)


def _identifiers(context: ScenarioContext) -> list[str]:
    """Of the CPAs that are in force and have the certificates of ordinary messages."""
    elsewhere = parties_of(context).settings.other_environment
    cpas = (cpa for cpa in _cpas(context) if cpa.identifier != elsewhere)
    found = [cpa.identifier for cpa in cpas if _covers_first_agreement(context, cpa)]
    if not found:
        remedy = "Name the CPA of the target's agreement as cpa under [entsog]."
        raise NotTested("No CPA that is in force has the certificates of the target", remedy)
    return found


@given(r"the message names the CPA that has the tester's certificates")
def names_cpa(context: ScenarioContext) -> None:
    if parties_of(context).market.agreement not in (identifiers := _identifiers(context)):
        context.stimulus = context.stimulus.but(f'its AgreementRef is "{identifiers[0]}"')
    context.note(f"The CPA is {listed(identifiers)}.")


@then(
    r"its AgreementRef is the identifier of"
    r" (?P<what>the successor agreement|a CPA between the two parties)"
)
def names_agreement(context: ScenarioContext, what: str) -> None:
    found = agreement_ref(context.subject)
    if "CPA" in what:
        wanted, allowed = _identifiers(context), [cpa.identifier for cpa in _cpas(context)]
        if found is None:
            raise NotExercised("The message has no AgreementRef", "See the rule that demands one.")
    else:
        wanted = allowed = [parties_of(context).agreement("successor").id]
    expect(found in allowed, listed(wanted), found or "no AgreementRef")
