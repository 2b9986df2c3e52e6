"""Why a signature is invalid, where undoing a common accident proves the cause."""

import re
from collections.abc import Iterator

from as4cert.ebms import limits
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part
from as4cert.wss.references import Checked, Status
from as4cert.wss.transforms import digest
from as4cert.wss.verify import Verification, verify_all


def causes(message: Message, verifications: list[Verification]) -> list[str]:
    """Sentences for a person. The verdict on the message as it stands does not change."""
    if all(verification.state != "invalid" for verification in verifications):
        return []
    found = []
    for before, after in zip(verifications, verify_all(_unindented(message)), strict=True):
        if mended := list(_mended(before, after)):
            found.append(
                "The message was indented after signing: without the white space between its"
                f" tags, {', '.join(mended)} would verify."
            )
        found += filter(None, map(_damage_to_part, before.references))
        if before.signed_info == "verifies only as DER":
            found.append("The ECDSA value is in DER; XML Signature wants r and s side by side.")
    return found


def _unindented(message: Message) -> Message:
    copy = message.copy()
    for node in copy.envelope.iter():
        if node.text and node.text.isspace():
            node.text = None
        if node.tail and node.tail.isspace():
            node.tail = None
    return copy


def _mended(before: Verification, after: Verification) -> Iterator[str]:
    if before.signed_info != "verifies" and after.signed_info == "verifies":
        yield "SignedInfo"
    for old, new in zip(before.references, after.references, strict=True):
        if old.status is Status.DIFFERS and new.status is Status.MATCHES:
            yield old.name


def _damage_to_part(reference: Checked) -> str | None:
    if reference.status is not Status.DIFFERS or not isinstance(reference.target, Part):
        return None
    # A larger part is nothing that went through an editor or a log.
    content, claim = reference.target.content.read(limits.MIB), reference.claim
    for end in (b"\n", b"\r\n"):
        if digest(claim.method, [re.sub(rb"\r?\n", end, content)]) == claim.value:
            return f"The line ends of {reference.name} were changed after signing."
    if content.count("\ufffd".encode()) > 1:
        return f"{reference.name} holds replacement characters, as binary data saved as text does."
    return None
