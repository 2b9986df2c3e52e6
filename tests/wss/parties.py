"""Keys and secured messages for the tests of WS-Security and the PKI."""

from functools import cache

from as4cert.ebms.packaging import pack, unpack
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import load_recipe
from as4cert.wss import algorithms as alg
from as4cert.wss.encrypt import Encryption, encrypt
from as4cert.wss.sign import Signing, sign
from ebms.samples import user_message

BRAINPOOL, RSA = "brainpoolP256r1", "RSA-2048"
PKI_URL = "http://pki.example.com"


@cache
def authority():
    return Authority.create(load_recipe("sm-pki"), PKI_URL)


def order(purpose="sign", **changes):
    return Order(purpose, "Acme", "9900000000001", "https://localhost:8443/as4", **changes)


def credential(key=BRAINPOOL, purpose="sign"):
    return _issued_once(key, purpose)


@cache
def _issued_once(key, purpose):
    return authority().issue(order(purpose, key=key))


def sent(message):
    """The message as its receiver has it."""
    return unpack(pack(message))


def signed(message=None, key=BRAINPOOL, **choices):
    message = message or user_message()
    algorithm = alg.RSA_SHA256 if key == RSA else alg.ECDSA_SHA256
    sign(message, credential(key), Signing(**({"algorithm": algorithm} | choices)))
    return sent(message)


def recipient(key=BRAINPOOL):
    return credential(key, "encrypt")


def encrypted(message=None, key=BRAINPOOL, **choices):
    message = message or signed()
    transport = alg.RSA_OAEP if key == RSA else alg.KW_AES128
    encrypt(message, recipient(key).chain, Encryption(**({"key_encryption": transport} | choices)))
    return sent(message)
