"""The simpler exports: delegations for middleware, and addresses for a firewall."""

import ipaddress
from collections.abc import Iterator
from urllib.parse import urlsplit

from as4cert.ebms import xml
from as4cert.markets.entsog.profile.cppa.document import CppaDocument, value_of
from as4cert.markets.entsog.profile.cppa.tables import Row

DELEGATION_COLUMNS = (
    *("delegating_party", "delegated_party", "roles", "activation_date", "expiration_date"),
    *("mode", "profile"),
)
FIREWALL_COLUMNS = (
    *("party", "end", "family", "address", "host", "port"),
    *("activation_date", "expiration_date", "document"),
)
Address = ipaddress.IPv4Address | ipaddress.IPv6Address


def address_range(text: str) -> tuple[Address, Address]:
    """The first and last of an address, a CIDR block, or two addresses with a dash between."""
    low, dash, high = text.partition("-")
    if not dash:
        network = ipaddress.ip_network(text.strip(), strict=False)
        return network[0], network[-1]
    first, last = ipaddress.ip_address(low.strip()), ipaddress.ip_address(high.strip())
    if first.version != last.version or int(first) > int(last):
        raise ValueError(f"{text} is no range")
    return first, last


def delegations_in(document: CppaDocument) -> Iterator[tuple[str, ...]]:
    """A DelegationChannel names the provider of the party, of the counterparty, or of both."""
    for binding in document.all("//cppa:ActionBinding"):
        for name in document.texts("cppa:ChannelId", binding):
            channel = document.by_id(name, "cppa:DelegationChannel")
            for side in ("Party", "CounterParty") if channel is not None else ():
                customer = document.text(f"cppa:{side}Info/cppa:PartyId")
                provider = document.text(f"cppa:{side}Id", channel)
                if customer and provider:
                    role = document.text(f"../../cppa:{side}Role/@name", binding)
                    yield customer, provider, role, *_dates(document), "delegation", ""


def delegation_of(row: Row) -> tuple[str, ...]:
    cells = row.cells | {"roles": " ".join(row.words("roles")), "mode": mode_of(row)}
    return tuple(cells[column] for column in DELEGATION_COLUMNS)


def mode_of(row: Row) -> str:
    return row["mode"].lower() or "delegation"


def addresses_in(document: CppaDocument) -> Iterator[tuple[str, ...]]:
    """Each address from which a party calls ("client"), and at which it listens ("server")."""
    own, other = (document.text(f"cppa:{n}Info/cppa:PartyId") for n in ("Party", "CounterParty"))
    about = (*_dates(document), document.identifier)
    for direction, client, server in (("send", own, other), ("receive", other, own)):
        for transport in document.transports(direction):
            host, port = _host_and_port(document, transport)
            for end, party in (("Client", client), ("Server", server)):
                found = document.all(f"cppa:{end}IPv4 | cppa:{end}IPv6", transport)
                for element in found if party else ():
                    family, address = _checked_address(document, element)
                    yield party, end.lower(), family, address, host, port, *about
                if party and host and end == "Server" and not found:
                    yield party, "server", "", "", host, port, *about


def _checked_address(document: CppaDocument, element: xml.Element) -> tuple[str, str]:
    try:
        return f"IPv{address_range(value_of(element))[0].version}", value_of(element)
    except ValueError:
        raise document.fault(element, f"{value_of(element)!r} is no address or range") from None


def _host_and_port(document: CppaDocument, transport: xml.Element) -> tuple[str, str]:
    try:
        url = urlsplit(document.text("cppa:Endpoint", transport))
        port = url.port or (80 if url.scheme == "http" else 443)
    except ValueError:
        raise document.fault(transport, "its Endpoint is no URL") from None
    return (url.hostname, str(port)) if url.hostname else ("", "")


def _dates(document: CppaDocument) -> list[str]:
    return [document.text(f"cppa:{n}Date", document.info) for n in ("Activation", "Expiration")]
