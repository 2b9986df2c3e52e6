"""What a product's TLS supports, seen from either side in the same terms."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.transport.hello import ClientHello
from as4cert.transport.probe import Probe, Support
from as4cert.transport.registry import (
    TLS10,
    TLS11,
    TLS12,
    TLS13,
    is_signalling,
    is_tls13_group,
    is_tls13_suite,
)
from as4cert.transport.tls import TlsSession
from as4cert.wss.credential import Chain

_BEFORE_TLS13 = ("rsa_pkcs1_", "dsa_", "ecdsa_sha", "ecdsa_md5")
# TLS 1.2 reads this code point as ECDSA with SHA-512 on any curve.
_SHARED_SCHEME = "ecdsa_secp521r1_sha512"


class TlsSide(ABC):
    @abstractmethod
    def versions(self) -> Collection[str]: ...

    @abstractmethod
    def support(self, version: str, kind: str) -> Support:
        """`kind` is suites, groups or schemes."""

    @abstractmethod
    def announced_schemes(self, version: str) -> Collection[str]:
        """What it says it can verify: in its hello, or in its CertificateRequest."""

    @abstractmethod
    def certificate_schemes(self) -> Collection[str] | None:
        """Its signature_algorithms_cert in TLS 1.3; None if it sends none."""

    @abstractmethod
    def uses(self, extension: str) -> bool:
        """In TLS 1.2: a client offers it, or a server takes up the offer."""

    @abstractmethod
    def key_shares(self) -> list[tuple[str, bytes]]:
        """Ephemeral public keys with their groups, each from a handshake of its own."""

    def support_in(self, versions: Collection[str], kind: str) -> Support:
        """In any of these."""
        found = [self.support(version, kind) for version in versions]
        accepted = dict.fromkeys(name for support in found for name in support.accepted)
        return Support(tuple(accepted), tuple(name for support in found for name in support.hidden))

    def key_kinds(self) -> set[str]:
        """Those for which it can have suites of TLS 1.2."""
        return {"RSA", "ECDSA"}


class ServerSide(TlsSide):
    def __init__(self, probe: Probe) -> None:
        self.probe = probe

    def survey(self) -> Evidence:
        """Ask all the usual questions at once, so that one record serves every rule."""
        lines = [f"Versions: {', '.join(self.versions())}"]
        for version in self.versions():
            for kind in ("suites", "groups", "schemes"):
                lines.append(f"{version} {kind}: {', '.join(self.support(version, kind).accepted)}")
            if flight := self.probe.offer(version):
                lines.append(f"{version} extensions: {', '.join(flight.extensions)}")
                lines.append(f"{version} CertificateRequest: {', '.join(flight.client_schemes)}")
        return text_evidence("TLS scan", *lines, "", *self.probe.transcript)

    def versions(self) -> Collection[str]:
        return self.probe.versions()

    def support(self, version: str, kind: str) -> Support:
        if kind == "suites":
            return Support(self.probe.suites(version))
        if kind == "groups":
            return self.probe.groups(version)
        found = self.probe.scheme_support(version)
        # It always has a hash that it likes better, but says that it verifies this one.
        announced = tuple(s for s in found.hidden if s in self.announced_schemes(version))
        usable = tuple(s for s in announced if s.startswith("ecdsa_secp"))
        return Support(found.accepted + usable, tuple(set(found.hidden) - set(usable)))

    def announced_schemes(self, version: str) -> Collection[str]:
        flight = self.probe.offer(version)
        return flight.client_schemes if flight else ()

    def certificate_schemes(self) -> Collection[str] | None:
        flight = self.probe.offer(TLS13)
        return flight.client_certificate_schemes if flight else None

    def key_kinds(self) -> set[str]:
        suites = self.probe.suites(TLS12)
        return {kind for kind in super().key_kinds() if any(f"_{kind}_" in s for s in suites)}

    def chains(self) -> list[Chain]:
        """A server with a certificate for each kind of key shows each client only one."""
        flights = []
        for version in reversed(self.probe.versions()):
            flights.append(self.probe.offer(version))
            for kind in ("_RSA_", "_ECDSA_") if version in (TLS10, TLS11, TLS12) else ():
                if suites := [suite for suite in self.probe.suites(version) if kind in suite]:
                    flights.append(self.probe.offer(version, suites=suites))
        # In TLS 1.3 it is the signature scheme that chooses the key.
        flights += [self.probe.offer(TLS13, schemes=[name]) for name in self.probe.schemes(TLS13)]
        return list(dict.fromkeys(flight.chain for flight in flights if flight and flight.chain))

    def uses(self, extension: str) -> bool:
        more = {extension: b""} if extension == "truncated_hmac" else {}
        # These two mean nothing with an AEAD suite, and so are answered only with CBC.
        cbc = [suite for suite in self.probe.suites(TLS12) if "_CBC_" in suite]
        suites = cbc if cbc and extension in ("truncated_hmac", "encrypt_then_mac") else None
        flight = self.probe.offer(TLS12, suites=suites, extensions=more)
        return flight is not None and extension in flight.extensions

    def key_shares(self) -> list[tuple[str, bytes]]:
        versions = [version for version in (TLS12, TLS13) if self.probe.offer(version)]
        flights = [self.probe.offer(version, fresh=True) for version in versions for _ in range(3)]
        return [(f.group or "", f.key_share) for f in flights if f and f.key_share]


class ClientSide(TlsSide):
    """A hello has one list for all versions, so each version gets the entries that it can use."""

    def __init__(self, hellos: list[ClientHello], sessions: Collection[TlsSession] = ()) -> None:
        self.sessions = sessions
        self.hello = hellos[0]
        self._hellos = hellos

    def versions(self) -> Collection[str]:
        return _real(self.hello.versions)

    def support(self, version: str, kind: str) -> Support:
        if version not in self.versions():
            return Support()
        if kind == "schemes":
            return Support(tuple(self.announced_schemes(version)))
        if kind == "suites":
            suites = _real(self.hello.suites)
            return Support(tuple(s for s in suites if is_tls13_suite(s) == (version == TLS13)))
        groups = _real(self.hello.groups)
        if version == TLS13:
            return Support(tuple(filter(is_tls13_group, groups)))
        return Support(tuple(g for g in groups if not g.endswith("tls13") and "KEM" not in g))

    def announced_schemes(self, version: str) -> Collection[str]:
        schemes = _real(self.hello.schemes)
        if version != TLS13:
            return [scheme for scheme in schemes if "tls13" not in scheme]
        shared = _SHARED_SCHEME if TLS12 in self.versions() else None
        return [s for s in schemes if s != shared and not s.startswith(_BEFORE_TLS13)]

    def certificate_schemes(self) -> Collection[str] | None:
        listed = self.hello.certificate_schemes
        return None if listed is None else _real(listed)

    def uses(self, extension: str) -> bool:
        return extension in self.hello.extensions

    def key_shares(self) -> list[tuple[str, bytes]]:
        shares = [pair for hello in self._hellos for pair in hello.key_shares.items()]
        shares += [(s.group or "", s.client_point) for s in self.sessions if s.client_point]
        return [(group, share) for group, share in shares if not is_signalling(group)]


def _real(names: Collection[str]) -> list[str]:
    return [name for name in names if not is_signalling(name)]
