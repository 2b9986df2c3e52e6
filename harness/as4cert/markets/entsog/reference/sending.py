"""The checks for a message that the producer submits, and for the receipt that it gets."""

from collections.abc import Callable
from dataclasses import replace

from as4cert.ebms.codes import Code
from as4cert.ebms.header import Typed
from as4cert.errors import As4certError
from as4cert.markets.entsog.profile.entsog import secure
from as4cert.markets.entsog.reference.context import context_of
from as4cert.markets.entsog.reference.receiving import actions_of
from as4cert.reference.msh.checks import on_signature, require
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.wss.tokens import Reference
from as4cert.wss.verify import Verification


def _chosen(order: SubmittedMessage, option: str) -> str | None:
    value = order.request.get(option)
    return None if value is None else str(value)


def _has_p_mode(order: SubmittedMessage) -> None:
    user = order.draft.user_message
    known = actions_of(context_of(order.context)).get(user.service.value, ())
    if user.action not in known or not order.context.partner(user.receiver.id):
        raise As4certError("there is no P-Mode for this partner, service and action")


def _under_agreement(order: SubmittedMessage) -> None:
    context, chosen = context_of(order.context), _chosen(order, "agreement")
    policy = context.policy
    terms = policy.find(context, chosen) if chosen else policy.default(context)
    if terms is None:
        raise As4certError(f"there is no agreement {chosen}")
    order.draft.change(agreement=Typed(terms.id))
    secure(order.draft, policy.signer(context, terms), terms.partner_encrypt)
    order.partner["agreement"] = terms.id  # kept with the message, for judging its receipt


def _token_reference(order: SubmittedMessage) -> None:
    context, draft = context_of(order.context), order.draft
    if context.target.edition_used != "3.6":
        draft.signing = replace(draft.signing, reference=Reference.PKI_PATH)
    if chosen := _chosen(order, "token_reference"):
        if chosen not in list(Reference):
            raise As4certError(f"there is no token reference {chosen}")
        context.market.name_certificates(draft, Reference(chosen))


def _customer_role(order: SubmittedMessage) -> None:
    if role := _chosen(order, "from_role"):
        if role not in context_of(order.context).roles:
            raise As4certError(f"there is no P-Mode for the role {role}")
        order.draft.change(sender=replace(order.draft.user_message.sender, role=role))


def _reply(order: SubmittedMessage) -> None:
    order.draft.change(ref_to_message_id=_chosen(order, "ref_to_message_id"))


def _character_set(order: SubmittedMessage) -> None:
    submitted = order.request.get("payloads", ())
    order.draft.payloads = [
        replace(payload, properties=payload.properties | {"CharacterSet": given["charset"]})
        if given.get("charset")
        else payload
        for payload, given in zip(order.draft.payloads, submitted, strict=True)
    ]


@on_signature
def agreed_receipt(inbound: Inbound, result: Verification) -> None:
    assert inbound.entry
    context = context_of(inbound.context)
    terms = context.policy.find(context, inbound.entry.partner.get("agreement"))
    agreed = terms and result.token.chain[:1] == terms.partner_sign[:1]
    require(agreed, Code.INVALID_RECEIPT, "the receipt's signer is not that of the agreement")


SUBMISSION: dict[str, Callable[[SubmittedMessage], object]] = {
    "P-Mode": _has_p_mode,
    "agreement": _under_agreement,
    "token reference": _token_reference,
    "role": _customer_role,
    "reply": _reply,
    "character set": _character_set,
}
