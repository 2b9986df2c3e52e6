"""Runs of inbound steps that markets share, under the names by which defects change them."""

from as4cert.ebms.codes import Code
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import Step
from as4cert.reference.msh.policy import Inbound

FORM: dict[str, Step] = {
    "MIME": checks.mime,
    "SOAP version": checks.soap_version,
    "schema": checks.schema,
    "one user message": checks.one_user_message,
    "untyped values": checks.untyped_values,
    "agreement named": checks.agreement_named,
}
SIGNATURE: dict[str, Step] = {
    "verification": checks.verification,
    "signature": checks.signature_valid,
    "header signed": checks.header_signed,
    "attachments signed": checks.attachments_signed,
    "signer": checks.signer_trusted,
}


def action_fits(inbound: Inbound, actions: dict[str, tuple[str, ...]]) -> None:
    """`actions` are by service. An unknown service is another step's business."""
    user = checks.header(inbound)
    known = user.action in actions.get(user.service.value, (user.action,))
    checks.require(known, Code.VALUE_NOT_RECOGNIZED, f"this service has no action {user.action}")
