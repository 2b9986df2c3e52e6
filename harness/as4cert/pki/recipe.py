"""The shape of a market's test PKI, read from certs/recipes."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Literal

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from as4cert.bundle import RECIPES
from as4cert.wss.algorithms import CURVES, DIGESTS
from as4cert.wss.credential import PrivateKey

Purpose = Literal["tls", "sign", "encrypt"]
PURPOSES: tuple[Purpose, ...] = ("tls", "sign", "encrypt")


@dataclass(frozen=True)
class CaRecipe:
    subject: str
    key: str
    digest: str


@dataclass(frozen=True)
class LeafRecipe:
    subject: str
    key: str
    days: int
    usages: dict[str, list[str]]


@dataclass(frozen=True)
class Recipe:
    root: CaRecipe
    issuers: dict[str, CaRecipe]
    leaf: LeafRecipe


@cache
def load_recipe(name: str) -> Recipe:
    data = tomllib.loads((RECIPES / f"{name}.toml").read_text("utf-8"))
    issuers = {key: CaRecipe(**value) for key, value in data["issuers"].items()}
    return Recipe(CaRecipe(**data["root"]), issuers, LeafRecipe(**data["leaf"]))


def generate_key(kind: str) -> PrivateKey:
    """`kind` is a curve's name, or RSA with a size, as in RSA-3072."""
    if kind.startswith("RSA-"):
        return rsa.generate_private_key(65537, int(kind[4:]))
    return ec.generate_private_key(next(c for c in CURVES.values() if c.name == kind))


def digest_named(name: str) -> hashes.HashAlgorithm:
    return next(digest for digest in DIGESTS.values() if digest.name == name)
