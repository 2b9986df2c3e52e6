"""Runs of inbound checks that markets share, under the names by which defects change them."""

from collections.abc import Callable, Mapping
from typing import Any

from as4cert.ebms.codes import Code
from as4cert.reference.msh import checks
from as4cert.reference.msh.answers import ANSWER
from as4cert.reference.msh.checks import Check
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.reference.pipeline import Pipeline

FORM: dict[str, Check] = {
    "MIME": checks.mime,
    "SOAP version": checks.soap_version,
    "schema": checks.schema,
    "one user message": checks.one_user_message,
    "untyped values": checks.untyped_values,
    "agreement named": checks.agreement_named,
}
SIGNATURE: dict[str, Check] = {
    "verification": checks.verification,
    "signature": checks.signature_valid,
    "header signed": checks.header_signed,
    "attachments signed": checks.attachments_signed,
    "signer": checks.signer_trusted,
}
SIGNAL: dict[str, Check] = {
    "schema": checks.schema,
    "signed": checks.signed,
    "verification": checks.verification,
    "signature": checks.signature_valid,
    "header signed": checks.header_signed,
}


def one_way(
    inbound: dict[str, Check],
    submission: Mapping[str, Callable[[SubmittedMessage], object]],
    answer: dict[str, Check] = ANSWER,
) -> dict[str, Pipeline[Any]]:
    """The pipelines of a market that pushes and gets receipts."""
    return {
        "inbound": Pipeline(inbound, acts_at="delivery"),
        "signal": Pipeline(SIGNAL | {"signer": checks.signal_signer_trusted}),
        "answer": Pipeline(answer),
        "submission": Pipeline(submission),
    }


def action_fits(inbound: Inbound, actions: dict[str, tuple[str, ...]]) -> None:
    """`actions` are by service. An unknown service is another check's business."""
    user = checks.header(inbound)
    known = user.action in actions.get(user.service.value, (user.action,))
    checks.require(known, Code.VALUE_NOT_RECOGNIZED, f"this service has no action {user.action}")
