"""The PyPI package as4 as a peer. It runs in an environment of its own, one JSON call at a time."""

import base64
import email
import json
import sys
from pathlib import Path

import as4
from as4.core.message import AS4Message
from as4.core.receipt import AS4Receipt
from as4.profiles.peppol.document_identifier import BusdoxDocidQnsDocumentIdentifier
from as4.profiles.peppol.message import PeppolAS4Message, PeppolAS4MessageBuilderArgs
from as4.utils.mime_handler import MIMEHandler
from cryptography import x509
from cryptography.hazmat.primitives.serialization import load_pem_private_key


def certificate(path):
    return x509.load_pem_x509_certificates(Path(path).read_bytes())[0]


def own_party(stem):
    key = as4.AS4LocalPrivateKey(load_pem_private_key(Path(f"{stem}.key").read_bytes(), None))
    credentials = as4.AS4InternalCredentials(
        certificate=certificate(f"{stem}.pem"), private_key=key
    )
    return as4.AS4InternalParty(
        identity=as4.AS4PartyIdentity(party_id="peer"), credentials=credentials
    )


def receive(call):
    """Its plain AS4 layer: the Peppol rules above it would ask for a Peppol envelope."""
    policy = as4.SecurityPolicy(
        signer_resolver=as4.pinned_certificates(certificate(call["signer"]))
    )
    context = as4.AS4ParseContext(local_party=own_party(call["own"]), security_policy=policy)
    headers = {"Content-Type": call["content_type"]}
    package = MIMEHandler.payload_from_request(headers, base64.b64decode(call["body"]))
    # Its own splitter is Peppol's, and keeps one attachment.
    envelope, *parts = email.message_from_bytes(package).get_payload()
    attachments = {MIMEHandler.get_content_id(p): p.get_payload(decode=True) for p in parts}
    message = AS4Message.parse(context, envelope.get_payload(decode=True), attachments)
    if message.parse_error:
        return {"error": type(message.parse_error).__name__, "detail": message.parse_error.detail}
    receipt = AS4Receipt.for_message(
        message=message, local_party=own_party(call["own_signing"]), references=as4.AS4References()
    )
    headers, body = receipt.get_request_data()
    payloads = [base64.b64encode(data).decode() for data in message.decrypted_data.values()]
    return {"payloads": payloads} | wire(headers, body)


def send(call):
    """It builds only Peppol messages, so the document travels inside their envelope."""
    recipient = as4.AS4ExternalParty(
        identity=as4.AS4PartyIdentity(party_id="as4cert"),
        credentials=as4.AS4BaseCredentials(certificate=certificate(call["recipient"])),
    )
    arguments = PeppolAS4MessageBuilderArgs(
        sender="9999:peer",
        recipient="9999:as4cert",
        document_type_identifier=BusdoxDocidQnsDocumentIdentifier(
            syntax_specific_id="urn:example::Nomination", customization_id="gas", version="5.1"
        ),
        document_identification_instance_identifier="1",
        process_identifier="urn:example:nomination",
        c1_country_id="BE",
    )
    message = PeppolAS4Message.build_message(
        payload=base64.b64decode(call["document"]),
        local_party=own_party(call["own"]),
        remote_party=recipient,
        builder_args=arguments,
        references=as4.AS4References(),
    )
    body, boundary = message.get_request_data()
    return wire(message.get_http_headers(boundary), body)


def wire(headers, body):
    content_type = next(value for name, value in headers.items() if name.lower() == "content-type")
    return {"content_type": content_type, "body": base64.b64encode(body).decode()}


if __name__ == "__main__":
    calls = json.load(sys.stdin)
    json.dump([{"receive": receive, "send": send}[c["operation"]](c) for c in calls], sys.stdout)
