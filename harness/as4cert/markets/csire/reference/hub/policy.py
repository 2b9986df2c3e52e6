"""The policy of a hub that conforms to the TSSI."""

from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.reference.hub import admission, work
from as4cert.markets.csire.reference.hub.admission import only
from as4cert.markets.csire.reference.hub.call import HubPolicy, Step
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.reference.msh.policy import Steps
from as4cert.wss import algorithms as alg

SIGNATURE = "ds:SignatureMethod/@Algorithm"
DIGEST = "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm"
KEY_TRANSPORT = "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm"
CONTENT = "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm"


def conforming_hub(settings: CsireSettings) -> HubPolicy:
    operations: dict[str, dict[str, Step]] = {
        SEND: {
            "root": work.root,
            "structure": work.send_structure,
            "one document": work.one_document,
            "business schema": work.business_schema,
            "duplicate": work.duplicate,
            "process": work.process,
        },
        PEEK: {
            "root": work.root,
            "structure": work.peek_structure,
            "queues named": work.queues_named,
            "queues known": work.queues_known,
            "all by default": work.all_by_default,
            "select": work.select,
            "reply": work.reply,
        },
        DEQUEUE: {
            "root": work.root,
            "structure": work.dequeue_structure,
            "duplicate": work.duplicate,
            "look up": work.look_up,
            "owned": work.owned,
            "was peeked": work.was_peeked,
            "remove": work.remove,
        },
    }
    return HubPolicy(
        Steps(_admission()),
        {name: Steps(steps) for name, steps in operations.items()},
        pull=settings.pull,
        empty_queue_status=settings.empty_queue_status,
    )


def _admission() -> dict[str, Step]:
    signatures = (f"{alg.MORE}rsa-sha{bits}" for bits in (256, 384, 512))
    return {
        "address": admission.address,
        "user": admission.user,
        "client certificate": admission.client_certificate,
        "envelope": admission.envelope,
        "SOAP version": admission.soap_version,
        "schema": admission.schema,
        "one unit": admission.one_unit,
        "operation": admission.operation,
        "right": admission.right,
        "service": admission.service,
        "P-Mode": admission.pmode,
        "sender": admission.sender,
        "addressee": admission.addressee,
        "roles": admission.roles,
        "attachment size": admission.attachment_size,
        "signed": admission.signed,
        "signature algorithm": only(SIGNATURE, *signatures),
        "digest": only(DIGEST, alg.SHA1, alg.SHA256, alg.SHA384, alg.SHA512),
        "key transport": only(KEY_TRANSPORT, alg.RSA_OAEP_MGF1P, alg.RSA_1_5, alg.RSA_OAEP),
        "content encryption": only(CONTENT, *alg.CONTENT_KEY_SIZES),
        "decryption": admission.decryption,
        "verification": admission.verification,
        "signature": admission.signature,
        "coverage": admission.coverage,
        "signer": admission.signer,
        "compression": admission.compression,
        "payload": admission.payload,
    }
