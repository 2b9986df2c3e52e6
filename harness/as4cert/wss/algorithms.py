"""Algorithm identifiers of XML Signature, XML Encryption and WS-Security."""

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec

DSIG = "http://www.w3.org/2000/09/xmldsig#"
MORE = "http://www.w3.org/2001/04/xmldsig-more#"
XENC = "http://www.w3.org/2001/04/xmlenc#"
XENC11 = "http://www.w3.org/2009/xmlenc11#"
SWA = "http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#"
WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-soap-message-security-1.0#"
WSS11 = "http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#"
X509 = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-x509-token-profile-1.0#"

EXC_C14N = "http://www.w3.org/2001/10/xml-exc-c14n#"
C14N = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
C14N11 = "http://www.w3.org/2006/12/xml-c14n11"
ENVELOPED = DSIG + "enveloped-signature"
STR_TRANSFORM = WSS + "STR-Transform"
ATTACHMENT_CONTENT = SWA + "Attachment-Content-Signature-Transform"
ATTACHMENT_COMPLETE = SWA + "Attachment-Complete-Signature-Transform"

SHA1 = DSIG + "sha1"
SHA256 = XENC + "sha256"
SHA384 = MORE + "sha384"
SHA512 = XENC + "sha512"
DIGESTS: dict[str, hashes.HashAlgorithm] = {
    SHA1: hashes.SHA1(),
    MORE + "sha224": hashes.SHA224(),
    SHA256: hashes.SHA256(),
    SHA384: hashes.SHA384(),
    XENC + "sha384": hashes.SHA384(),
    SHA512: hashes.SHA512(),
}

RSA_SHA256 = MORE + "rsa-sha256"
ECDSA_SHA256 = MORE + "ecdsa-sha256"
ED25519 = "http://www.w3.org/2021/04/xmldsig-more#eddsa-ed25519"

AES128_GCM = XENC11 + "aes128-gcm"
CONTENT_KEY_SIZES = {
    **{f"{XENC11}aes{bits}-gcm": bits // 8 for bits in (128, 192, 256)},
    **{f"{XENC}aes{bits}-cbc": bits // 8 for bits in (128, 192, 256)},
}

KW_AES128 = XENC + "kw-aes128"
WRAPPING_KEY_SIZES = {f"{XENC}kw-aes{bits}": bits // 8 for bits in (128, 192, 256)}
RSA_1_5 = XENC + "rsa-1_5"
RSA_OAEP_MGF1P = XENC + "rsa-oaep-mgf1p"
RSA_OAEP = XENC11 + "rsa-oaep"
MGF1_SHA256 = XENC11 + "mgf1sha256"
MASKS = {f"{XENC11}mgf1{digest.name}": digest for digest in DIGESTS.values()}

ECDH_ES = XENC11 + "ECDH-ES"
X25519 = "http://www.w3.org/2021/04/xmldsig-more#x25519"
CONCAT_KDF = XENC11 + "ConcatKDF"
HKDF = "http://www.w3.org/2021/04/xmldsig-more#hkdf"
HMACS = {f"{MORE}hmac-{digest.name}": digest for digest in DIGESTS.values()}

CURVES: dict[str, ec.EllipticCurve] = {
    "urn:oid:1.3.36.3.3.2.8.1.1.7": ec.BrainpoolP256R1(),
    "urn:oid:1.3.36.3.3.2.8.1.1.11": ec.BrainpoolP384R1(),
    "urn:oid:1.3.36.3.3.2.8.1.1.13": ec.BrainpoolP512R1(),
    "urn:oid:1.2.840.10045.3.1.7": ec.SECP256R1(),
    "urn:oid:1.3.132.0.34": ec.SECP384R1(),
    "urn:oid:1.3.132.0.35": ec.SECP521R1(),
}
