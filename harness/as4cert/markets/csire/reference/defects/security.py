"""Signatures, encryption and message-layer certificates that are wrong."""

from as4cert.markets.csire.profile.operations import OperationDraft
from as4cert.markets.csire.reference.defects.changes import (
    Variation,
    calls,
    instead,
    participant,
    refuses,
    reissued,
    replies,
    trusts_blindly,
)
from as4cert.markets.csire.reference.defects.messages import both
from as4cert.markets.csire.reference.hub import policy
from as4cert.markets.csire.reference.hub.admission import only, values
from as4cert.pki.faults import GOOD
from as4cert.profiles.variations.table import for_each
from as4cert.reference.defect import Defect, defect
from as4cert.wss import algorithms as alg

_SWA_1_0 = "http://docs.oasis-open.org/wss/2004/XX/oasis-2004XX-wss-swa-profile-1.0#"


def _labelled(path: str, name: str, value: str) -> Variation:
    def label(letter: OperationDraft) -> None:
        for_each(letter, "secured", path, lambda element: element.set(name, value))

    return label


def _default_only(name: str, step: str, path: str, default: str, rule: str) -> Defect:
    description = f"Takes only the default {step}"
    return defect(f"default-{name}-only", description, instead(step, only(path, default)), hub=rule)


def _certificate(
    name: str, description: str, fault: str, rule: str, usages: str = "sign"
) -> Defect:
    return defect(name, description, reissued("sign", fault, usages), participant=rule, hub=rule)


DEFECTS = [
    both("never-signs", "Does not sign", "it is not signed", "TSSI-5.3.1-e IRIESP-7-a"),
    both(
        "signs-header-only",
        "Leaves attachments out of its signature",
        'it has a signature that leaves out "the attachments"',
        "TSSI-5.3.1-e",
    ),
    both(
        "never-encrypts",
        "Does not encrypt",
        "it is not encrypted",
        "IRIESP-7-a",
        hub="TSSI-5.3.1-f TSSI-6.3.2-b",
    ),
    both(
        "swa-profile-1.0",
        "Encrypts attachments by the draft profile of WS-Security 1.0",
        _labelled("xenc:EncryptedData[@MimeType]", "Type", _SWA_1_0 + "Attachment-Content-Only"),
        "TSSI-5.3.2-b",
    ),
    both(
        "triple-des",
        "Names Triple DES as its content encryption",
        _labelled(
            "xenc:EncryptedData/xenc:EncryptionMethod", "Algorithm", alg.XENC + "tripledes-cbc"
        ),
        "TSSI-5.3.2-c TSSI-6.3.2-e",
        hub="TSSI-6.3.2-b",
    ),
    both(
        "unlisted-key-transport",
        "Names a key wrap where a key transport belongs",
        _labelled("xenc:EncryptedKey/xenc:EncryptionMethod", "Algorithm", alg.KW_AES128),
        "TSSI-6.3.2-d",
        hub="TSSI-6.3.2-b",
    ),
    defect(
        "sends-username-token",
        "Adds a UsernameToken to its replies",
        replies("it carries a UsernameToken"),
        hub="TSSI-5.3.2-e",
    ),
    both(
        "rsa-sha224",
        "Signs with RSA-SHA224",
        f'its signature algorithm is "{alg.MORE}rsa-sha224"',
        "TSSI-6.3.1-b",
    ),
    both(
        "sha224",
        "Digests with SHA-224",
        f'its digest algorithm is "{alg.MORE}sha224"',
        "TSSI-6.3.1-c",
    ),
    defect(
        "legacy-algorithms",
        "Uses SHA-1 and CBC",
        calls(
            f'its digest algorithm is "{alg.SHA1}"',
            f'its content encryption is "{alg.XENC}aes128-cbc"',
        ),
        participant="TSSI-6.3.1-c TSSI-6.3.2-f",
    ),
    both(
        "key-identifier",
        "Names the recipient's certificate by its key identifier",
        'its recipient reference is "X509SubjectKeyIdentifier"',
        "TSSI-6.3.2-c",
    ),
    _default_only(
        "signature", "signature algorithm", policy.SIGNATURE, alg.RSA_SHA256, "TSSI-6.3.1-b"
    ),
    _default_only("digest", "digest", policy.DIGEST, alg.SHA256, "TSSI-6.3.1-c"),
    _default_only(
        "key-transport", "key transport", policy.KEY_TRANSPORT, alg.RSA_OAEP_MGF1P, "TSSI-6.3.2-d"
    ),
    _default_only("cipher", "content encryption", policy.CONTENT, alg.AES128_GCM, "TSSI-6.3.2-e"),
    defect(
        "refuses-prefix-list",
        "Refuses a signature with a PrefixList",
        refuses(lambda call: values(call, "ec:InclusiveNamespaces/@PrefixList")),
        hub="TSSI-6.3.1-d",
    ),
    defect(
        "decrypts-by-p-mode",
        "Decrypts only under a P-Mode that encrypts",
        refuses(lambda call: not call.pmode.encrypt and values(call, "xenc:EncryptedData/@Id")),
        hub="TSSI-6.3.2-a",
    ),
    defect(
        "cannot-decrypt",
        "Has no key for the hub's replies",
        participant(decrypts=False),
        participant="TSSI-6.3.2-b",
    ),
    _certificate(
        "no-non-repudiation",
        "Signs with a certificate that is not for non-repudiation",
        GOOD,
        "TSSI-6.3.1-a",
        usages="tls",
    ),
    _certificate(
        "no-status-address",
        "Signs with a certificate that names no revocation service",
        "names no revocation service",
        "TSSI-6.4-c",
    ),
    _certificate(
        "stale-crl",
        "Signs with a certificate whose CA publishes no current CRL",
        "comes from a CA whose CRL ran out five days ago",
        "TSSI-6.4-c",
    ),
    _certificate(
        "short-key", "Signs with a key of 1024 bits", 'has the key "RSA-1024"', "TSSI-6.4-e"
    ),
    defect(
        "takes-revoked-signers",
        "Does not check the status of a signing certificate",
        trusts_blindly("sign", "revocation"),
        participant="TSSI-6.4-d",
        hub="TSSI-6.4-d",
    ),
]
