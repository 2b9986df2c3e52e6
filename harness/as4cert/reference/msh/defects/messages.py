"""A sender whose messages are wrong."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.header import DEFAULT_MPC, TEST_ACTION, TEST_SERVICE
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload, attach
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import set_part_header
from as4cert.reference.changes import AnyCheck, Shape, makes, refuses
from as4cert.reference.defect import Change, Defect, defect
from as4cert.wss import algorithms as alg

_CONTENT_KEY = os.urandom(16)


def sends(
    name: str, description: str, shape: Shape, rules: str = "", when: AnyCheck = bool
) -> Defect:
    return defect(name, description, makes("message", shape, when=when), sender=rules)


def of_service(service: str) -> Callable[[Any], bool]:
    """For a draft or an inbound message."""
    return lambda message: message.user_message.service.value == service


def declines(objects: Callable[[Draft], object]) -> Change:
    return refuses(lambda order: objects(order.draft), of="submission")


def _one_content_key(draft: Draft) -> None:
    draft.encryption = replace(draft.encryption, content_key=_CONTENT_KEY)


def _swapped_parties(draft: Draft) -> None:
    sender, receiver = draft.user_message.sender, draft.user_message.receiver
    draft.change(
        sender=replace(sender, ids=receiver.ids), receiver=replace(receiver, ids=sender.ids)
    )


def _body_first(draft: Draft) -> None:
    draft.edits["secured"].append(lambda message: message.envelope.append(message.header))


def _second_security_header(draft: Draft) -> None:
    draft.edits["secured"].append(lambda message: message.header.append(xml.new("wsse:Security")))


def _other_charset(draft: Draft) -> None:
    def relabel(wire: Wire) -> Wire:
        body = wire.body.read().replace(b"encoding='UTF-8'", b"encoding='ISO-8859-1'", 1)
        return replace(wire, body=Blob(body))

    draft.wire_edits.append(relabel)


def _stray_attachment(draft: Draft) -> None:
    part = partial(attach, Payload(Blob(b"No PartInfo names this.")), compressed=False)
    draft.edits["built"].append(lambda message: message.attachments.append(part()[1]))


def _in_both_roles(name: str, description: str, shape: Shape, rules: str) -> Defect:
    change = makes(("message", "receipt"), shape)
    return defect(name, description, change, sender=rules, receiver=rules)


DEFECTS = [
    sends("sends-utf-16", "Encodes envelopes in UTF-16", 'its encoding is "UTF-16"'),
    sends("sends-soap-1.1", "Sends SOAP 1.1", 'its SOAP version is "1.1"'),
    sends(
        "sends-two-user-messages",
        "Bundles two UserMessages",
        "it holds two user messages",
        "EBMS-5.2.4-a",
    ),
    sends(
        "sends-pmode-attribute", "Names its P-Mode on AgreementRef", 'its pmode attribute is "BDEW"'
    ),
    sends(
        "sends-bracketed-id",
        "Puts angle brackets around the MessageId",
        'its MessageId form is "<{id}@example.com>"',
        "EBMS-5.2.2.1-b",
    ),
    sends(
        "sends-id-attribute",
        "Has an id attribute on MessageId",
        "it has an id attribute on MessageId",
        "EBMS-5.2.1-a",
    ),
    sends(
        "sends-local-time",
        "Stamps messages in local time",
        'its Timestamp form is "hh:mm:ss.sss+01:00"',
        "EBMS-5.2.2.1-a",
    ),
    sends(
        "drops-message-properties",
        "Leaves out the submitted MessageProperties",
        "it has no message properties",
    ),
    sends("sends-conversation-id", "Fills in the ConversationId", 'its ConversationId is "1"'),
    sends("sends-ref-to-message-id", "Refers to another message", "it refers to another MessageId"),
    sends(
        "sends-default-role",
        "Has the ebMS default role for itself",
        f'its From role is "{xml.EB}defaultRole"',
    ),
    sends(
        "sends-untyped-party",
        "Gives its own PartyId no type",
        "it has a From PartyId without a type",
        "EBMS-5.2.2.4-a",
    ),
    sends(
        "sends-test-as-service",
        "Ends the test service in /test",
        f'its Service is "{TEST_ACTION}"',
        when=of_service(TEST_SERVICE),
    ),
    sends("sends-on-sub-channel", "Sends on a sub-channel", f'its mpc is "{DEFAULT_MPC}/partner"'),
    sends(
        "sends-body-content",
        "Has content in the SOAP body",
        "it has content in its SOAP body",
        "EBMS-5.1.5-a",
    ),
    sends(
        "sends-external-payload",
        "Refers to a payload on the web",
        'it has a further PartInfo with the href "https://example.com/payload"',
    ),
    sends(
        "sends-dangling-part-info",
        "Names a part that it does not send",
        'it has a further PartInfo with the href "cid:lost@example.com"',
        "EBMS-5.2.2.13-a",
    ),
    sends(
        "sends-wrong-multipart-type",
        "Gives the multipart the type text/xml",
        'its multipart type parameter is "text/xml"',
        "EBMS-5.1.1-a",
    ),
    sends(
        "labels-gzip-octet-stream",
        "Says in EncryptedData that the gzip part is application/octet-stream",
        'its EncryptedData MimeType is "application/octet-stream"',
        "AS4-3.1-a",
    ),
    sends("sends-uncompressed", "Does not compress", "it is not compressed"),
    sends(
        "no-character-set",
        "Does not give the character set of XML",
        'it lacks the part property "CharacterSet"',
        "AS4-3.1-b",
    ),
    sends("drops-file-name", "Cannot send a file name", "it has no file name", "AS4-5.1.9-a"),
    sends("sends-unencrypted", "Does not encrypt", "it is not encrypted"),
    sends("sends-username-token", "Adds a UsernameToken", "it carries a UsernameToken"),
    sends(
        "encrypts-before-signing",
        "Signs the ciphertext",
        "it is encrypted before it is signed",
        "EBMS-7.6-a",
    ),
    sends(
        "attachments-unsigned",
        "Does not sign attachments",
        'it has a signature that leaves out "the attachments"',
        "AS4-5.1.5-a",
    ),
    sends(
        "body-unsigned",
        "Does not sign the empty body",
        'it has a signature that leaves out "the SOAP body"',
        "AS4-5.1.4-a",
    ),
    sends(
        "signs-with-x509v3",
        "Has a single certificate as the token",
        'its signing token is "X509v3"',
    ),
    sends("sends-sha1-digests", "Uses SHA-1 digests", f'its digest algorithm is "{alg.SHA1}"'),
    sends(
        "encrypts-with-cbc",
        "Encrypts in CBC mode",
        f'its content encryption is "{alg.XENC}aes128-cbc"',
    ),
    sends(
        "wraps-with-aes256",
        "Wraps the key with AES-256",
        f'its key encryption is "{alg.XENC}kw-aes256"',
    ),
    sends("reuses-content-key", "Has one content key for all messages", _one_content_key),
    sends(
        "swaps-from-and-to",
        "Has its own id in To, and its partner's in From",
        _swapped_parties,
        "EBMS-4-b",
    ),
    sends(
        "sends-stray-attachment",
        "Attaches a part that no PartInfo names",
        _stray_attachment,
        "EBMS-5.1.5-a",
        when=lambda draft: draft.payloads,
    ),
    sends(
        "disposition-without-file-name",
        "Has a Content-Disposition without a file name",
        lambda draft: set_part_header(draft, "built", "Content-Disposition", "attachment"),
        "AS4-5.1.9-a",
        when=lambda draft: not any(payload.file_name for payload in draft.payloads),
    ),
    sends(
        "wrong-envelope-charset",
        "Declares ISO-8859-1 in an envelope whose charset is UTF-8",
        _other_charset,
        "EBMS-5.1.4-a",
    ),
    _in_both_roles(
        "body-before-header", "Puts the SOAP Body before the Header", _body_first, "EBMS-5.1.3-a"
    ),
    _in_both_roles(
        "two-security-headers",
        "Has a second Security header for the same role",
        _second_security_header,
        "EBMS-7.1-a",
    ),
]
