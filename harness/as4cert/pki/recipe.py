"""The shape of a market's test PKI, read from certs/recipes."""

import tomllib
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa, x25519

from as4cert.bundle import RECIPES
from as4cert.wss.algorithms import CURVES, DIGESTS
from as4cert.wss.credential import PrivateKey, SigningKey

Purpose = Literal["tls", "sign", "encrypt"]
PURPOSES: tuple[Purpose, ...] = ("tls", "sign", "encrypt")
_STOCKED = "RSA-2048"
_stock: list[SigningKey] = []


@dataclass(frozen=True)
class CaRecipe:
    subject: str
    key: str
    digest: str
    """It is "none" for an EdDSA key, which needs no separate hash."""
    days: tuple[int, int] = (-365, 3650)


@dataclass(frozen=True)
class LeafRecipe:
    subject: str
    key: str
    days: int
    usages: dict[str, list[str]]
    keys: dict[str, str] = field(default_factory=dict)
    """For the purposes whose kind of key is not `key`."""

    def key_for(self, purpose: Purpose) -> str:
        return self.keys.get(purpose, self.key)


@dataclass(frozen=True)
class Recipe:
    root: CaRecipe
    issuers: dict[str, CaRecipe]
    leaf: LeafRecipe
    name: str = ""

    @property
    def uses_stock(self) -> bool:
        return self.leaf.key == _STOCKED

    def lab_key(self, kind: str, holder: str) -> PrivateKey:
        """The labs of one process, as `prove` makes by the hundred, share their slow RSA keys.

        Within a lab, no two holders have the same key.
        """
        return _kept_key(kind, self.name, holder) if kind.startswith("RSA-") else generate_key(kind)


@cache
def load_recipe(name: str) -> Recipe:
    data = tomllib.loads((RECIPES / f"{name}.toml").read_text("utf-8"))
    issuers = {key: CaRecipe(**value) for key, value in data["issuers"].items()}
    root, leaf = CaRecipe(**data["root"]), LeafRecipe(**data["leaf"])
    return Recipe(root, issuers, leaf, name)


@cache
def _kept_key(kind: str, recipe: str, holder: str) -> PrivateKey:
    return generate_key(kind)


def generate_key(kind: str) -> PrivateKey:
    """`kind` is a curve's name, or RSA with a size, as in RSA-3072."""
    return x25519.X25519PrivateKey.generate() if kind == "X25519" else generate_signing_key(kind)


def generate_signing_key(kind: str) -> SigningKey:
    if kind == "Ed25519":
        return ed25519.Ed25519PrivateKey.generate()
    if kind == _STOCKED:
        with suppress(IndexError):
            return _stock.pop()
    if kind.startswith("RSA-"):
        return rsa.generate_private_key(65537, int(kind[4:]))
    return ec.generate_private_key(next(c for c in CURVES.values() if c.name == kind))


def stock_up(count: int) -> None:
    """Make keys ahead, for throwaway labs in forked processes. Each has its own copy to use up."""
    _stock.extend([generate_signing_key(_STOCKED) for _ in range(count)])


def digest_named(name: str) -> hashes.HashAlgorithm | None:
    if name == "none":
        return None
    return next(digest for digest in DIGESTS.values() if digest.name == name)
