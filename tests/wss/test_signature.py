import hashlib
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, ed25519
from cryptography.hazmat.primitives.asymmetric.utils import encode_dss_signature
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.payload import Payload
from as4cert.errors import UsageError
from as4cert.wss import algorithms as alg
from as4cert.wss.security import from_base64, in_security, to_base64
from as4cert.wss.tokens import Reference, certificates_as_written
from as4cert.wss.transforms import canonicalize
from as4cert.wss.verify import verify
from ebms.samples import user_message
from wss.parties import BRAINPOOL, RSA, credential, recipient, signed

EMBEDDED = {Reference.X509V3, Reference.PKI_PATH, Reference.X509_CERTIFICATE}


def only(message, path):
    [element] = in_security(message, path)
    return element


@pytest.mark.parametrize(
    ("key", "algorithm"),
    [
        *((curve.name, alg.ECDSA_SHA256) for curve in alg.CURVES.values()),
        *((BRAINPOOL, f"{alg.MORE}ecdsa-sha{bits}") for bits in (1, 224, 384, 512)),
        *((RSA, f"{alg.MORE}rsa-sha{bits}") for bits in (224, 256, 384, 512)),
        (RSA, alg.DSIG + "rsa-sha1"),
    ],
)
def test_each_signature_algorithm(key, algorithm):
    message = signed(key=key, algorithm=algorithm)
    verification = verify(message)
    assert (verification.state, verification.algorithm) == ("valid", algorithm)
    assert all(map(verification.covers, (message.messaging, message.body, *message.attachments)))
    only(message, "ds:Signature/ds:SignedInfo").set("Id", "added")
    assert verify(message).faults == ["SignedInfo does not verify"]


@pytest.mark.parametrize("digest", alg.DIGESTS)
def test_each_digest(digest):
    message = signed(digest=digest)
    verification = verify(message)
    expected = hashlib.new(alg.DIGESTS[digest].name, message.attachments[0].content.read())
    assert verification.references[-1].claim.value == expected.digest()
    assert verification.state == "valid"


def test_soap_1_1():
    assert verify(signed(user_message(soap=xml.SOAP11))).state == "valid"


def test_an_unsigned_message_has_no_verification():
    assert verify(user_message()) is None


def test_a_key_of_the_wrong_kind_cannot_sign():
    with pytest.raises(UsageError, match="cannot sign"):
        signed(algorithm=alg.RSA_SHA256)


@pytest.mark.parametrize("form", Reference)
def test_each_token_reference(form):
    message = signed(reference=form)
    verification = verify(message, [recipient().chain, credential().chain])
    assert (verification.state, verification.token.form) == ("valid", form)
    assert verification.token.chain[0] == credential().certificate
    alone = verify(message, [recipient().chain])
    assert alone.state == ("valid" if form in EMBEDDED else "undecidable")


def test_a_pki_path_ends_with_the_signer():
    token = only(signed(reference=Reference.PKI_PATH), "wsse:BinarySecurityToken")
    chain = [certificate.public_bytes(Encoding.DER) for certificate in credential().chain]
    assert certificates_as_written(token) == chain[::-1]


def test_a_pkcs7_token_is_read():
    message = signed()
    token = only(message, "wsse:BinarySecurityToken")
    token.set("ValueType", alg.X509 + "PKCS7")
    token.text = to_base64(pkcs7.serialize_certificates(list(credential().chain), Encoding.DER))
    assert verify(message).token.chain == credential().chain


def test_another_certificate_is_wrong_and_an_unreadable_one_is_missing():
    message = signed()
    token = only(message, "wsse:BinarySecurityToken")
    token.text = to_base64(recipient().certificate.public_bytes(Encoding.DER))
    assert verify(message).state == "invalid"
    token.text = "MIIC..."
    assert verify(message).state == "undecidable"


def test_an_ecdsa_value_is_r_and_s_and_not_der():
    message = signed()
    signed_info, value = only(message, "ds:Signature")[:2]
    raw = from_base64(value.text)
    der = encode_dss_signature(int.from_bytes(raw[:32]), int.from_bytes(raw[32:]))
    credential().key.public_key().verify(der, canonicalize(signed_info), ec.ECDSA(hashes.SHA256()))
    value.text = to_base64(der)
    verification = verify(message)
    assert (verification.state, verification.signed_info) == ("invalid", "verifies only as DER")


def test_ed25519_is_checked():
    key, name = ed25519.Ed25519PrivateKey.generate(), x509.Name.from_rfc4514_string("CN=Ed")
    now = datetime.now(UTC)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now).sign(key, None)
    message = signed()
    token = only(message, "wsse:BinarySecurityToken")
    token.text = to_base64(certificate.public_bytes(Encoding.DER))
    signed_info, value = only(message, "ds:Signature")[:2]
    signed_info[1].set("Algorithm", alg.ED25519)
    assert verify(message).state == "invalid"
    value.text = to_base64(key.sign(canonicalize(signed_info)))
    assert verify(message).state == "valid"


@pytest.mark.parametrize(
    ("mime_type", "content", "digested"),
    [
        ("application/xml", b"<?xml version='1.0'?><a  b='1'/><!--c-->", b'<a b="1"></a>'),
        ("application/xml", b"<?p?><a/>", b"<?p?>\n<a></a>"),
        ("text/plain", b"a\nb\r\nc\r", b"a\r\nb\r\nc\r\n"),
        ("application/pdf", b"a\nb", b"a\nb"),
    ],
)
def test_an_attachment_is_digested_in_its_canonical_form(mime_type, content, digested):
    spans = (bytes([byte]) for byte in content)
    verification = verify(signed(user_message(Payload(Blob(*spans), mime_type), compressed=False)))
    assert verification.references[-1].claim.value == hashlib.sha256(digested).digest()
    assert verification.state == "valid"


def test_the_complete_transform_binds_the_headers():
    message = signed(attachment_transform=alg.ATTACHMENT_COMPLETE)
    assert verify(message).state == "valid"
    [part] = message.attachments
    part.set_header("Content-Type", "application/pdf")
    assert verify(message).state == "invalid"
    # Nor may the signed headers be passed off as the start of the content.
    headers = b"Content-ID:<p1@example.com>\r\nContent-Type:application/gzip\r\n"
    part.content = Blob.join([headers, part.content])
    assert verify(message).state == "invalid"
