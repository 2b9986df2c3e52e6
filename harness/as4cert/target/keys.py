"""The keys and certificates that a target names, loaded."""

import io
import os
import time
from dataclasses import dataclass
from datetime import timedelta

from as4cert.errors import UsageError
from as4cert.pki import storage
from as4cert.pki.authority import Authority
from as4cert.pki.recipe import PURPOSES, Purpose, load_recipe
from as4cert.pki.revocation import Revocation
from as4cert.target.loading import blaming
from as4cert.target.model import KeyFiles, Target, host_and_port
from as4cert.transport.client import send
from as4cert.transport.errors import LocalError, TransportError
from as4cert.transport.http import Limits
from as4cert.transport.proxy import Proxy
from as4cert.wss.credential import Chain, Credential

_CRL_LIFETIME = 60
_CRL_SIZE = 32 << 20
_secrets: set[str] = set()


@dataclass(frozen=True)
class Keys:
    tester: dict[Purpose, Credential]
    product_encryption: Chain
    successors: dict[Purpose, Chain]
    anchors: Chain
    authority: Authority | None

    @classmethod
    def load(cls, target: Target) -> "Keys":
        product, tester, successors = target.product, {}, {}
        for purpose in PURPOSES:
            with blaming(target.path, "tester", purpose):
                tester[purpose] = credential_from(getattr(target.tester, purpose))
            if path := getattr(product.successors, purpose):
                with blaming(target.path, "product", "successors", purpose):
                    successors[purpose] = storage.load_chain(path)
        with blaming(target.path, "product", "encryption_certificate"):
            path = product.encryption_certificate
            encryption = storage.load_chain(path) if path else ()
        return cls(tester, encryption, successors, load_anchors(target), load_authority(target))


def load_anchors(target: Target) -> Chain:
    with blaming(target.path, "trust", "anchors"):
        return tuple(c for path in target.trust.anchors for c in storage.load_certificates(path))


def load_authority(target: Target) -> Authority | None:
    if target.lab is None:
        return None
    recipe = load_recipe(target.market.recipe)
    with blaming(target.path, "lab", "authority"):
        return Authority.load(target.lab.authority, recipe, target.lab.revocation_url.rstrip("/"))


def secret_from(variable: str) -> str:
    if variable not in os.environ:
        raise UsageError(
            f"the environment variable {variable} is not set."
            " Give the name of a variable here, and put the secret in that"
        )
    _secrets.add(os.environ[variable])
    return os.environ[variable]


def secrets_read() -> set[str]:
    """So that they can be kept out of reports. The password of a lab's files is no secret."""
    return _secrets - {storage.P12_PASSWORD}


def load_proxy(target: Target) -> Proxy | None:
    if target.proxy is None:
        return None
    variable = target.proxy.credentials_env
    own = (target.driver and target.driver.url, target.lab and target.lab.revocation_url)
    direct = frozenset(host_and_port(url) for url in own if url)
    credentials = secret_from(variable) if variable else None
    _secrets.update(credentials.split(":", 1)[1:] if credentials else ())
    return Proxy(*host_and_port(target.proxy.url), credentials, direct)


def credential_from(files: KeyFiles) -> Credential:
    return storage.load_credential(files.certificate, files.key, _password_of(files))


def chain_from(files: KeyFiles) -> Chain:
    """The certificates alone, for a side that need not hold the key."""
    return storage.load_chain(files.certificate, _password_of(files))


def _password_of(files: KeyFiles) -> str | None:
    return secret_from(files.password_env) if files.password_env else None


def load_revocation(target: Target, grace: timedelta = timedelta(0)) -> Revocation:
    """Revocation data from the target's files, and from the addresses that it allows."""
    allowed = target.lab.revocation_url.rstrip("/") + "/" if target.lab else None
    cache: dict[tuple[str, bytes | None], tuple[float, bytes]] = {}

    def fetch(url: str, request: bytes | None) -> bytes | None:
        in_lab = allowed is not None and url.startswith(allowed)
        if not url.startswith("http://") or not (in_lab or target.trust.fetch_revocation):
            return None
        expiry, body = cache.get((url, request), (0, b""))
        if expiry < time.monotonic():
            body = _download(url, request, target.timeouts.connect)
            if body:
                cache[url, request] = time.monotonic() + _CRL_LIFETIME, body
        return body or None

    with blaming(target.path, "trust", "crls"):
        crls = [crl for path in target.trust.crls for crl in storage.load_crls(path)]
    return Revocation(crls, fetch, grace)


def _download(url: str, request: bytes | None, deadline: float) -> bytes:
    try:
        response = send(
            url,
            method="POST" if request else "GET",
            headers=[("Content-Type", "application/ocsp-request")] if request else [],
            body=io.BytesIO(request or b""),
            tls=None,
            limits=Limits(max_body=_CRL_SIZE, deadline=deadline),
        ).response
    except (TransportError, LocalError):
        return b""
    return response.body.read() if response.status == 200 else b""
