"""The product as a server: reaching it, and what its TLS accepts."""

from dataclasses import replace
from functools import cached_property

from as4cert.pki.validation import build_path, check_dates
from as4cert.target.keys import Keys
from as4cert.target.model import Target, host_and_port
from as4cert.tester.consent import ConsentGuard
from as4cert.tester.outcomes import NotTested
from as4cert.transport.client import handshake
from as4cert.transport.errors import HandshakeFailed, TransportError, Unreachable
from as4cert.transport.names import covers
from as4cert.transport.probe import Probe
from as4cert.transport.sockets import connect
from as4cert.transport.tls import TlsSession, TlsSettings
from as4cert.wss.credential import Chain


class Endpoint:
    def __init__(self, target: Target, keys: Keys, consent: ConsentGuard) -> None:
        self._target = target
        self._keys = keys
        self.consent = consent
        self.deadline = target.timeouts.connect
        self._lost: NotTested | None = None

    @property
    def url(self) -> str:
        if self._target.product.url is None:
            raise NotTested("The product has no address", "Set url under [product] in the target.")
        return self._target.product.url

    @property
    def address(self) -> tuple[str, int]:
        return host_and_port(self.url)

    @property
    def is_https(self) -> bool:
        return self.url.lower().startswith("https:")

    def give_up(self, why: NotTested) -> NotTested:
        """From now on, do not wait for this product again."""
        self._lost = self._lost or why
        return self._lost

    def unreachable(self, error: TransportError) -> NotTested:
        remedy = "Start the product, or mend url under [product]; then try `as4cert check`."
        return self.give_up(NotTested(f"The product cannot be reached. {error}", remedy))

    def require_open(self) -> None:
        if self._lost:
            raise NotTested(self._lost.reason, self._lost.remedy)
        _ = self._connected

    def _require_tls(self) -> None:
        self.require_open()
        if not self.is_https:
            raise NotTested("The product's address is not https", "Serve it over TLS.")

    @cached_property
    def _connected(self) -> bool:
        try:
            connect(*self.address, deadline=self.deadline).close()
        except TransportError as error:
            raise self.unreachable(error) from error
        return True

    @cached_property
    def _control(self) -> tuple[TlsSettings, TlsSession] | TransportError:
        # In the lab a wrong server certificate is a finding. Elsewhere it may be a wrong server.
        verify = None if self._target.in_lab else self._verify
        failures = []
        for usual in self._target.market.tls_offers(self._keys.tester["tls"]):
            offer = replace(usual, check_name=verify is not None, verify=verify)
            try:
                return offer, self.handshake(offer)
            except HandshakeFailed as error:
                failures.append(error)
            except TransportError as error:
                return error
        return failures[-1]

    def control(self) -> tuple[TlsSettings, TlsSession]:
        """An offer with which a handshake succeeded in this run, and that session."""
        self._require_tls()
        if isinstance(self._control, Unreachable):
            raise self.unreachable(self._control)
        if isinstance(self._control, TransportError):
            raise NotTested(
                f"No TLS session with the product came about. {self._control}",
                "Check that this port speaks TLS, and install the keys and trust anchors on both"
                " sides; then try `as4cert check`.",
            )
        return self._control

    def offer_of(self, version: str) -> TlsSettings:
        return replace(self.control()[0], versions=(version,))

    def notices(self) -> list[str]:
        control = self.__dict__.get("_control")
        if isinstance(control, tuple) and not covers(control[1].peer_chain[0], self.address[0]):
            return [
                f"The product's TLS certificate does not name {self.address[0]}."
                " The lab lets that pass; most partners will not."
            ]
        return []

    def handshake(self, settings: TlsSettings) -> TlsSession:
        self.consent.pause()
        return handshake(*self.address, settings, deadline=self.deadline)

    def probe(self) -> Probe:
        """Its control is a hello that was taken up; the product need not trust us for that."""
        self._require_tls()
        if isinstance(self._probe, TransportError):
            raise NotTested(f"The product's TLS cannot be scanned. {self._probe}", "See its log.")
        return self._probe

    def server_chain(self) -> Chain:
        probe = self.probe()
        flights = filter(None, map(probe.offer, reversed(probe.versions())))
        return next((flight.chain for flight in flights if flight.chain), ())

    @cached_property
    def _probe(self) -> Probe | TransportError:
        probe = Probe(*self.address, deadline=self.deadline, pause=self.consent.pause)
        try:
            return probe if probe.versions() else TransportError("It takes up no hello at all.")
        except TransportError as error:
            return error

    def _verify(self, chain: Chain) -> None:
        check_dates(build_path(chain, self._keys.anchors))
