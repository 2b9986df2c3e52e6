"""A test root with its sub-CAs, which issues good and deliberately bad certificates."""

import ipaddress
import secrets
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, cast
from urllib.parse import urlsplit

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID

from as4cert.bundle import RECIPES
from as4cert.errors import UsageError
from as4cert.files import read_text
from as4cert.pki.recipe import (
    CaRecipe,
    Purpose,
    Recipe,
    digest_named,
    generate_key,
    generate_signing_key,
    load_recipe,
)
from as4cert.pki.storage import load_credential, save_credential
from as4cert.wss.credential import Chain, Credential, PrivateKey, SigningKey

# Products cache CRLs for hours. These serial numbers are on every CRL from the start, so a
# certificate that is issued with one of them is known to be revoked at once.
REVOKED_SERIALS = range(0x7E0000, 0x7E0040)
STALE = "stale"
_RECIPE_FILE = "recipe.txt"
_USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


@dataclass(frozen=True)
class Order:
    """One certificate to issue. The fields after `url` default to a good one."""

    purpose: Purpose
    name: str
    party_id: str
    url: str
    subject: str | None = None
    key: str | None = None
    digest: str | None = None
    issuer: str = "current"
    days: tuple[int, int] | None = None
    """The first and last day of validity, counted from today."""
    revoked: bool = False
    status_by: tuple[str, ...] = ("crl", "ocsp")
    forged: bool = False
    compressed_point: bool = False
    usages: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Authority:
    recipe: Recipe
    url: str
    """Where its CRLs and OCSP responses are served."""
    cas: dict[str, Credential]
    """The root under "root", then the recipe's issuers."""

    @classmethod
    def create(cls, recipe: Recipe, url: str, holder: str = "ca") -> "Authority":
        """Where the recipe reuses keys, authorities of different holders still share none."""
        authority, lab = cls(recipe, url, {}), secrets.token_hex(3)
        for name, shape in {"root": recipe.root, **recipe.issuers}.items():
            authority.cas[name] = authority._new_ca(
                shape, lab, recipe.lab_key(shape.key, f"{holder} {name}")
            )
        return authority

    @classmethod
    def load(cls, folder: Path, recipe: Recipe, url: str) -> "Authority":
        """An authority that has noted its own recipe, as editions differ in it, keeps that."""
        if (folder / _RECIPE_FILE).is_file():
            recipe = _noted_recipe(folder / _RECIPE_FILE)
        names = ("root", *recipe.issuers)
        cas = {n: load_credential(folder / f"{n}.pem", folder / f"{n}.key") for n in names}
        return cls(recipe, url, cas)

    def save(self, folder: Path) -> None:
        for name, credential in self.cas.items():
            save_credential(folder / name, credential)
        if self.recipe.name:
            (folder / _RECIPE_FILE).write_text(self.recipe.name + "\n", "utf-8")

    @property
    def certificates(self) -> Chain:
        return tuple(ca.certificate for ca in self.cas.values())

    def digest(self, ca: str) -> Any:
        return digest_named(self.recipe.issuers.get(ca, self.recipe.root).digest)

    def issue(self, order: Order, key: PrivateKey | None = None) -> Credential:
        leaf, issuer = self.recipe.leaf, self.cas[order.issuer]
        key = key or generate_key(order.key or leaf.key_for(order.purpose))
        subject = (order.subject or leaf.subject).format(name=order.name, party_id=order.party_id)
        serial = secrets.choice(REVOKED_SERIALS) if order.revoked else x509.random_serial_number()
        builder = (
            _builder(subject, key, issuer, order.days or (-1, leaf.days - 1), serial)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(_key_usage(order.usages or leaf.usages[order.purpose]), critical=True)
            .add_extension(_alternative_names(order), critical=False)
        )
        if order.purpose == "tls":
            usages = [ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.SERVER_AUTH]
            builder = builder.add_extension(x509.ExtendedKeyUsage(usages), critical=True)
        builder = self._with_status(builder, order.issuer, order.status_by)
        shape = self.recipe.issuers.get(order.issuer, self.recipe.root)
        signer = generate_signing_key(shape.key) if order.forged else issuer.signing_key
        digest: Any = digest_named(order.digest or shape.digest)
        certificate = builder.sign(signer, digest)
        if order.compressed_point:
            certificate = _compress_point(certificate, signer, digest)
        return Credential(key, (certificate, *(() if order.issuer == "root" else issuer.chain)))

    def add_sub_ca(self, key: str) -> str:
        """One with this kind of key, for as long as this object lives. Returns its name."""
        name = f"sub-{secrets.token_hex(4)}"
        shape = replace(self.recipe.issuers["current"], key=key)
        self.cas[name] = self._new_ca(shape, name, generate_signing_key(key))
        return name

    def _new_ca(self, shape: CaRecipe, lab: str, key: PrivateKey) -> Credential:
        root = self.cas.get("root")
        builder = (
            _builder(shape.subject.format(lab=lab), key, root, shape.days)
            .add_extension(x509.BasicConstraints(True, 0 if root else 1), critical=True)
            .add_extension(_key_usage(["key_cert_sign", "crl_sign"]), critical=True)
        )
        if root:
            builder = self._with_status(builder, "root", ("crl",))
        signer = cast(SigningKey, root.key if root else key)
        return Credential(key, (builder.sign(signer, self.digest("root")),))

    def _with_status(
        self, builder: x509.CertificateBuilder, ca: str, ways: tuple[str, ...]
    ) -> x509.CertificateBuilder:
        if "crl" in ways:
            names = [x509.UniformResourceIdentifier(f"{self.url}/{ca}.crl")]
            points = x509.CRLDistributionPoints([x509.DistributionPoint(names, None, None, None)])
            builder = builder.add_extension(points, critical=False)
        if "ocsp" in ways and ca != STALE:
            name = x509.UniformResourceIdentifier(f"{self.url}/ocsp")
            access = x509.AccessDescription(AuthorityInformationAccessOID.OCSP, name)
            builder = builder.add_extension(x509.AuthorityInformationAccess([access]), False)
        return builder


