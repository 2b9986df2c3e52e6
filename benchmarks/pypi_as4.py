"""The yardstick of exchange.py. For each number read, prints the CPU time of so many exchanges."""

import sys
import time
from pathlib import Path
from typing import Any

import as4
from as4 import peppol
from cryptography import x509
from cryptography.hazmat.primitives.serialization import load_pem_private_key


def party(stem: Path) -> tuple[Any, Any]:
    """As it knows itself, and as its partner knows it."""
    certificate = x509.load_pem_x509_certificates(stem.with_suffix(".pem").read_bytes())[0]
    key = as4.AS4LocalPrivateKey(load_pem_private_key(stem.with_suffix(".key").read_bytes(), None))
    return (
        peppol.create_peppol_internal_party(stem.name, certificate=certificate, private_key=key),
        peppol.create_peppol_external_party(stem.name, certificate=certificate),
    )


def exchange(document: bytes, sender: Any, receiver: Any, partner: Any, policy: Any) -> None:
    message = peppol.build_peppol_message(
        document,
        local_party=sender,
        remote_party=partner,
        sender="9932:1111111111",
        recipient="9932:2222222222",
        sender_country_id="GB",
        document_type_identifier_scheme="busdox-docid-qns",
        document_type_identifier_value="urn:example:readings::Readings##urn:example::1",
        process_identifier="urn:example:process",
    )
    body, boundary = message.get_request_data()
    headers = message.get_http_headers(boundary)
    received = peppol.parse_peppol_message(headers, body, receiver, security_policy=policy)
    _, signal = received.build_signal()
    if not received.successful:
        sys.exit(f"as4 refused its own message: {signal!r}")
    receipt = peppol.parse_peppol_receipt(signal, partner.credentials.certificate)
    receipt.verify_non_repudiation(message.signed_references)


def main(folder: Path) -> None:
    (sender, _), (receiver, partner) = party(folder / "sender"), party(folder / "receiver")
    pinned = as4.pinned_certificates(sender.credentials.certificate)
    policy = as4.SecurityPolicy(signer_resolver=pinned)
    document = (folder / "document.xml").read_bytes()
    for line in sys.stdin:
        began = time.process_time()
        for _ in range(int(line)):
            exchange(document, sender, receiver, partner, policy)
        print(time.process_time() - began, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
