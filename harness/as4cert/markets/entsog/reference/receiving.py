"""The checks for an inbound user message."""

import base64
import re

from as4cert.ebms.codes import Code
from as4cert.ebms.header import DEFAULT_ACTION, TEST_ACTION, TEST_SERVICE, new_id
from as4cert.errors import As4certError
from as4cert.markets.entsog.profile import names, updates
from as4cert.markets.entsog.reference.context import EntsogContext, HeldAgreement, context_of
from as4cert.reference.msh import checks, stages
from as4cert.reference.msh.checks import Check, header, on_signature, only, require
from as4cert.reference.msh.subjects import Inbound
from as4cert.wss import algorithms as alg
from as4cert.wss.decrypt import decrypt
from as4cert.wss.verify import Verification

_MISMATCH, _UNKNOWN = Code.PROCESSING_MODE_MISMATCH, Code.VALUE_NOT_RECOGNIZED
# XML 1.0, 4.3.3
_ENCODING_NAME = re.compile(r"[A-Za-z][A-Za-z0-9._-]*")


def inbound_checks(edition: str) -> dict[str, Check]:
    return {
        **stages.FORM,
        "agreement": _agreement_known,
        "service": _service_known,
        "action": lambda i: stages.action_fits(i, actions_of(context_of(i.context))),
        "From role": _role_fits("sender"),
        "To role": _role_fits("receiver"),
        "party types": only("eb:PartyId/@type", names.PARTY_TYPE, code=_MISMATCH),
        "partner": _from_partner,
        "addressee": checks.addressee,
        "channel": checks.channel,
        "parts present": checks.parts_present,
        "part properties": _parts_described,
        "signed": checks.signed,
        "encrypted": checks.encrypted,
        "digest": only(checks.DIGEST, alg.SHA256),
        "content encryption": only(checks.CONTENT, alg.AES128_GCM),
        **_algorithms(edition),
        "decryption": _decryption,
        **stages.SIGNATURE,
        "agreed signer": _agreed_signer,
        "decompression": checks.decompression,
        "delivery": checks.deliver(),
        "certificate update": _answer_update,
    }


def _algorithms(edition: str) -> dict[str, Check]:
    if edition == "3.6":
        return {
            "signature algorithm": only(checks.SIGNATURE, alg.RSA_SHA256),
            "key wrap": only(checks.KEY_WRAP, alg.RSA_OAEP, alg.RSA_OAEP_MGF1P),
        }
    return {
        "signature algorithm": only(checks.SIGNATURE, alg.ED25519, alg.ECDSA_SHA256),
        "key wrap": only(checks.KEY_WRAP, alg.KW_AES128),
        "key agreement": only(checks.AGREEMENT, alg.X25519, alg.ECDH_ES),
        "key derivation": only(checks.DERIVATION, alg.HKDF),
    }


def actions_of(context: EntsogContext) -> dict[str, tuple[str, ...]]:
    """By the services for which there is a P-Mode."""
    return {
        context.market.terms.service: (DEFAULT_ACTION,),
        names.DEFAULT_SERVICE: (DEFAULT_ACTION,),
        TEST_SERVICE: (TEST_ACTION,),
        names.CERTIFICATE_UPDATE: (names.UPDATE, names.CONFIRM, names.REJECT),
    }


def terms_of(inbound: Inbound) -> HeldAgreement:
    """Whether the agreement is known is one check's business. The others make do with the first."""
    context = context_of(inbound.context)
    return context.terms_of(inbound.message) or context.agreements[0]


def _agreement_known(inbound: Inbound) -> None:
    if named := header(inbound).agreement:
        known = context_of(inbound.context).terms_of(inbound.message)
        require(known, _UNKNOWN, f"there is no agreement {named.value} here")


def _service_known(inbound: Inbound) -> None:
    context, service = context_of(inbound.context), header(inbound).service
    typed = service.value != context.market.terms.service or service.type == names.EDIGAS_SERVICE
    require(typed and service.value in actions_of(context), _UNKNOWN, f"there is no {service}")


def _role_fits(side: str) -> Check:
    def check(inbound: Inbound) -> None:
        user, market = header(inbound), context_of(inbound.context).market
        if user.service.value in actions_of(context_of(inbound.context)):
            parties = market.party(market.tester_id), market.party(market.product_id)
            wanted = getattr(market.user_message(user.service, user.action, *parties), side).role
            require(getattr(user, side).role == wanted, _MISMATCH, f"the {side}'s role is {wanted}")

    return check


def _from_partner(inbound: Inbound) -> None:
    sender = header(inbound).sender.id
    require(inbound.context.partner(sender), _MISMATCH, f"there is no P-Mode with {sender}")


def _parts_described(inbound: Inbound) -> None:
    for properties in (part.properties for part in header(inbound).parts):
        typed = "MimeType" in properties or "CompressionType" not in properties
        require(typed, Code.VALUE_INCONSISTENT, "a compressed part has no MimeType")
        named = _ENCODING_NAME.fullmatch(properties.get("CharacterSet", "UTF-8"))
        require(named, Code.VALUE_INCONSISTENT, "the CharacterSet is no name of an encoding")


def _decryption(inbound: Inbound) -> None:
    inbound.clear = decrypt(inbound.message, [terms_of(inbound).decrypter]).message


@on_signature
def _agreed_signer(inbound: Inbound, result: Verification) -> None:
    terms = terms_of(inbound)
    agreed = result.token.chain[:1] == terms.partner_sign[:1]
    require(agreed, Code.FAILED_AUTHENTICATION, f"the signer is not that of {terms.id}")


def _answer_update(inbound: Inbound) -> None:
    """Only an operator sets up agreements, so just one that is in place can be confirmed."""
    user, context = header(inbound), context_of(inbound.context)
    partner = context.partner(user.sender.id)
    if user.action != names.UPDATE or not (inbound.is_new and inbound.payloads and partner):
        return
    request_id, proposed = updates.read_request(inbound.payloads[0].content.read(1 << 20))
    known = any(terms.id == proposed for terms in context.agreements)
    refusal = None if known else "That agreement is not set up."
    answer = updates.answer(new_id(), request_id, refusal)
    content = base64.b64encode(answer.content.read()).decode()
    order = {
        "partner": partner,
        "service": names.CERTIFICATE_UPDATE,
        "action": names.CONFIRM if known else names.REJECT,
        "agreement": terms_of(inbound).id,
        "payloads": [{"content": content, "mime_type": answer.mime_type}],
    }
    try:
        context.submit(order, "confirmation")
    except As4certError as error:
        context.log(f"could not answer the update {request_id}: {error}")