def _noted_recipe(path: Path) -> Recipe:
    name = read_text(path).strip()
    if not name.replace("-", "").isalnum() or not (RECIPES / f"{name}.toml").is_file():
        raise UsageError(
            f"{path} names no recipe that this as4cert has. `as4cert init` makes a new lab"
        )
    return load_recipe(name)


def _builder(
    subject: str,
    key: PrivateKey,
    issuer: Credential | None,
    days: tuple[int, int],
    serial: int | None = None,
) -> x509.CertificateBuilder:
    name, now = x509.Name.from_rfc4514_string(subject), datetime.now(UTC)
    issuer_key = cast(SigningKey, issuer.key if issuer else key).public_key()
    return (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(issuer.certificate.subject if issuer else name)
        .public_key(key.public_key())
        .serial_number(serial or x509.random_serial_number())
        .not_valid_before(now + timedelta(days[0]))
        .not_valid_after(now + timedelta(days[1]))
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key), False)
    )


def _key_usage(usages: Collection[str]) -> x509.KeyUsage:
    return x509.KeyUsage(**{name: name in usages for name in _USAGES})


def _alternative_names(order: Order) -> x509.SubjectAlternativeName:
    names: list[x509.GeneralName] = [x509.UniformResourceIdentifier(order.url)]
    host = urlsplit(order.url).hostname or "localhost"
    loopback = ("localhost", "127.0.0.1", "::1")
    for name in (loopback if host in loopback else (host,)) if order.purpose == "tls" else ():
        try:
            names.append(x509.IPAddress(ipaddress.ip_address(name)))
        except ValueError:
            names.append(x509.DNSName(name))
    return x509.SubjectAlternativeName(names)


def _compress_point(
    certificate: x509.Certificate, signer: PrivateKey, digest: hashes.HashAlgorithm
) -> x509.Certificate:
    """`cryptography` writes only uncompressed points, so the certificate is signed anew."""
    key = cast(ec.EllipticCurvePublicKey, certificate.public_key())
    parsed = asn1.Certificate.load(certificate.public_bytes(Encoding.DER))
    signed = parsed["tbs_certificate"]
    point = key.public_bytes(Encoding.X962, PublicFormat.CompressedPoint)
    signed["subject_public_key_info"]["public_key"] = point
    ec_signer = cast(ec.EllipticCurvePrivateKey, signer)
    parsed["signature_value"] = ec_signer.sign(signed.dump(force=True), ec.ECDSA(digest))
    return x509.load_der_x509_certificate(parsed.dump(force=True))
