"""A sender whose messages are wrong."""

from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.header import TEST_ACTION, Typed
from as4cert.markets.bdew import profile as bdew
from as4cert.markets.bdew.reference.signal_defects import counted_id, one_ephemeral_key
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.changes import Shape, attribute, makes, octets, setting
from as4cert.reference.defect import defect
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.messages import of_service, sends
from as4cert.wss import algorithms as alg

_is_business = of_service(bdew.SERVICES["MP"])


def _values_in_attributes(draft: Draft) -> None:
    for_each(draft, "built", "eb:Property", lambda e: e.set("value", xml.text_of(e)))


def _converts(old: bytes, new: bytes) -> Shape:
    def change(draft: Draft) -> None:
        contents = ((p, p.content.read().replace(old, new)) for p in draft.payloads)
        draft.payloads = [replace(p, content=Blob(content)) for p, content in contents]

    return change


DEFECTS = [
    sends(
        "converts-files-to-utf-8",
        "Converts the letters of an EDIFACT file from Latin-1 to UTF-8",
        _converts("ü".encode("latin-1"), "ü".encode()),
        "AS4-3.1-a",
        when=_is_business,
    ),
    sends(
        "converts-line-ends",
        "Changes the line ends of an EDIFACT file",
        _converts(b"\r\n", b"\n"),
        "AS4-3.1-a",
        when=_is_business,
    ),
    adopt("swaps-from-and-to", sender="BDEW-2.3.1.1-b BDEW-2.3.1.1-c BDEW-2.3.2-d"),
    adopt("wrong-envelope-charset", sender="BDEW-2.2.3-a"),
    adopt("sends-utf-16", sender="BDEW-2.2.3-a"),
    adopt("sends-soap-1.1", sender="BDEW-3-a"),
    adopt("sends-two-user-messages", sender="BDEW-2.2.3.1-a"),
    adopt("sends-pmode-attribute", sender="BDEW-2.2.3.1-b BDEW-2.3.2-b"),
    sends(
        "sends-agreement-type",
        "Gives AgreementRef a type",
        lambda draft: draft.change(agreement=Typed(bdew.AGREEMENT, "BDEW")),
        "BDEW-2.3.2-b",
    ),
    sends(
        "sends-other-agreement",
        "Names another agreement",
        'its AgreementRef is "https://example.com/agreement"',
        "BDEW-2.3.2-a",
    ),
    adopt("sends-bracketed-id", sender="BDEW-2.2.3.1-c"),
    sends(
        "sends-spaces-in-id",
        "Has a space in the MessageId",
        'its MessageId form is "{id}@my host"',
        "BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    sends("sends-counted-ids", "Counts its MessageIds up", counted_id, "BDEW-2.2.3.1-d"),
    sends(
        "sends-values-in-attributes",
        "Also writes the value of a property as an attribute",
        _values_in_attributes,
        "EBMS-5.2.1-a",
    ),
    adopt("drops-message-properties", sender="BDEW-2.2.3.1-e"),
    adopt("sends-conversation-id", sender="BDEW-2.3.1.3-a"),
    adopt("sends-ref-to-message-id", sender="BDEW-2.3.1.3-b"),
    adopt("sends-default-role", sender="BDEW-2.3.1.2.3-a"),
    sends(
        "sends-name-as-party",
        "Addresses a partner by name",
        'its To party is "Stadtwerke"',
        "BDEW-2.3.1.1-a BDEW-2.3.1.1-b BDEW-2.3.1.1-c BDEW-2.3.2-d EBMS-4-b",
    ),
    adopt("sends-untyped-party", sender="BDEW-2.3.1.1-b"),
    defect(
        "types-every-party-as-bdew",
        "Gives every party the BDEW type",
        setting(party=lambda party_id, _: Typed(party_id, bdew.PARTY_TYPE + "unregistered:BDEW")),
        sender="BDEW-2.3.1.1-b",
    ),
    sends(
        "sends-other-service",
        "Sends files with a service of its own",
        'its Service is "urn:example:as4:service"',
        "RZU-7.3-a BDEW-2.3.1.2.1-a",
        when=_is_business,
    ),
    adopt("sends-test-as-service", sender="BDEW-2.3.1.2.1-a"),
    sends(
        "sends-files-as-tests",
        "Sends files with the test action",
        f'its Action is "{TEST_ACTION}"',
        "RZU-7.3-a BDEW-2.3.1.2.2-a EBMS-5.2.2.9-a",
        when=_is_business,
    ),
    adopt("sends-on-sub-channel", sender="BDEW-2.3.3-a BDEW-3-d"),
    sends("pulled-without-mpc", "Never names the MPC", "it has no mpc", "BDEW-2.3.3-a"),
    sends(
        "sends-ws-rm",
        "Adds a WS-ReliableMessaging header",
        "it has a WS-ReliableMessaging header",
        "BDEW-3-d",
    ),
    sends(
        "wrong-document-type",
        "Calls every file MSCONS",
        'it has the part property "BDEWDocumentType=MSCONS"',
        "RZU-6-a",
        when=_is_business,
    ),
    sends(
        "wrong-document-number",
        "Takes the document number from UNH",
        'it has the part property "BDEWDocumentNo=1"',
        "RZU-6-b",
        when=_is_business,
    ),
    sends(
        "sends-subject-party",
        "Names a subject party on a market process file",
        'it has the part property "BDEWSubjectPartyRole=A08"',
        "RZU-6-c",
        when=_is_business,
    ),
    sends(
        "no-application-reference",
        "Leaves out BDEWApplicationReference",
        'it lacks the part property "BDEWApplicationReference"',
        "BDEW-2.3.5-b",
    ),
    sends(
        "sends-empty-tests",
        "Sends test messages without a payload",
        lambda draft: draft.payloads.clear(),
        "BDEW-2.3.6-a",
        when=lambda draft: draft.user_message.action == TEST_ACTION,
    ),
    adopt("sends-body-content", sender="BDEW-2.2.3.2-c BDEW-2.2.6.2.2-b"),
    adopt("sends-external-payload", sender="BDEW-2.2.3.2-d"),
    sends(
        "sends-spaces-in-content-id",
        "Has spaces in Content-IDs",
        "it has spaces in its Content-IDs",
        "EBMS-5.2.2.13-a",
    ),
    sends(
        "labels-ciphertext-gzip",
        "Labels the encrypted part application/gzip",
        'its attachment Content-Type is "application/gzip"',
        "BDEW-2.2.3.2-b",
    ),
    adopt("sends-uncompressed", sender="BDEW-2.2.3.3-a"),
    defect(
        "claims-compression",
        "Says that it compresses, and does not",
        makes("message", "it is not compressed", 'its CompressionType is "application/gzip"'),
        sender="BDEW-2.2.3.3-a AS4-3.1-a AS4-3.1-b",
    ),
    sends(
        "no-mime-type-property",
        "Does not give the type of a compressed part",
        'it lacks the part property "MimeType"',
        "AS4-3.1-a",
    ),
    defect(
        "sends-unsigned",
        "Does not sign",
        makes("message", "it is not signed"),
        sender="BDEW-2.2.6.2-a",
        receiver="RZU-7.2-c",
    ),
    adopt("sends-unencrypted", sender="BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b"),
    sends(
        "sends-damaged-ciphertext",
        "Sends ciphertext that cannot be decrypted",
        "it has damaged ciphertext",
        "BDEW-2.2.6.2-a",
    ),
    sends(
        "encrypts-empty-body",
        "Encrypts the empty SOAP body",
        'it also encrypts "the SOAP body"',
        "BDEW-2.2.6.2.2-b BDEW-2.2.3.2-c",
    ),
    sends(
        "leaves-payload-in-clear",
        "Adds a payload that it does not encrypt",
        "it has one encrypted payload and one in the clear",
        "AS4-5.1.6-a BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b BDEW-2.2.3.2-b",
        when=_is_business,
    ),
    adopt("sends-username-token", sender="BDEW-2.2.6.2-b"),
    adopt("encrypts-before-signing", sender="BDEW-2.2.6.2-c"),
    adopt("signs-with-x509v3", sender="BDEW-2.2.6.2.1-b"),
    sends(
        "header-unsigned",
        "Does not sign eb:Messaging",
        'it has a signature that leaves out "eb:Messaging"',
        "BDEW-2.2.6.2.1-c AS4-5.1.4-a",
    ),
    adopt("attachments-unsigned", sender="BDEW-2.2.6.2.1-c"),
    adopt("body-unsigned", sender="BDEW-2.2.6.2.1-g"),
    sends(
        "signs-complete-attachments",
        "Signs attachments with their MIME headers",
        f'its attachment transform is "{alg.ATTACHMENT_COMPLETE}"',
        "AS4-5.1.5-a",
    ),
    adopt("sends-sha1-digests", sender="BDEW-2.2.6.2.1-d"),
    sends(
        "signs-with-ecdsa-sha512",
        "Signs with ecdsa-sha512",
        f'its signature algorithm is "{alg.MORE}ecdsa-sha512"',
        "BDEW-2.2.6.2.1-e",
    ),
    sends(
        "sends-der-signature",
        "Writes the signature value in DER",
        "it has a DER-encoded signature value",
        "BDEW-2.2.6.2.1-f",
    ),
    sends(
        "names-recipient-by-token",
        "Names the recipient as it names the signer",
        'its recipient reference is "X509v3"',
        "BDEW-2.2.6.2.2-a",
    ),
    sends(
        "names-recipient-by-key-identifier",
        "Names the recipient by a KeyIdentifier",
        'its recipient reference is "X509SubjectKeyIdentifier"',
        "BDEW-2.2.6.2.2-a",
    ),
    sends(
        "sends-wrapped-ski",
        "Leaves the DER header on the recipient's key identifier",
        octets("ds:X509SKI", lambda identifier: b"\x04\x14" + identifier),
        "BDEW-2.2.6.2.2-a",
    ),
    adopt("encrypts-with-cbc", sender="BDEW-2.2.6.2.2-c"),
    adopt("wraps-with-aes256", sender="BDEW-2.2.6.2.2-d"),
    sends(
        "digest-on-key-wrap",
        "Writes a DigestMethod for the key wrap",
        "it has a DigestMethod on its key wrap",
        "BDEW-2.2.6.2.2-d",
    ),
    sends(
        "reuses-ephemeral-key",
        "Has one ephemeral key for all messages",
        one_ephemeral_key,
        "BDEW-2.2.6.2.2-e BSI-2.4-b",
    ),
    sends(
        "derives-by-hkdf",
        "Derives keys by HKDF",
        f'its key derivation is "{alg.HKDF}"',
        "BDEW-2.2.6.2.2-f",
    ),
    sends(
        "misnames-curve",
        "Names the curve by a word",
        attribute("dsig11:NamedCurve", "URI", "brainpoolP256r1"),
        "BDEW-2.2.6.2.2-g",
    ),
    sends(
        "sends-algorithm-id",
        'Sets AlgorithmID to "0000"',
        'its AlgorithmID is "0000"',
        "BDEW-2.2.6.2.2-h",
    ),
    sends(
        "sends-der-ephemeral-key",
        "Writes the ephemeral key in DER",
        'its ephemeral key form is "SubjectPublicKeyInfo"',
        "BDEW-2.2.6.2.2-i",
    ),
    sends(
        "compresses-ephemeral-key",
        "Writes the ephemeral key as a compressed point",
        'its ephemeral key form is "compressed"',
        "BSI-2.2-a",
    ),
    adopt("reuses-content-key", sender="BSI-9.2-a BSI-2.4-b"),
    sends(
        "sends-96-bit-tag",
        "Cuts the GCM tag to 96 bits",
        'its tag size in bits is "96"',
        "BSI-9.2-a",
    ),
    sends(
        "sends-128-bit-iv",
        "Uses a 128-bit IV with GCM",
        'its IV size in bits is "128"',
        "BSI-9.2-a",
    ),
    sends(
        "wraps-with-rightmost-bits",
        "Takes the wrapping key from the wrong end of the KDF output",
        'its wrapping key is "the rightmost bits of the KDF output"',
        "BSI-9.2-b",
    ),
]
