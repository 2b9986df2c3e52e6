"""Whether a product's environments are kept apart: endpoints, certificates, keys and versions."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from cryptography import x509
from pydantic import ValidationError

from as4cert.markets.csire.target.environments import Environment, Environments
from as4cert.pki.storage import load_chain
from as4cert.pki.validation import describe, extension
from as4cert.target.keys import credential_from
from as4cert.target.model import Target, host_and_port
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.tester import Tester
from as4cert.wss.credential import Chain, Credential


@dataclass(frozen=True)
class Site:
    """An environment with its certificates loaded."""

    kind: str
    endpoints: tuple[str, ...]
    servers: tuple[Chain, ...]
    others: tuple[Chain, ...]
    components: dict[str, str]

    @property
    def chains(self) -> tuple[Chain, ...]:
        return self.servers + self.others


def described(tester: Tester, model: type[Environments], key: str) -> Any:
    """One fact about the deployment: from the target, or else from the driver."""

    def ask() -> dict[str, Any]:
        try:
            return tester.driver.call("deployment").model_extra or {}
        except Unsupported:
            return {}

    def read(extra: dict[str, Any]) -> Environments:
        known = {name: value for name, value in extra.items() if name in model.model_fields}
        try:
            return model.model_validate(known, context={"folder": tester.target.folder})
        except ValidationError as error:
            first = error.errors()[0]
            where = ".".join(map(str, first["loc"]))
            raise tester.driver.fault(f"described {where} wrongly: {first['msg']}") from error

    value = getattr(tester.target.settings(model), key)
    if value in (None, ()):
        value = getattr(read(tester.once("deployment", ask)), key)
    if value in (None, ()):
        raise NotTested(f"Neither the target nor its driver states {key}", "Set it under [csire].")
    return value


def sites(tester: Tester) -> list[Site]:
    listed: tuple[Environment, ...] = described(tester, Environments, "environments")
    return [
        Site(
            entry.kind,
            entry.endpoints,
            tuple(map(load_chain, entry.tls_server)),
            tuple(map(load_chain, entry.certificates)),
            entry.components,
        )
        for entry in listed
    ]


def sites_evidence(found: list[Site]) -> Evidence:
    lines = []
    for site in found:
        lines += [f"{site.kind}: {', '.join(site.endpoints)}"]
        lines += [f"  {describe(c[0])}, serial {c[0].serial_number:x}" for c in site.chains]
        lines += [f"  {name} {version}" for name, version in site.components.items()]
    return text_evidence("environments", *lines)


def pairs(found: list[Site], part: str) -> list[tuple[Site, Site]]:
    """Production beside each other environment. All must state the part that is compared."""
    live = [site for site in found if site.kind == "production"]
    others = [site for site in found if site.kind != "production"]
    if not (live and others):
        remedy = "List production and the others under environments."
        raise NotTested("There are no two environments to compare", remedy)
    for site in found:
        if not getattr(site, part):
            name = "certificates" if part == "chains" else part
            raise NotTested(f"The {site.kind} environment lists no {name}", "Add them.")
    return list(product(live, others))


def shared_endpoints(live: Site, other: Site) -> Iterator[str]:
    """Another path on the same host and port is the same system as far as anyone can tell."""
    used = {_place(url) for url in live.endpoints}
    return (f"{other.kind} also uses {url}" for url in other.endpoints if _place(url) in used)


def _place(url: str) -> tuple[str, int]:
    host, port = host_and_port(url)
    return host.rstrip("."), port


def shared_certificates(live: Site, other: Site, *, by_key: bool) -> Iterator[str]:
    """A wildcard or multi-domain certificate may be shared, as long as only servers use it."""
    for first, second in product(live.chains, other.chains):
        ours, theirs = first[0], second[0]
        same = ours.public_key() == theirs.public_key() if by_key else ours == theirs
        elsewhere = any(c[0] in (ours, theirs) for c in live.others + other.others)
        if same and (elsewhere or not (serves_many(ours) and serves_many(theirs))):
            what = "the certificate" if ours == theirs else "the key of"
            yield f"{other.kind} also uses {what} {describe(ours)}"


def serves_many(certificate: x509.Certificate) -> bool:
    names = extension(certificate, x509.SubjectAlternativeName)
    hosts = {name.lower() for name in names.get_values_for_type(x509.DNSName)} if names else set()
    return len(hosts) > 1 or any(host.startswith("*.") for host in hosts)


def version_differences(live: Site, other: Site) -> Iterator[str]:
    for name in sorted(live.components.keys() | other.components.keys()):
        ours, theirs = (site.components.get(name, "absent") for site in (live, other))
        if ours != theirs:
            yield f"{name} is {ours} in production and {theirs} in {other.kind}"


def other_environment(target: Target) -> Credential:
    """A TLS credential to present on the wire, which the product must not take here."""
    files = target.settings(Environments).other_environment
    if files is None:
        remedy = "Name one as other_environment in the target."
        raise NotExercised("The tester has no TLS key of another environment", remedy)
    return credential_from(files)
