"""Variations of receipts and errors."""

from copy import deepcopy
from dataclasses import replace
from typing import Any

from as4cert.ebms import xml
from as4cert.ebms.header import ErrorSignal, new_id
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import damage, each, for_each, sets
from as4cert.profiles.variations.table import variation
from as4cert.wss.sign import seal


def _errors(draft: Draft, **changes: Any) -> None:
    signal = draft.units[0]
    assert isinstance(signal, ErrorSignal)
    draft.change(errors=tuple(replace(error, **changes) for error in signal.errors))


variation('its severity is "<value>"')(sets(_errors, "severity"))
variation("it has no refToMessageInError")(lambda d: _errors(d, ref_to_message_in_error=None))
variation("it blames another message")(lambda d: _errors(d, ref_to_message_in_error=new_id()))


@variation('its fault code is "<value>"')
def _fault_code(draft: Draft, value: str) -> None:
    for_each(draft, "built", "S12:Value", lambda e: setattr(e, "text", f"S12:{value}"))


@variation("it has a vendor's element beside its proof", at="built")
def _vendor_element(message: Message) -> None:
    for receipt in each(message, "eb:Receipt"):
        receipt.append(receipt.makeelement("{urn:example:as4cert}product"))


@variation("it has no NonRepudiationInformation", at="built")
def _no_proof(message: Message) -> None:
    """Another element takes its place, since the schema allows no empty receipt."""
    for proof in each(message, "ebbp:NonRepudiationInformation"):
        proof.addnext(proof.makeelement("{urn:example:as4cert}Received"))
        xml.remove(proof)


@variation("it has a wrong digest", at="built")
def _wrong_digest(message: Message) -> None:
    damage(each(message, "ebbp:MessagePartNRInformation//ds:DigestValue")[-1])


@variation("it has a wrong digest of the header", at="built")
def _wrong_header_digest(message: Message) -> None:
    """Of the body too, since a receipt does not tell which of the two is which."""
    for digest in each(message, "ebbp:MessagePartNRInformation/ds:Reference"):
        if not digest.get("URI", "").startswith("cid:"):
            damage(xml.find_all(digest, "ds:DigestValue")[0])


@variation("it leaves out the last signed part", at="built")
def _missing_digest(message: Message) -> None:
    xml.remove(each(message, "ebbp:MessagePartNRInformation")[-1])


@variation("it cites an attachment of the request in its own signature")
def _dangling_reference(draft: Draft) -> None:
    def cite(message: Message) -> None:
        signature = each(message, "ds:Signature")[0]
        cited = each(message, "ebbp:MessagePartNRInformation/ds:Reference")[-1]
        if draft.signer and cited.get("URI", "").startswith("cid:"):
            signature[0].append(deepcopy(cited))
            seal(signature, draft.signer, draft.signing)

    draft.edits["signed"].append(cite)
