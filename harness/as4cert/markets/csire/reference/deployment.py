"""The reference's own account of its environments. Each gets real certificates to compare."""

from dataclasses import dataclass, field
from pathlib import Path

from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.participant import event_log
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import generate_key, load_recipe
from as4cert.reference.product import Json
from as4cert.wss.credential import chain_pem


@dataclass
class OwnEnvironment:
    host: str
    certificate: str
    """Environments that give the same name here share the certificate; likewise the key."""
    key: str
    server_certificate: str
    components: dict[str, str] = field(default_factory=lambda: {"gateway": "1.0"})


def _environments() -> dict[str, OwnEnvironment]:
    kinds = ("production", "certification", "pilot")
    return {k: OwnEnvironment(f"{k}.example.com", k, k, "*.example.com") for k in kinds}


@dataclass
class OwnDeployment:
    environments: dict[str, OwnEnvironment] = field(default_factory=_environments)
    has_listed_ca: bool = True
    metering_points: int = 25_000
    channel: str = "internet"


def described(context: CsireContext, deployed: OwnDeployment) -> Json:
    folder = (context.target.reference.state / "deployment").resolve()
    folder.mkdir(exist_ok=True)
    recipe = load_recipe(context.target.market.recipe)
    listed, private = (Authority.create(recipe, "http://ca.example.com") for _ in range(2))
    issuer = listed if deployed.has_listed_ca else private
    keys = {own.key: generate_key("secp256r1") for own in deployed.environments.values()}
    chains = {"trusted-list": listed.certificates[:1]}
    for own in deployed.environments.values():
        order = Order("tls", own.certificate, context.target.product.party_id, "https://localhost")
        chains[own.certificate] = issuer.issue(order, keys[own.key]).chain
        server = Order("tls", "server", "-", f"https://{own.server_certificate}", key="secp256r1")
        chains[own.server_certificate] = issuer.issue(server).chain
    for name, chain in chains.items():
        Path(_file(folder, name)).write_bytes(chain_pem(chain))
    return {
        "environments": [
            {
                "kind": kind,
                "endpoints": [f"https://{own.host}/as4"],
                "certificates": [_file(folder, own.certificate)],
                "tls_server": [_file(folder, own.server_certificate)],
                "components": own.components,
            }
            for kind, own in deployed.environments.items()
        ],
        "trust_list": [_file(folder, "trusted-list")],
        "metering_points": deployed.metering_points,
        "channel": deployed.channel,
        "in_pilot": True,
        "event_log": {"path": str(event_log.path_in(context).resolve()), "format": "jsonl"},
    }


def _file(folder: Path, name: str) -> str:
    return str(folder / f"{name.replace('*', 'wildcard')}.pem")
