"""Signatures, encryption and message-layer certificates that are wrong."""

from as4cert.markets.csire.profile.operations import DEQUEUE, SEND
from as4cert.markets.csire.reference.defects.changes import (
    calls,
    in_both_roles,
    participant,
    replies,
)
from as4cert.markets.csire.reference.defects.messages import both
from as4cert.pki.faults import GOOD
from as4cert.pki.recipe import Purpose
from as4cert.reference.changes import attribute, certificate, instead, makes, refuses, skips
from as4cert.reference.defect import Defect, defect, issued
from as4cert.reference.msh.checks import CONTENT, DIGEST, KEY_WRAP, SIGNATURE, has, only, values
from as4cert.wss import algorithms as alg
from as4cert.wss.decrypt import decrypt

_SWA_1_0 = "http://docs.oasis-open.org/wss/2004/XX/oasis-2004XX-wss-swa-profile-1.0#"


def _default_only(name: str, check: str, path: str, default: str, rule: str) -> Defect:
    description = f"Takes only the default {check}"
    change = instead(check, only(path, default))
    return defect(f"default-{name}-only", description, change, hub=rule)


def _certificate(
    name: str, description: str, fault: str, rule: str, usages: Purpose = "sign"
) -> Defect:
    return in_both_roles(name, description, rule, certificate("sign", fault, "sign", usages))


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
        attribute("xenc:EncryptedData[@MimeType]", "Type", _SWA_1_0 + "Attachment-Content-Only"),
        "TSSI-5.3.2-b",
    ),
    both(
        "triple-des",
        "Names Triple DES as its content encryption",
        attribute(
            "xenc:EncryptedData/xenc:EncryptionMethod", "Algorithm", alg.XENC + "tripledes-cbc"
        ),
        "TSSI-5.3.2-c TSSI-6.3.2-e",
        participant="TSSI-6.3.2-g",
        hub="TSSI-6.3.2-b",
    ),
    both(
        "unlisted-key-transport",
        "Names a key wrap where a key transport belongs",
        attribute("xenc:EncryptedKey/xenc:EncryptionMethod", "Algorithm", alg.KW_AES128),
        "TSSI-6.3.2-d",
        participant="TSSI-6.3.2-g",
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
    _default_only("signature", "signature algorithm", SIGNATURE, alg.RSA_SHA256, "TSSI-6.3.1-b"),
    _default_only("digest", "digest", DIGEST, alg.SHA256, "TSSI-6.3.1-c"),
    _default_only("key-transport", "key transport", KEY_WRAP, alg.RSA_OAEP_MGF1P, "TSSI-6.3.2-d"),
    _default_only("cipher", "content encryption", CONTENT, alg.AES128_GCM, "TSSI-6.3.2-e"),
    defect(
        "refuses-prefix-list",
        "Refuses a signature with a PrefixList",
        refuses(has("ec:InclusiveNamespaces/@PrefixList")),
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
        instead("decryption", lambda reply: decrypt(reply.message, []), of="answer"),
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
    in_both_roles(
        "takes-revoked-signers",
        "Does not check the status of a signing certificate",
        "TSSI-6.4-d",
        skips("revocation", of="signer"),
        skips("revocation", of="answer signer"),
    ),
    defect(
        "only-sends-are-secured",
        "Neither signs nor encrypts PeekMessage and DequeueMessage",
        participant(choose=lambda pmodes: pmodes[0 if pmodes[0].operation == SEND else -1]),
        participant="IRIESP-7-a",
    ),
    both(
        "encrypts-before-signing",
        "Signs the ciphertext",
        "it is encrypted before it is signed",
        "IRIESP-7-a",
    ),
    defect(
        "encrypts-to-itself",
        "Encrypts a DequeueMessage to a certificate of its own",
        makes(DEQUEUE, lambda draft: setattr(draft, "recipient", draft.signer.chain)),
        participant="TSSI-6.3.2-g",
    ),
    defect(
        "never-verifies-replies",
        "Takes a reply whatever its signature",
        skips("signed", "signature", "coverage", of="answer"),
        participant="IRIESP-7-c",
    ),
    defect(
        "takes-expired-signers",
        "Does not check the dates of a signing certificate",
        skips("dates", of="signer"),
        skips("dates", of="answer signer"),
        participant="IRIESP-7-c",
        hub="TSSI-6.3.1-e",
    ),
    *(
        in_both_roles(
            f"revoked-{name}-certificate",
            f"Its {name} certificate is revoked",
            "TSSI-6.4-f",
            lab=issued(**{purpose: "is revoked"}),
        )
        for purpose, name in {"tls": "tls", "sign": "signing", "encrypt": "encryption"}.items()
    ),
    defect(
        "ignores-key-usage",
        "Takes a certificate that is not for signing",
        *(skips("key usage", of=use) for use in ("client", "server", "signer", "answer signer")),
        participant="TSSI-6.2-g IRIESP-7-c",
        hub="TSSI-6.2-g TSSI-6.3.1-e",
    ),
]
