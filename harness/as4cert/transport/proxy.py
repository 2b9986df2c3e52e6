"""An HTTP proxy for the connections of this process, which runs one target at a time."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_active: list["Proxy"] = []


@dataclass(frozen=True)
class Proxy:
    host: str
    port: int
    credentials: str | None = field(default=None, repr=False)
    """As user:password, for Basic authentication."""
    direct: frozenset[tuple[str, int]] = frozenset()
    """Hosts and ports that are reached without it."""

    @property
    def headers(self) -> tuple[tuple[str, str], ...]:
        token = base64.b64encode((self.credentials or "").encode()).decode()
        return (("Proxy-Authorization", f"Basic {token}"),) if self.credentials else ()

    def connect_request(self, authority: str) -> bytes:
        fields = "".join(f"{k}: {v}\r\n" for k, v in (("Host", authority), *self.headers))
        return f"CONNECT {authority} HTTP/1.1\r\n{fields}\r\n".encode()


@contextmanager
def through(proxy: Proxy) -> Iterator[None]:
    _active.append(proxy)
    try:
        yield
    finally:
        _active.remove(proxy)


def proxy_for(host: str, port: int) -> Proxy | None:
    direct = ((p, {*p.direct, (p.host, p.port)}) for p in _active)
    return next((proxy for proxy, bypass in direct if (host, port) not in bypass), None)
