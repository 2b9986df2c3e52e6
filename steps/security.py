"""The signature and the encryption of the product's messages."""

import re

from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.wss.agreement import ephemeral_octets
from as4cert.wss.decrypt import Reading
from as4cert.wss.references import Status
from as4cert.wss.security import from_base64, in_security
from as4cert.wss.tokens import certificates_as_written
from as4cert.wss.verify import Verification

from .content import require_two
from .packaging import part_infos
from .words import listed, then


def signature_of(received: Received) -> tuple[Message, Verification]:
    if received.signed is None:
        raise NotExercised("The product's message is not signed", "See the rule that demands it.")
    return received.signed


@then(r"it is signed, and the signature verifies")
def signed(context: ScenarioContext) -> None:
    for received in context.messages:
        expect(received.signed, "a signature", "the message is not signed")
        result = signature_of(received)[1]
        wrong = [str(r) for r in result.references if r.status.is_wrong]
        wrong += ["the signature value is wrong"] if result.signed_info == "does not verify" else []
        if not received.capture:  # only a file can have lost a part
            wrong += [str(r) for r in result.references if r.status is Status.MISSING]
        expect(not wrong, "a signature that verifies", listed(wrong))
        # A value in DER binds the signer all the same; its form is another rule's finding.
        if open_points := [fault for fault in result.faults if "DER" not in fault]:
            _ = received.clear
            remedy = "Mend that first."
            raise NotTested(f"The signature is undecided: {listed(open_points)}", remedy)


@then(
    r"the signature covers (?P<what>eb:Messaging|the SOAP body|all body content|every attachment)"
)
def covers(context: ScenarioContext, what: str) -> None:
    for received in context.messages:
        message, result = signature_of(received)
        if what == "every attachment":
            part_infos(received)
            missed = [f"cid:{p.content_id}" for p in message.attachments if not result.covers(p)]
        elif what == "all body content":
            missed = [xml.local_name(e) for e in xml.children(message.body) if not result.covers(e)]
        else:
            element = message.messaging if what == "eb:Messaging" else message.body
            missed = [] if result.covers(element) else [what]
        signed_parts = listed(reference.name for reference in result.references)
        expect(not missed, f"a signature over {listed(missed)}", f"it covers {signed_parts}")


@then(r"the signature value is (?P<size>\d+) bytes: r and s at the full width of the curve")
def fixed_width(context: ScenarioContext, size: str) -> None:
    for received in context.messages:
        result = signature_of(received)[1]
        key = result.token.chain[0].public_key() if result.token.chain else None
        if not isinstance(key, ec.EllipticCurvePublicKey) or key.curve.key_size != 4 * int(size):
            raise NotExercised("The signing key is of another kind", "See the rule on its curve.")
        value = from_base64(xml.text_at(result.signature, "ds:SignatureValue")) or b""
        form = ", in DER" if "DER" in result.signed_info else ""
        expect(len(value) == int(size), f"{size} bytes", f"{len(value)} bytes{form}")


def token_type(received: Received) -> list[str]:
    message, result = signature_of(received)
    uri = xml.attribute_at(result.signature, "ds:KeyInfo//wsse:Reference", "URI")
    tokens = in_security(message, "wsse:BinarySecurityToken")
    token = next((t for t in tokens if f"#{t.get(xml.qname('wsu:Id'))}" == uri), None)
    if token is None:
        raise Violation("a reference to a BinarySecurityToken", result.token.form)
    found = token.get("ValueType", "").strip()
    content, path = from_base64(xml.text_of(token)), certificates_as_written(token)
    if found.endswith("PKIPathv1"):
        is_path = result.token.chain and path != [content] and path[-1] == result.token.der[0]
        expect(is_path, "a PkiPath with the signer last", "the token holds something else")
    return [found]


def digested_form(received: Received) -> list[str]:
    part_infos(received)
    message, result = signature_of(received)
    matched = [r.target for r in result.references if r.status is Status.MATCHES]
    parts = [part for part in message.attachments if any(part is target for target in matched)]
    hidden = received.values_at("xenc:CipherReference/@URI")
    forms = ["their ciphertext" for part in parts if _holds_encrypted_data(part)]
    form = "their ciphertext" if message is received.message else "their plaintext"
    forms += [form for part in parts if any(map(part.is_named, hidden))]
    if not forms and not hidden:
        raise NotExercised("No attachment is encrypted", "See the rule that demands it.")
    if not forms:
        _ = received.clear
        raise NotExercised("No attachment has a digest that matches", "Fix the signature first.")
    return forms


def _holds_encrypted_data(part: Part) -> bool:
    """A product may encrypt a payload into an XML document, and attach and sign that."""
    root = re.match(rb"(?:<\?[^>]*>|[^<]){0,9}<([\w.-]+:)?EncryptedData\s", part.content.read(500))
    return root is not None


@then(r"what is encrypted can be decrypted with the tester's key")
def decryptable(context: ScenarioContext) -> None:
    for received in context.messages:
        part_infos(received)
        # Another recipient is a matter of configuration, and no key is a matter of ours.
        stays_shut = not received.opened and received.keys
        if stays_shut and "another certificate" not in str(received.undecryptable):
            raise Violation("a message that can be decrypted", str(received.undecryptable))
        _ = received.clear


def ephemeral_keys(received: Received) -> list[tuple[xml.Element, bytes]]:
    methods = xml.find_all(received.message.envelope, ".//xenc:AgreementMethod")
    if not methods:
        remedy = "See the rule that asks for it."
        raise NotExercised("The product's message has no key agreement", remedy)
    return [(method, ephemeral_octets(method)) for method in methods]


@then(r"their (?P<what>ephemeral|content) keys differ")
def fresh_keys(context: ScenarioContext, what: str) -> None:
    require_two(context.messages)
    if what == "ephemeral":
        first, second = ({key for _, key in ephemeral_keys(m)} for m in context.messages)
    else:
        first, second = (set(decryption_of(message)[0]) for message in context.messages)
    expect(not first & second, f"a fresh {what} key for each message", "two messages share one")


def decryption_of(received: Received) -> tuple[list[bytes], Reading]:
    part_infos(received)
    _ = received.clear
    assert received.opened
    return received.opened[0].keys, received.opened[1]


def wrong_ski(received: Received) -> list[str]:
    if not received.opened and "another certificate" in str(received.undecryptable):
        _ = received.clear
    return ["a value that is not that of extension 2.5.29.14"] if received.has_wrong_ski else []
