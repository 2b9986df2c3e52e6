"""The checks before a run, in the order in which things must work."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

from as4cert.errors import As4certError
from as4cert.pki.validation import Untrusted, build_path, check_dates
from as4cert.tester import sender
from as4cert.tester.certificates import known_path, revocation_status, shown_so_far
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import TransportError
from as4cert.transport.sockets import resolve

_BY_STATUS = {
    **dict.fromkeys((404, 405), "Mend the path of url under [product]."),
    **dict.fromkeys(
        (400, 401, 403), "Make the product, or its proxy, trust the tester's TLS certificate."
    ),
}
_HINTS = {
    "EBMS:0101": "Make the product trust the CA of the tester's signing certificate.",
    "EBMS:0102": "Check that the product has the key of encryption_certificate and trusts our CA.",
    "EBMS:0010": "Check the party ids, and the product's P-Mode for the test service.",
}


class Finding(NamedTuple):
    state: Literal["ok", "note", "mend"]
    subject: str
    text: str


class _Note(Exception):
    """Worth knowing, but a run is possible."""


def preflight(tester: Tester) -> Iterator[Finding]:
    target, serving = tester.target, tester.target.market.serving_roles
    network = [("DNS", _dns), ("TCP", _tcp), ("TLS", _tls)]
    checks: list[tuple[str, Callable[[Tester], str]]] = [
        ("keys", _keys),
        *(network if serving.intersection(target.roles) else ()),
        ("driver", _driver),
        *((role, partial(_exchange, role)) for role in target.roles),
        ("product", _certificates),
    ]
    for subject, check in checks:
        try:
            yield Finding("ok", subject, check(tester))
        except _Note as note:
            yield Finding("note", subject, str(note))
        except (NotTested, As4certError) as problem:
            yield Finding("mend", subject, str(problem).replace("; then try `as4cert check`", ""))


def _keys(tester: Tester) -> str:
    keys = tester.keys
    for credential in keys.tester.values():
        try:
            check_dates(build_path(credential.chain, keys.anchors))
        except Untrusted as error:
            raise NotTested(
                f"The tester's certificate {error}", "Mend [tester] or [trust]."
            ) from error
    return f"the tester's keys match their certificates; {len(keys.anchors)} CAs are trusted"


def _dns(tester: Tester) -> str:
    host, port = tester.endpoint.address
    if tester.target.proxy:
        return f"{host} is looked up by the proxy"
    try:
        return f"{host} is {', '.join(resolve(host, port))}"
    except TransportError as error:
        raise NotTested(str(error), "Mend url under [product].") from error


def _tcp(tester: Tester) -> str:
    tester.endpoint.require_open()
    return f"port {tester.endpoint.address[1]} is open"


def _tls(tester: Tester) -> str:
    session = tester.endpoint.control()[1]
    try:
        check_dates(build_path(session.peer_chain, tester.keys.anchors))
    except Untrusted as error:
        remedy = "Install the product's TLS key and chain, or name its CA under [trust]."
        raise NotTested(f"The product's certificate {error}", remedy) from error
    for notice in tester.endpoint.notices():
        raise NotTested(notice, "Mend the certificate, or url under [product].")
    return f"{session.version}, {session.suite}"


def _driver(tester: Tester) -> str:
    try:
        tester.driver.ping()
    except Unsupported as error:
        if set(tester.target.roles) - tester.target.market.serving_roles:
            raise
        raise _Note(f"{error.reason} Rules that need it will be not-tested.") from error
    return tester.driver.description


def _exchange(role: str, tester: Tester) -> str:
    push = _receives if role in tester.target.market.serving_roles else _sends
    return tester.check_role(role) or push(tester)


def _receives(tester: Tester) -> str:
    exchange = tester.transmit(tester.prepare(Stimulus("test message")))
    if not exchange.accepted:
        codes = [error.error_code for error in exchange.received.errors]
        usual = "See the product's log."
        if exchange.received.parsed is None:
            usual = _BY_STATUS.get(exchange.status or 0, usual)
        hint = next((_HINTS[code] for code in codes if code in _HINTS), usual)
        raise NotTested(f"A test message got no receipt: {exchange}", hint)
    return "a signed and encrypted test message was acknowledged"


def _sends(tester: Tester) -> str:
    _ = sender.baseline(tester).message.clear
    return f"a {tester.ordinary_order().kind} arrived, and could be read"


def _certificates(tester: Tester) -> str:
    shown, unknown = shown_so_far(tester), []
    for chain, use in shown.items():
        path, remedy = known_path(tester, chain), "Give the product a new one."
        try:
            check_dates(path[:1])
        except Untrusted as error:
            raise NotTested(f"The product's {use} certificate {error}", remedy) from error
        for certificate in path:
            is_own = certificate == path[0]
            try:
                status = revocation_status(tester, certificate, path)
            except NotExercised:
                continue
            except NotTested as reason:
                unknown += [str(reason)] if is_own else []
                continue
            if status == "revoked":
                whose = "The" if is_own else "A CA of the"
                raise NotTested(f"{whose} product's {use} certificate is revoked", remedy)
    if unknown or not shown:
        raise _Note(unknown[0] if unknown else "It has shown no certificate.")
    return "its certificates are within their dates, and none is revoked"
