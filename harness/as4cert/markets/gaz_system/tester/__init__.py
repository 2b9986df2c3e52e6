"""The tester as a client of the MeasurementAPI, and as its server."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from as4cert.ebms.header import Unit
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.markets.gaz_system.tester.exchange import OneWayExchange
from as4cert.markets.gaz_system.tester.initiator import initiator_of
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage, measurement_message
from as4cert.markets.gaz_system.tester.request_spec import TEST, each_kind, ordinary, spec_of
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.pki.storage import load_chain
from as4cert.profiles.draft import Draft
from as4cert.target.keys import Keys
from as4cert.target.loading import blaming
from as4cert.target.model import Target
from as4cert.tester import receiver, sender
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.journal import Seen
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Identity, Parties
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester


class GazSystemParties(Parties):
    received_type = MeasurementMessage

    def __init__(self, target: Target, keys: Keys) -> None:
        super().__init__(target, keys)
        # Certificates are exchanged beforehand here, so a signature need only name its own.
        if path := target.settings(GazSystemSettings).signing_certificate:
            with blaming(target.path, "gaz_system", "signing_certificate"):
                self.signers = [load_chain(path)]

    def kind_of(self, received: Received) -> str:
        return measurement_message(received).kind

    def signal(self, unit: Unit, identity: Identity) -> Draft:
        algorithms = self.target.settings(GazSystemSettings).algorithms
        return algorithms.author(identity.keys["sign"]).draft(unit)


class GazSystemTester(Tester):
    parties_type = GazSystemParties
    exchange_type = OneWayExchange
    set_up_hint = (
        "Check the product's log and [gaz_system] in the target; then try `as4cert check`."
    )

    def ordinary(self) -> Stimulus:
        return ordinary(self, "server")

    def ordinary_order(self, like: Stimulus | None = None) -> Stimulus:
        return ordinary(self, "client")

    def prepare(self, stimulus: Stimulus) -> Outgoing:
        return initiator_of(self).prepare(stimulus)

    def exchange(self, outgoing: Outgoing) -> Exchange:
        return initiator_of(self).converse(outgoing)

    def first_exchange(self) -> Exchange:
        return initiator_of(self).first_contact()[-1]

    def control_of(self, stimulus: Stimulus) -> Stimulus:
        """A partner may trust just the certificate that it was given, so no new one is used."""
        return stimulus.without_last()

    def nearest(self, stimulus: Stimulus) -> Stimulus:
        return self.ordinary()

    def plainest(self, stimulus: Stimulus, *, ordered: bool) -> Stimulus:
        role, plain = "client" if ordered else "server", Stimulus(stimulus.kind)
        spec = spec_of(self, stimulus, role)
        with suppress(NotTested):
            return plain if spec == spec_of(self, plain, role) else stimulus
        return stimulus

    def plan(self, stimulus: Stimulus) -> Submission:
        return server_of(self).plan(stimulus)

    def is_from_server(self, seen: Seen) -> bool:
        """A pong that is pushed back turns the HTTP roles round."""
        if not seen.is_response:
            return seen.kind == names.PONG
        return not (seen.stimulus and seen.stimulus.kind == names.PONG)

    def provocations(self, role: str) -> list[Callable[[], object]]:
        bring = self._answer_to if role == "server" else self._order
        return [partial(bring, stimulus) for stimulus in each_kind(role)]

    def _answer_to(self, stimulus: Stimulus) -> None:
        receiver.require_baseline(self)
        receiver.send(self, stimulus)

    def _order(self, stimulus: Stimulus) -> None:
        _ = sender.submit(self, stimulus).message

    def check_role(self, role: str) -> str:
        if role == "client":
            _ = sender.baseline(self).message.clear
            return f"{spec_of(self, self.ordinary_order(), role)} arrived, and could be read"
        initiator = initiator_of(self)
        ping = initiator.prepare(Stimulus(TEST))
        initiator.first_contact()
        exchange, pattern = initiator.converse(ping), ping.spec.pattern
        if not exchange.request.accepted or (pattern != "push" and exchange.answer is None):
            remedy = "Check the party ids, the certificates, and client_name under [gaz_system]."
            raise NotTested(f"A test message ({pattern}) got {exchange}", remedy)
        if exchange.answer:
            _ = exchange.answer.clear
        return f"a signed and encrypted test message ({pattern}) was accepted"


HOOKS = GazSystemTester
