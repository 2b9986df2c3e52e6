"""The hello probe: learns what a server accepts without ever completing a handshake."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from as4cert.transport.candidates import (
    batches,
    chain_curves,
    chain_schemes,
    known_curves,
    known_groups,
    known_schemes,
    known_suites,
    signed_suites,
)
from as4cert.transport.elimination import Choice, Support, eliminate
from as4cert.transport.errors import ConnectionBroken, Malformed, TransportError
from as4cert.transport.flight import ServerFlight, exchange
from as4cert.transport.names import ascii_name
from as4cert.transport.offer import Offer
from as4cert.transport.records import Refused
from as4cert.transport.registry import (
    GROUPS,
    SCHEMES,
    SSL2,
    SSL3,
    TLS12,
    TLS13,
    VERSIONS,
)
from as4cert.transport.shares import SHARES
from as4cert.transport.sockets import Family, connect, endpoint, is_address

__all__ = ["Probe", "ServerFlight", "Support"]


class Probe:
    """Asks each question once. Silence or an unreachable port raises, and is never a refusal."""

    def __init__(
        self,
        host: str,
        port: int,
        deadline: float = 10,
        pause: Callable[[], None] | None = None,
        *,
        family: Family | None = None,
        source_address: str | None = None,
    ) -> None:
        """`deadline` holds for each connection, and `pause` is called before each."""
        self._host = host
        self._port = port
        self._deadline = deadline
        self._pause = pause
        self._family = family
        self._source_address = source_address
        self._answers: dict[Offer, ServerFlight | Refused] = {}
        self.transcript: list[str] = []
        """One line for each connection."""

    def offer(
        self,
        version: str,
        *,
        suites: Iterable[str] | None = None,
        groups: Iterable[str] | None = None,
        schemes: Iterable[str] | None = None,
        extensions: Mapping[str, bytes] | Iterable[tuple[str, bytes]] = (),
        without: Iterable[str] = (),
        fresh: bool = False,
    ) -> ServerFlight | None:
        """The server's answer, or None if it refuses. A list left out is everything known.

        `extensions` adds to or replaces the usual ones, and `without` leaves some out.
        `fresh` asks again, for instance to see whether a key share is used twice.
        """
        offer = Offer(
            version,
            known_suites(version) if suites is None else tuple(suites),
            known_groups(version) if groups is None else tuple(groups),
            known_schemes() if schemes is None else tuple(schemes),
            None if is_address(self._host) else ascii_name(self._host),
            tuple(dict(extensions).items()),
            frozenset(without),
        )
        flight = self._in_batches(offer, fresh)
        if flight and not flight.complete and groups is None:
            return self._in_batches(replace(offer, groups=tuple(SHARES)), fresh) or flight
        return flight

    def versions(self) -> tuple[str, ...]:
        """Oldest first."""
        return tuple(version for version in VERSIONS if self.offer(version))

    def suites(self, version: str) -> tuple[str, ...]:
        if not self.offer(version):
            return ()
        known = known_suites(version)
        found = self._suites_among(version, known, None)
        # Under RFC 7919 a server with a DH group of its own declines DHE if we name ours.
        with_dh = [suite for suite in known if "_DHE_" in suite and suite not in found]
        return tuple(dict.fromkeys(found + self._suites_among(version, with_dh, known_curves())))

    def groups(self, version: str) -> Support:
        """The groups that the server chooses for a key exchange."""
        if version in (SSL2, SSL3) or not self.offer(version):  # these cannot name a group
            return Support()
        if version == TLS13:
            return self._groups_among(version, known_groups(version), None)
        curves = self._groups_among(version, known_curves(), signed_suites("ECDHE"))
        fields = [group for group in GROUPS if group.startswith("ffdhe")]
        chosen = self._groups_among(version, fields, signed_suites("DHE")).accepted
        if not chosen and (own := self.offer(version, suites=signed_suites("DHE"), groups=())):
            chosen = (own.group,) if own.group else ()
        return Support(curves.accepted + chosen, curves.hidden)

    def schemes(self, version: str) -> tuple[str, ...]:
        """The schemes that the server was seen to sign with; see also `scheme_support`."""
        return self.scheme_support(version).accepted

    def scheme_support(self, version: str) -> Support:
        """Like `groups`: a TLS 1.2 server may need the schemes that its own chain is signed in."""
        if version not in (TLS12, TLS13) or not self.offer(version):
            return Support()
        suites = signed_suites("ECDHE", "DHE") if version == TLS12 else None
        unreadable = False

        def ask(schemes: tuple[str, ...]) -> Choice | None:
            nonlocal unreadable
            flight = self.offer(version, suites=suites, schemes=schemes)
            if flight is None or flight.scheme is None:
                unreadable = flight is not None
                return None
            return Choice(flight.scheme, chain_schemes(flight.chain) if suites else ())

        found = eliminate(known_schemes(), ask)
        rest = tuple(scheme for scheme in SCHEMES if scheme not in found.accepted)
        return replace(found, hidden=rest) if unreadable else found

    def _suites_among(
        self, version: str, suites: Sequence[str], groups: Sequence[str] | None
    ) -> list[str]:
        def ask(offered: tuple[str, ...]) -> Choice | None:
            flight = self.offer(version, suites=offered, groups=groups)
            return Choice(flight.suite) if flight else None

        return [suite for batch in batches(suites) for suite in eliminate(batch, ask).accepted]

    def _groups_among(
        self, version: str, groups: Sequence[str], suites: Sequence[str] | None
    ) -> Support:
        def ask(offered: tuple[str, ...]) -> Choice | None:
            flight = self.offer(version, suites=suites, groups=offered)
            if flight is None or flight.group is None:
                return None
            # Before TLS 1.3 the list of groups also says which certificates a client can use.
            curves = chain_curves(flight.chain) if version != TLS13 else []
            return Choice(flight.group, curves if curves and curves[0] in offered else ())

        return eliminate(groups, ask)

    def _in_batches(self, whole: Offer, fresh: bool) -> ServerFlight | None:
        for suites in batches(whole.suites):
            offer = replace(whole, suites=suites)
            if fresh or offer not in self._answers:
                self._answers[offer] = self._connect(offer)
            answer = self._answers[offer]
            if isinstance(answer, ServerFlight):
                return answer
            if answer.of_version:
                break
        return None

    def _connect(self, offer: Offer) -> ServerFlight | Refused:
        if self._pause:
            self._pause()
        try:
            answer = self._exchange(offer)
        except TransportError as error:
            self.transcript.append(f"{offer} -> {error}")
            raise
        if isinstance(answer, Refused):
            outcome = f"refused: {answer}"
        else:
            outcome = ", ".join(filter(None, (answer.suite, answer.group, answer.scheme)))
        self.transcript.append(f"{offer} -> {outcome}")
        return answer

    def _exchange(self, offer: Offer) -> ServerFlight | Refused:
        try:
            with connect(
                self._host,
                self._port,
                deadline=self._deadline,
                family=self._family,
                source_address=self._source_address,
            ) as wire:
                return exchange(wire, offer)
        except Refused as refusal:
            return refusal.with_traceback(None)
        except ConnectionBroken:
            return Refused("closed the connection")
        except Malformed as error:
            peer = endpoint(self._host, self._port)
            raise Malformed(f"{peer} did not answer in valid TLS: {error}") from error
