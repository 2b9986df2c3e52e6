"""The reference's own account of its environments. Each gets real certificates to compare."""

from dataclasses import dataclass, field
from pathlib import Path

from as4cert.markets.csire.reference.participant import event_log
from as4cert.markets.csire.reference.station import Json, Station
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import generate_key, load_recipe
from as4cert.wss.credential import chain_pem


@dataclass
class Site:
    host: str
    certificate: str
    """Sites that give the same name here share the certificate; likewise the key."""
    key: str
    server_certificate: str
    components: dict[str, str] = field(default_factory=lambda: {"gateway": "1.0"})


def _sites() -> dict[str, Site]:
    kinds = ("production", "certification", "pilot")
    return {kind: Site(f"{kind}.example.com", kind, kind, "*.example.com") for kind in kinds}


@dataclass
class Estate:
    sites: dict[str, Site] = field(default_factory=_sites)
    has_listed_ca: bool = True
    metering_points: int = 25_000
    channel: str = "internet"


def described(station: Station, estate: Estate) -> Json:
    folder = (station.target.reference.state / "deployment").resolve()
    folder.mkdir(exist_ok=True)
    recipe = load_recipe(station.target.market.recipe)
    listed, private = (Authority.create(recipe, "http://ca.example.com") for _ in range(2))
    issuer = listed if estate.has_listed_ca else private
    keys = {site.key: generate_key("secp256r1") for site in estate.sites.values()}
    chains = {"trusted-list": listed.certificates[:1]}
    for site in estate.sites.values():
        order = Order("tls", site.certificate, station.target.product.party_id, "https://localhost")
        chains[site.certificate] = issuer.issue(order, keys[site.key]).chain
        server = Order("tls", "server", "-", f"https://{site.server_certificate}", key="secp256r1")
        chains[site.server_certificate] = issuer.issue(server).chain
    for name, chain in chains.items():
        Path(_file(folder, name)).write_bytes(chain_pem(chain))
    return {
        "environments": [
            {
                "kind": kind,
                "endpoints": [f"https://{site.host}/as4"],
                "certificates": [_file(folder, site.certificate)],
                "tls_server": [_file(folder, site.server_certificate)],
                "components": site.components,
            }
            for kind, site in estate.sites.items()
        ],
        "trust_list": [_file(folder, "trusted-list")],
        "metering_points": estate.metering_points,
        "channel": estate.channel,
        "in_pilot": True,
        "event_log": {"path": str(event_log.path_in(station).resolve()), "format": "jsonl"},
    }


def _file(folder: Path, name: str) -> str:
    return str(folder / f"{name.replace('*', 'wildcard')}.pem")
