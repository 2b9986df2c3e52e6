"""The variations that choose an agreement, or use certificates that are not its own."""

from dataclasses import replace
from typing import get_args

from as4cert.ebms.header import Typed
from as4cert.markets.entsog.profile.entsog import secure
from as4cert.markets.entsog.target.agreements import AgreementKeys
from as4cert.markets.entsog.target.settings import Use
from as4cert.markets.entsog.tester.parties import EntsogParties
from as4cert.pki.faults import GOOD
from as4cert.pki.validation import key_kind
from as4cert.profiles.eic import eic
from as4cert.profiles.variations import variation
from as4cert.tester.answers import RECEIPT
from as4cert.tester.exchange import Outgoing
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.submission import Submission, partner_of
from as4cert.wss.credential import Credential
from as4cert.wss.tokens import Reference

_USES = ("first", *get_args(Use))
_STRANGER, _OTHER_PARTY = "by a stranger in the tester's name", "by another party of the trusted CA"
_SIGNERS = (_STRANGER, _OTHER_PARTY, "with a certificate of the tester that was not agreed")
_SUCCESSOR = "as the successor agreement demands"
_OTHER_CERTIFICATES = "Give the successor agreement other certificates than the first."
_THIRD_PARTY = eic("21X-AS4CERT-XXX")


def _parties(it: Outgoing | Submission) -> EntsogParties:
    assert isinstance(it.parties, EntsogParties)
    return it.parties


def _send_under(it: Outgoing | Submission, agreement: AgreementKeys) -> None:
    parties = _parties(it)
    it.draft.change(agreement=Typed(agreement.id))
    if isinstance(it, Outgoing):
        secure(it.draft, parties.keys_of(agreement)["sign"], agreement.product_encrypt)
        parties.market.name_certificates(it.draft)
    else:
        it.identity = parties.under(agreement, it.identity)
        it.partner = partner_of(it.identity, it.partner.url)


for _subject in (Outgoing, Submission):
    variation("it is sent under the <use> agreement", _subject, use=_USES)(
        lambda it, use: _send_under(it, _parties(it).agreement(use))
    )
    variation('it is sent under an agreement with "<kind>" keys', _subject)(
        lambda it, kind: _send_under(it, _parties(it).with_keys(kind))
    )


@variation(
    "it is <secured> as the <use> agreement demands",
    Outgoing,
    secured=("signed", "encrypted"),
    use=_USES,
)
def _borrowed(it: Outgoing, secured: str, use: str) -> None:
    """One certificate is of another agreement than the message names."""
    parties, draft = _parties(it), it.draft
    other = parties.agreement(use)
    assert draft.signer
    signer = parties.keys_of(other)["sign"] if secured == "signed" else draft.signer
    recipient = draft.recipient if secured == "signed" else other.product_encrypt
    if (signer.certificate, recipient[0]) == (draft.signer.certificate, draft.recipient[0]):
        raise NotExercised(f"Both agreements have a message {secured} alike", _OTHER_CERTIFICATES)
    secure(draft, signer, recipient)
    parties.market.name_certificates(draft)


def _not_agreed(it: Outgoing | Submission, how: str) -> Credential:
    """Its control is the agreed certificate, since a product need take no other."""
    parties = _parties(it)
    if how == _STRANGER:
        return parties.forged("sign", key_kind(parties.own.keys["sign"].certificate))
    return parties.issue(
        "sign", _THIRD_PARTY if how == _OTHER_PARTY else parties.own.party.value, GOOD
    )


@variation("it is signed <how>", Outgoing, how=_SIGNERS)
def _other_signer(it: Outgoing, how: str) -> None:
    secure(it.draft, _not_agreed(it, how), it.draft.recipient)
    _parties(it).market.name_certificates(it.draft)
    # The certificate goes along, since a product could not look it up.
    it.draft.signing = replace(it.draft.signing, reference=Reference("X509v3"))


@variation("its receipt is signed <how>", Submission, how=(*_SIGNERS, _SUCCESSOR))
def _other_receipt_signer(it: Submission, how: str) -> None:
    parties = _parties(it)
    if how != _SUCCESSOR:
        signer = _not_agreed(it, how)
    else:
        signer = parties.keys_of(parties.agreement("successor"))["sign"]
        if signer.certificate == it.identity.keys["sign"].certificate:
            raise NotExercised("The tester signs alike under both agreements", _OTHER_CERTIFICATES)
    it.answer = RECEIPT
    it.answering_as = replace(it.identity, keys={**it.identity.keys, "sign": signer})


@variation("it names the agreement of another environment", Outgoing)
def _other_environment(it: Outgoing) -> None:
    if (agreement := _parties(it).settings.other_environment) is None:
        remedy = "Name its AgreementRef as other_environment under [entsog]."
        raise NotTested("No agreement of another environment is known", remedy)
    it.draft.change(agreement=Typed(agreement))


@variation("it leaves the agreement to the product", Submission)
def _no_agreement(it: Submission) -> None:
    it.draft.change(agreement=None)
    it.partner = replace(it.partner, encryption_certificate=None)


@variation('it is to name certificates by "<form>"', Submission)
def _token_reference(it: Submission, form: str) -> None:
    it.terms["token_reference"] = form


@variation("the tester's server has a certificate of an unknown CA", Submission)
def _forged_server(it: Submission) -> None:
    it.tls = replace(it.tls, credential=_parties(it).forged("tls", "secp256r1"))
