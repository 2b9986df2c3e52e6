"""Non-repudiation of receipt (AS4 5.1.8)."""

from collections.abc import Sequence
from copy import deepcopy
from urllib.parse import unquote

from as4cert.ebms import xml
from as4cert.ebms.header import Receipt
from as4cert.ebms.message import Message
from as4cert.wss.references import Digest
from as4cert.wss.security import in_security, to_base64

_SIGNED = "ds:Signature/ds:SignedInfo/ds:Reference"


def signed_digests(message: Message) -> list[Digest]:
    return [Digest.read(reference) for reference in in_security(message, _SIGNED)]


def receipt_for(message: Message) -> Receipt:
    """Repeat the signed references, or the eb:UserMessage itself when nothing was signed."""
    user = message.user_message
    assert user is not None
    if references := in_security(message, _SIGNED):
        content = xml.new("ebbp:NonRepudiationInformation")
        for reference in references:
            xml.add(content, "ebbp:MessagePartNRInformation").append(_detached(reference))
    else:
        # eb:Receipt takes only elements of other namespaces, yet AS4 asks for this copy.
        content = _detached(xml.find_all(message.messaging, "eb:UserMessage")[0])
    return Receipt(ref_to_message_id=user.message_id, content=(content,))


def receipt_faults(receipt: Receipt, sent: Sequence[Digest]) -> list[str]:
    """Why the receipt does not prove that exactly what was signed arrived."""
    tag = xml.qname("ebbp:NonRepudiationInformation")
    proofs = [element for element in receipt.content if element.tag == tag]
    if len(proofs) != 1:
        held = ", ".join(map(xml.local_name, receipt.content)) or "nothing"
        return [f"eb:Receipt holds {held}, not one NonRepudiationInformation"]
    references = xml.find_all(proofs[0], "ebbp:MessagePartNRInformation/ds:Reference")
    repeated = [Digest.read(reference) for reference in references]
    signed = {unquote(digest.uri): digest for digest in sent}
    named = {unquote(digest.uri) for digest in repeated}
    faults = [f"it has no reference to {uri}" for uri in signed if uri not in named]
    for digest in repeated:
        original = signed.get(unquote(digest.uri))
        if original is None:
            faults.append(f"it cites {digest.uri or 'an empty URI'}, which was not signed")
        elif (digest.method, digest.value) != (original.method, original.value):
            values = (to_base64(d.value or b"") for d in (digest, original))
            faults.append("its digest of {} is {}, not {}".format(digest.uri, *values))
    return faults


def _detached(element: xml.Element) -> xml.Element:
    copy = deepcopy(element)
    copy.tail = None
    return copy
