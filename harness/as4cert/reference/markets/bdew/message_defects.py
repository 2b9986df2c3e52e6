"""A sender whose messages are wrong."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

from as4cert.ebms import xml
from as4cert.ebms.header import DEFAULT_MPC, TEST_ACTION, TEST_SERVICE, Typed
from as4cert.profiles.draft import Draft
from as4cert.profiles.markets import bdew
from as4cert.profiles.variations import vary
from as4cert.profiles.variations.table import for_each
from as4cert.reference.defect import Defect, defect
from as4cert.reference.markets.bdew.signal_defects import one_ephemeral_key
from as4cert.reference.msh.changes import makes, setting
from as4cert.reference.msh.policy import Policy
from as4cert.wss import algorithms as alg
from as4cert.wss.security import from_base64, to_base64

_messages = partial(makes, "message")


def _sends(
    name: str, description: str, variation: str | Callable[[Draft], object], rules: str
) -> Defect:
    return defect(name, description, _messages(variation), sender=rules)


def of_service(service: str, variation: str) -> Callable[[Draft], None]:
    def shape(draft: Draft) -> None:
        if draft.user_message.service.value == service:
            vary(draft, variation)

    return shape


_business = partial(of_service, bdew.BUSINESS_SERVICES[0])


def _counted_ids(policy: Policy) -> None:
    numbers = count(int.from_bytes(os.urandom(3)) * 10_000)
    policy.shape["message"].append(lambda d: d.change(message_id=f"{next(numbers)}@example.com"))


def _one_content_key(policy: Policy) -> None:
    key = os.urandom(16)
    policy.shape["message"].append(
        lambda draft: setattr(draft, "encryption", replace(draft.encryption, content_key=key))
    )


def _agreement_with_type(draft: Draft) -> None:
    draft.change(agreement=Typed(bdew.AGREEMENT, "BDEW"))


def _misnamed_curve(draft: Draft) -> None:
    for_each(draft, "secured", "dsig11:NamedCurve", lambda e: e.set("URI", "brainpoolP256r1"))


def _ski_with_der_header(draft: Draft) -> None:
    def wrap(element: xml.Element) -> None:
        element.text = to_base64(b"\x04\x14" + (from_base64(element.text) or b""))

    for_each(draft, "secured", "ds:X509SKI", wrap)


def _values_in_attributes(draft: Draft) -> None:
    for_each(draft, "built", "eb:Property", lambda e: e.set("value", xml.text_of(e)))


def _without_test_payload(draft: Draft) -> None:
    if draft.user_message.action == TEST_ACTION:
        draft.payloads = []


def _labelled_gzip_only(draft: Draft) -> None:
    vary(draft, "it is not compressed")
    vary(draft, 'its CompressionType is "application/gzip"')


DEFECTS = [
    _sends(
        "sends-utf-16", "Encodes envelopes in UTF-16", 'its encoding is "UTF-16"', "BDEW-2.2.3-a"
    ),
    _sends("sends-soap-1.1", "Sends SOAP 1.1", 'its SOAP version is "1.1"', "BDEW-3-a"),
    _sends(
        "sends-two-user-messages",
        "Bundles two UserMessages",
        "it holds two user messages",
        "BDEW-2.2.3.1-a EBMS-5.2.4-a",
    ),
    _sends(
        "sends-pmode-attribute",
        "Names its P-Mode on AgreementRef",
        'its pmode attribute is "BDEW"',
        "BDEW-2.2.3.1-b BDEW-2.3.2-b",
    ),
    _sends(
        "sends-agreement-type", "Gives AgreementRef a type", _agreement_with_type, "BDEW-2.3.2-b"
    ),
    _sends(
        "sends-other-agreement",
        "Names another agreement",
        'its AgreementRef is "https://example.com/agreement"',
        "BDEW-2.3.2-a",
    ),
    _sends(
        "sends-bracketed-id",
        "Puts angle brackets around the MessageId",
        'its MessageId form is "<{id}@example.com>"',
        "BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    _sends(
        "sends-spaces-in-id",
        "Has a space in the MessageId",
        'its MessageId form is "{id}@my host"',
        "BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    defect("sends-counted-ids", "Counts its MessageIds up", _counted_ids, sender="BDEW-2.2.3.1-d"),
    _sends(
        "sends-id-attribute",
        "Has an id attribute on MessageId",
        "it has an id attribute on MessageId",
        "EBMS-5.2.1-a",
    ),
    _sends(
        "sends-values-in-attributes",
        "Also writes the value of a property as an attribute",
        _values_in_attributes,
        "EBMS-5.2.1-a",
    ),
    _sends(
        "sends-local-time",
        "Stamps messages in local time",
        'its Timestamp form is "hh:mm:ss.sss+01:00"',
        "EBMS-5.2.2.1-a",
    ),
    _sends(
        "drops-message-properties",
        "Leaves out the submitted MessageProperties",
        "it has no message properties",
        "BDEW-2.2.3.1-e",
    ),
    _sends(
        "sends-conversation-id",
        "Fills in the ConversationId",
        'its ConversationId is "1"',
        "BDEW-2.3.1.3-a",
    ),
    _sends(
        "sends-ref-to-message-id",
        "Refers to another message",
        "it refers to another MessageId",
        "BDEW-2.3.1.3-b",
    ),
    _sends(
        "sends-default-role",
        "Has the ebMS default role for itself",
        f'its From role is "{xml.EB}defaultRole"',
        "BDEW-2.3.1.2.3-a",
    ),
    _sends(
        "sends-name-as-party",
        "Addresses a partner by name",
        'its To party is "Stadtwerke"',
        "BDEW-2.3.1.1-a BDEW-2.3.1.1-b BDEW-2.3.2-d",
    ),
    _sends(
        "sends-untyped-party",
        "Gives its own PartyId no type",
        "it has a From PartyId without a type",
        "EBMS-5.2.2.4-a BDEW-2.3.1.1-b",
    ),
    defect(
        "types-every-party-as-bdew",
        "Gives every party the BDEW type",
        setting(party=lambda party_id, _: Typed(party_id, bdew.PARTY_TYPE + "unregistered:BDEW")),
        sender="BDEW-2.3.1.1-b",
    ),
    _sends(
        "sends-other-service",
        "Sends files with a service of its own",
        _business('its Service is "urn:example:as4:service"'),
        "RZU-7.3-a BDEW-2.3.1.2.1-a",
    ),
    _sends(
        "sends-test-as-service",
        "Ends the test service in /test",
        of_service(TEST_SERVICE, f'its Service is "{TEST_ACTION}"'),
        "BDEW-2.3.1.2.1-a",
    ),
    _sends(
        "sends-files-as-tests",
        "Sends files with the test action",
        _business(f'its Action is "{TEST_ACTION}"'),
        "RZU-7.3-a BDEW-2.3.1.2.2-a EBMS-5.2.2.9-a",
    ),
    _sends(
        "sends-on-sub-channel",
        "Sends on a sub-channel",
        f'its mpc is "{DEFAULT_MPC}/partner"',
        "BDEW-2.3.3-a BDEW-3-d",
    ),
    _sends("pulled-without-mpc", "Never names the MPC", "it has no mpc", "BDEW-2.3.3-a"),
    _sends(
        "sends-ws-rm",
        "Adds a WS-ReliableMessaging header",
        "it has a WS-ReliableMessaging header",
        "BDEW-3-d",
    ),
    _sends(
        "wrong-document-type",
        "Calls every file MSCONS",
        _business('it has the part property "BDEWDocumentType=MSCONS"'),
        "RZU-6-a",
    ),
    _sends(
        "wrong-document-number",
        "Takes the document number from UNH",
        _business('it has the part property "BDEWDocumentNo=1"'),
        "RZU-6-b",
    ),
    _sends(
        "sends-subject-party",
        "Names a subject party on a market process file",
        _business('it has the part property "BDEWSubjectPartyRole=A08"'),
        "RZU-6-c",
    ),
    _sends(
        "no-application-reference",
        "Leaves out BDEWApplicationReference",
        'it lacks the part property "BDEWApplicationReference"',
        "BDEW-2.3.5-b",
    ),
    _sends(
        "sends-empty-tests",
        "Sends test messages without a payload",
        _without_test_payload,
        "BDEW-2.3.6-a",
    ),
    _sends(
        "sends-body-content",
        "Has content in the SOAP body",
        "it has content in its SOAP body",
        "BDEW-2.2.3.2-c BDEW-2.2.6.2.2-b",
    ),
    _sends(
        "sends-external-payload",
        "Refers to a payload on the web",
        'it has a further PartInfo with the href "https://example.com/payload"',
        "BDEW-2.2.3.2-d",
    ),
    _sends(
        "sends-dangling-part-info",
        "Names a part that it does not send",
        'it has a further PartInfo with the href "cid:lost@example.com"',
        "EBMS-5.2.2.13-a",
    ),
    _sends(
        "sends-spaces-in-content-id",
        "Has spaces in Content-IDs",
        "it has spaces in its Content-IDs",
        "EBMS-5.2.2.13-a",
    ),
    _sends(
        "sends-wrong-multipart-type",
        "Gives the multipart the type text/xml",
        'its multipart type parameter is "text/xml"',
        "EBMS-5.1.1-a",
    ),
    _sends(
        "labels-ciphertext-gzip",
        "Labels the encrypted part application/gzip",
        'its attachment Content-Type is "application/gzip"',
        "BDEW-2.2.3.2-b",
    ),
    _sends(
        "labels-gzip-octet-stream",
        "Says in EncryptedData that the gzip part is application/octet-stream",
        'its EncryptedData MimeType is "application/octet-stream"',
        "AS4-3.1-a",
    ),
    _sends("sends-uncompressed", "Does not compress", "it is not compressed", "BDEW-2.2.3.3-a"),
    _sends(
        "claims-compression",
        "Says that it compresses, and does not",
        _labelled_gzip_only,
        "BDEW-2.2.3.3-a AS4-3.1-a AS4-3.1-b",
    ),
    _sends(
        "no-mime-type-property",
        "Does not give the type of a compressed part",
        'it lacks the part property "MimeType"',
        "AS4-3.1-a",
    ),
    _sends(
        "no-character-set",
        "Does not give the character set of XML",
        'it lacks the part property "CharacterSet"',
        "AS4-3.1-b",
    ),
    _sends("drops-file-name", "Cannot send a file name", "it has no file name", "AS4-5.1.9-a"),
    defect(
        "sends-unsigned",
        "Does not sign",
        _messages("it is not signed"),
        sender="BDEW-2.2.6.2-a",
        receiver="RZU-7.2-c",
    ),
    _sends(
        "sends-unencrypted",
        "Does not encrypt",
        "it is not encrypted",
        "BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b",
    ),
    _sends(
        "sends-damaged-ciphertext",
        "Sends ciphertext that cannot be decrypted",
        "it has damaged ciphertext",
        "BDEW-2.2.6.2-a",
    ),
    _sends(
        "encrypts-empty-body",
        "Encrypts the empty SOAP body",
        'it also encrypts "the SOAP body"',
        "BDEW-2.2.6.2.2-b BDEW-2.2.3.2-c",
    ),
    _sends(
        "leaves-payload-in-clear",
        "Adds a payload that it does not encrypt",
        _business("it has one encrypted payload and one in the clear"),
        "AS4-5.1.6-a BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b BDEW-2.2.3.2-b",
    ),
    _sends(
        "sends-username-token",
        "Adds a UsernameToken",
        "it carries a UsernameToken",
        "BDEW-2.2.6.2-b",
    ),
    _sends(
        "encrypts-before-signing",
        "Signs the ciphertext",
        "it is encrypted before it is signed",
        "BDEW-2.2.6.2-c EBMS-7.6-a",
    ),
    _sends(
        "signs-with-x509v3",
        "Has a single certificate as the token",
        'its signing token is "X509v3"',
        "BDEW-2.2.6.2.1-b",
    ),
    _sends(
        "header-unsigned",
        "Does not sign eb:Messaging",
        'it has a signature that leaves out "eb:Messaging"',
        "BDEW-2.2.6.2.1-c AS4-5.1.4-a",
    ),
    _sends(
        "attachments-unsigned",
        "Does not sign attachments",
        'it has a signature that leaves out "the attachments"',
        "BDEW-2.2.6.2.1-c AS4-5.1.5-a",
    ),
    _sends(
        "body-unsigned",
        "Does not sign the empty body",
        'it has a signature that leaves out "the SOAP body"',
        "BDEW-2.2.6.2.1-g AS4-5.1.4-a",
    ),
    _sends(
        "signs-complete-attachments",
        "Signs attachments with their MIME headers",
        f'its attachment transform is "{alg.ATTACHMENT_COMPLETE}"',
        "AS4-5.1.5-a",
    ),
    _sends(
        "sends-sha1-digests",
        "Uses SHA-1 digests",
        f'its digest algorithm is "{alg.SHA1}"',
        "BDEW-2.2.6.2.1-d",
    ),
    _sends(
        "signs-with-ecdsa-sha512",
        "Signs with ecdsa-sha512",
        f'its signature algorithm is "{alg.MORE}ecdsa-sha512"',
        "BDEW-2.2.6.2.1-e",
    ),
    _sends(
        "sends-der-signature",
        "Writes the signature value in DER",
        "it has a DER-encoded signature value",
        "BDEW-2.2.6.2.1-f",
    ),
    _sends(
        "names-recipient-by-token",
        "Names the recipient as it names the signer",
        'its recipient reference is "X509v3"',
        "BDEW-2.2.6.2.2-a",
    ),
    _sends(
        "names-recipient-by-key-identifier",
        "Names the recipient by a KeyIdentifier",
        'its recipient reference is "X509SubjectKeyIdentifier"',
        "BDEW-2.2.6.2.2-a",
    ),
    _sends(
        "sends-wrapped-ski",
        "Leaves the DER header on the recipient's key identifier",
        _ski_with_der_header,
        "BDEW-2.2.6.2.2-a",
    ),
    _sends(
        "encrypts-with-cbc",
        "Encrypts in CBC mode",
        f'its content encryption is "{alg.XENC}aes128-cbc"',
        "BDEW-2.2.6.2.2-c",
    ),
    _sends(
        "wraps-with-aes256",
        "Wraps the key with AES-256",
        f'its key encryption is "{alg.XENC}kw-aes256"',
        "BDEW-2.2.6.2.2-d",
    ),
    _sends(
        "digest-on-key-wrap",
        "Writes a DigestMethod for the key wrap",
        "it has a DigestMethod on its key wrap",
        "BDEW-2.2.6.2.2-d",
    ),
    defect(
        "reuses-ephemeral-key",
        "Has one ephemeral key for all messages",
        one_ephemeral_key("message"),
        sender="BDEW-2.2.6.2.2-e BSI-2.4-b",
    ),
    _sends(
        "derives-by-hkdf",
        "Derives keys by HKDF",
        f'its key derivation is "{alg.HKDF}"',
        "BDEW-2.2.6.2.2-f",
    ),
    _sends("misnames-curve", "Names the curve by a word", _misnamed_curve, "BDEW-2.2.6.2.2-g"),
    _sends(
        "sends-algorithm-id",
        'Sets AlgorithmID to "0000"',
        'its AlgorithmID is "0000"',
        "BDEW-2.2.6.2.2-h",
    ),
    _sends(
        "sends-der-ephemeral-key",
        "Writes the ephemeral key in DER",
        'its ephemeral key form is "SubjectPublicKeyInfo"',
        "BDEW-2.2.6.2.2-i",
    ),
    _sends(
        "compresses-ephemeral-key",
        "Writes the ephemeral key as a compressed point",
        'its ephemeral key form is "compressed"',
        "BSI-2.2-a",
    ),
    defect(
        "reuses-content-key",
        "Has one content key for all messages",
        _one_content_key,
        sender="BSI-9.2-a",
    ),
    _sends(
        "sends-128-bit-iv",
        "Uses a 128-bit IV with GCM",
        'its IV size in bits is "128"',
        "BSI-9.2-a",
    ),
    _sends(
        "wraps-with-rightmost-bits",
        "Takes the wrapping key from the wrong end of the KDF output",
        'its wrapping key is "the rightmost bits of the KDF output"',
        "BSI-9.2-b",
    ),
]
