"""A product whose algorithms, token references or certificates are wrong."""

from as4cert.markets.entsog.reference.changes import ignores, only_in
from as4cert.pki.validation import key_kind
from as4cert.reference.changes import instead, makes, octets, refuses, setting
from as4cert.reference.defect import defect, issued
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import has, only
from as4cert.reference.msh.defects import in_both_roles
from as4cert.reference.msh.defects.messages import sends
from as4cert.wss import algorithms as alg

_EITHER = [
    defect(
        "one-token-reference",
        "Cannot be told how to name certificates",
        ignores("token_reference"),
        sender="ENTSOG-2.2.6.2-g ENTSOG-2.2.6.2-h",
    ),
    defect(
        "refuses-issuer-serial",
        "Cannot find a certificate by issuer and serial number",
        refuses(has("ds:X509IssuerSerial")),
        receiver="ENTSOG-2.2.6.2-g",
    ),
    in_both_roles(
        "no-binary-tokens",
        "Neither writes nor reads a BinarySecurityToken",
        "ENTSOG-2.2.6.2-f ENTSOG4-2.2.6.2.3-e",
        makes("message", 'its signing token is "X509IssuerSerial"'),
        refuses(has("ds:Signature//wsse:Reference")),
    ),
    sends(
        "names-recipient-as-in-bdew",
        "Names the recipient by a bare X509SKI",
        'its recipient reference is "X509SKI"',
        "ENTSOG-2.3.4.3-a ENTSOG4-2.2.6.2.3-i EBMS-7.1-a",
    ),
    in_both_roles(
        "certificate-of-no-organisation",
        "Has a signing certificate that names no organisation",
        "ENTSOG-2.3.4.4-b ENTSOG-2.3.4.5-a",
        lab=issued(sign='has the subject "CN={party_id},C=BE"'),
    ),
    in_both_roles(
        "certificate-without-eic",
        "Has a signing certificate without its EIC code",
        "ENTSOG-2.3.4.4-c",
        lab=issued(sign='has the subject "CN=as4.example.com,O=as4cert product,C=BE"'),
    ),
    in_both_roles(
        "forged-encryption-certificate",
        "Has an encryption certificate whose signature does not verify",
        "ENTSOG4-2.2.6.2.3-j ECM-3.4-a ECM-5.2-d",
        lab=issued(encrypt="has a forged CA signature"),
    ),
    in_both_roles(
        "revoked-signing-certificate",
        "Has a signing certificate that is revoked",
        "ENTSOG-2.3.4.4-h",
        lab=issued(sign="is revoked, by OCSP only"),
    ),
    defect(
        "long-lived-tls-certificate",
        "Has a TLS certificate for five years",
        lab=issued(tls="is valid for five years"),
        receiver="ENTSOG-2.3.4.4-g ENTSOG-2.3.4.4-c",
    ),
]
_RSA = [
    in_both_roles(
        "older-key-transport",
        "Has only the RSA-OAEP of XML Encryption 1.0",
        "ENTSOG-2.2.6.2-e",
        makes("message", f'its key encryption is "{alg.RSA_OAEP_MGF1P}"'),
        instead("key wrap", only(checks.KEY_WRAP, alg.RSA_OAEP_MGF1P)),
    ),
    in_both_roles(
        "short-rsa-key",
        "Has a signing key of 1024 bits",
        "ENTSOG-2.3.4.4-a",
        lab=issued(sign='has the key "RSA-1024"'),
    ),
]
_CURVES = [
    defect(
        "no-edwards-curves",
        "Refuses Ed25519 and X25519",
        refuses(has(f"ds:SignatureMethod[@Algorithm='{alg.ED25519}']")),
        receiver="ENTSOG4-2.2.6.2.2-a ENTSOG4-2.2.6.2.3-a",
    ),
    sends(
        "bare-ephemeral-key",
        "Writes its X25519 key without the DER around it",
        octets("dsig11:DEREncodedKeyValue", lambda der: der[-32:]),
        "ENTSOG4-2.2.6.2.3-a",
    ),
    defect(
        "derives-by-concat-kdf",
        "Derives keys as the BDEW profile does",
        makes("message", f'its key derivation is "{alg.CONCAT_KDF}"'),
        instead("key derivation", only(checks.DERIVATION, alg.CONCAT_KDF)),
        sender="ENTSOG4-2.2.6.2.3-b ENTSOG4-2.2.6.2.5-c",
        receiver="ENTSOG4-2.2.6.2.3-b",
    ),
    sends("fixed-salt", "Has one salt for all", 'its HKDF Salt is "salt"', "ENTSOG4-2.2.6.2.3-g"),
    in_both_roles(
        "no-alternative-curves",
        "Lacks the option of ECDSA and ECDH-ES",
        "ENTSOG4-2.2.6.2.5-a",
        setting(holds=lambda terms: terms.use != "alternative"),
    ),
    in_both_roles(
        "no-brainpool",
        "Has that option on the NIST curves only",
        "ENTSOG4-2.2.6.2.5-b",
        setting(holds=lambda terms: "brainpool" not in key_kind(terms.signer.certificate)),
    ),
    in_both_roles(
        "certificate-signed-with-ecdsa",
        "Has a signing certificate from a CA without EdDSA",
        "ENTSOG4-2.3.4.4-a",
        lab=issued(sign="comes from a sub-CA of the previous generation"),
    ),
    in_both_roles(
        "old-agreement-key",
        "Has kept its X25519 key for a month",
        "ENTSOG4-2.4.3-a",
        lab=issued(encrypt="is a month old"),
    ),
]
DEFECTS = [*_EITHER, *only_in("3.6", *_RSA), *only_in("4.0", *_CURVES)]
