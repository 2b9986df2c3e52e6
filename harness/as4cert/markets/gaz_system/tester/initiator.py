"""The tester as a client: it asks a server, and fetches the answer."""

import time
from functools import cached_property

from as4cert.ebms.header import PullRequest
from as4cert.markets.gaz_system.profile import documents, messages, names
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.markets.gaz_system.tester import request_spec
from as4cert.markets.gaz_system.tester.exchange import Intruder, OutgoingRequest, TwoWayExchange
from as4cert.markets.gaz_system.tester.reading import measurement_message
from as4cert.markets.gaz_system.tester.request_spec import RequestSpec, settings_of, spec_of
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import variation, vary
from as4cert.target.keys import credential_from
from as4cert.tester import receiver
from as4cert.tester.answers import ACCEPTED, Answer
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.party import Identity, Parties, new_marker
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import NoAnswer
from as4cert.transport.soap import NOTHING
from as4cert.wss.credential import Credential

_MOST_FURTHER_PULLS = 20
_SIGNERS = ("another client", "a stranger whose certificate has the client's name")
_PULL_FAULTS = (
    *("has a damaged signature value", "has a header that was changed after signing"),
    "is signed with a key that is not its certificate's",
    'has a signature that leaves out "eb:Messaging"',
)


class Initiator:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester
        self._settings = settings_of(tester)
        self._anonymous = True
        self._silences: list[Exchange] = []
        self._unanswered: list[TwoWayExchange] = []
        self._slowest = 0.0

    def prepare(self, stimulus: Stimulus) -> OutgoingRequest:
        tester, parties = self._tester, self._tester.parties
        spec, marker = spec_of(tester, stimulus, "server"), new_marker()
        tester.consent.require(parties.market.kinds[spec.kind].effect, unusual=bool(spec.rest))
        if spec.pattern == "pushPull":  # a pull takes whatever is next in the client's channel
            tester.consent.require("queue_changes")
        name, client = self._client(spec)
        service = request_spec.service_of(tester, spec.kind)
        header = messages.opening(*service, client.party, parties.product, name, spec.pattern)
        author = self._settings.algorithms.author(client.keys["sign"])
        draft = author.draft(header, parties.product_encryption())
        outgoing = OutgoingRequest(
            parties, draft, parties.own.keys["tls"], stimulus, marker, spec=spec
        )
        query = spec.query
        draft.payloads = [documents.request(query) if query else documents.ping(outgoing.ping_text)]
        vary(outgoing, *spec.rest)
        return outgoing

    def first_contact(self) -> list[TwoWayExchange]:
        """Without a TLS certificate. If only one gets us in, the rest of the run presents it."""

        def attempt(*, anonymous: bool) -> TwoWayExchange:
            self._anonymous = anonymous
            try:
                return self.converse(self.prepare(self._tester.ordinary()))
            finally:
                self._anonymous = True

        def observe() -> list[TwoWayExchange]:
            without = attempt(anonymous=True)
            if without.request.accepted or not self._tester.endpoint.is_https:
                return [without]
            if not (presenting := attempt(anonymous=False)).request.accepted:
                return [without]
            # Once more without it, to tell a demand for a certificate from an accident.
            self._anonymous = (without := attempt(anonymous=True)).request.accepted
            return [without] if self._anonymous else [without, presenting]

        return self._tester.once("first contact", observe)

    def converse(self, outgoing: Outgoing) -> TwoWayExchange:
        assert isinstance(outgoing, OutgoingRequest)
        tester, pattern = self._tester, outgoing.spec.pattern
        if outgoing.intruders:  # to learn how long a result takes
            receiver.send(tester, outgoing.stimulus.without_last())
        watch = self._watch_for_pong(outgoing.marker) if pattern == "push" else None
        request = self.transmit(outgoing)
        exchange = TwoWayExchange(**vars(request), request=request)
        if request.received.user_message:
            self._answered(exchange, request.received)
        elif request.accepted and pattern == "pushPull":
            self._fetch(exchange)
        elif request.accepted and watch:
            tester.waits.until(lambda: watch.arrivals, tester.target.timeouts.send)
            for pong in watch.arrivals[:1]:
                exchange.pushed_back, pong.seen.kind = pong, names.PONG
                self._answered(exchange, pong.received)
        if watch:
            tester.listener.forget(watch)
        return exchange

    def send(self, draft: Draft, stimulus: Stimulus) -> Exchange:
        parties = self._tester.parties
        return self.transmit(Outgoing(parties, draft, parties.own.keys["tls"], stimulus))

    def pull_later(self, exchange: TwoWayExchange) -> None:
        """After the quiet time, since a server may put a result back that got no receipt."""
        self._tester.waits.rest(self._tester.target.timeouts.quiet)
        request = exchange.pulls[-1].outgoing.draft.units[0]
        assert isinstance(request, PullRequest)
        self._pull_further(exchange, request.mpc or "")

    def _answered(self, exchange: TwoWayExchange, answer: Received) -> None:
        exchange.answer = measurement_message(answer)
        self._relate(answer, exchange)

    def _relate(self, answer: Received, exchange: TwoWayExchange | None) -> None:
        """The context of a result or pong is the request, and not the pull that fetched it."""
        for seen in (s for s in self._tester.journal.entries[:] if s.received is answer):
            seen.exchange = exchange
            seen.stimulus = exchange.outgoing.stimulus if exchange else None

    def transmit(self, outgoing: Outgoing) -> Exchange:
        """A product that falls silent is not given up, since its TLS can still be judged."""
        if len(self._silences) < 2:
            outgoing.tls = None if self._anonymous else outgoing.tls
            exchange = self._tester.transmit(outgoing)
            is_silent = isinstance(exchange.failure, NoAnswer)
            self._silences = [*self._silences, exchange] if is_silent else []
        if len(self._silences) > 1:
            remedy = "See its log, or raise response under [timeouts]."
            raise NotTested(f"The product has gone silent. {self._silences[-1]}", remedy)
        return exchange

    @cached_property
    def _second_client(self) -> tuple[str, Identity]:
        other, parties = request_spec.second_client(self._settings), self._tester.parties
        parties.decryption_keys.append(credential_from(other.encrypt))
        party = parties.market.party(other.party_id)
        return other.client_name, Identity(party, {"sign": credential_from(other.sign)})

    def _client(self, spec: RequestSpec) -> tuple[str, Identity]:
        own = self._settings.client_name, self._tester.parties.own
        return self._second_client if spec.by_second_client else own

    def _watch_for_pong(self, marker: str) -> Watch | None:
        tester = self._tester
        if names.PUSH_BACK not in self._settings.test_patterns or not tester.target.tester.url:
            return None

        def claims(arrival: Arrival) -> bool:
            user = arrival.received.user_message
            if user is None or user.service.value == names.SERVICE:
                return False
            text = measurement_message(arrival.received).value("pingText") or ""
            return marker in text or not text.startswith(marker[:3])  # else an earlier one's

        return tester.listener.watch(Watch(claims, lambda _: Answer(ACCEPTED, 202, NOTHING)))

    def _fetch(self, exchange: TwoWayExchange) -> None:
        spec, intruders = exchange.outgoing.spec, exchange.outgoing.intruders
        name = self._client(spec)[0]
        channels, seen = [names.channel(name)], set[str]()
        if spec.query is None:  # the text does not show where a pong waits
            named = self._settings.test_channel
            channels = [named] if named else [*channels, names.channel(name, names.TESTS)]
        if intruders:  # an empty channel would turn anyone away
            self._tester.waits.rest(2 * self._slowest)
        self._unanswered.append(exchange)
        began = time.monotonic()

        def ends_with(channel: str) -> bool:
            for intruder in intruders:
                pull = self._pull(exchange, intruder.channel or channel, intruder)
                got = pull.received.user_message
                if got and intruder.channel and not exchange.is_answered_by(pull.received):
                    return False  # it was the other client's own, from an earlier request
                exchange.intrusions.append(pull)
                if got:
                    return True
            exchange.pulls.append(pull := self._pull(exchange, channel))
            self._allot(pull)
            if exchange.answer:
                self._slowest = max(self._slowest, time.monotonic() - began)
                self._pull_further(exchange, channel)
            if exchange.answer or exchange.pulled_errors or pull.failure:
                return True
            if (user := pull.received.user_message) is None or len(seen) > _MOST_FURTHER_PULLS:
                return False
            is_stuck = user.message_id in seen  # on a message that is not ours
            seen.add(user.message_id)
            return is_stuck or ends_with(channel)

        seconds = self._tester.target.timeouts.delivery
        self._tester.waits.poll(lambda: any(map(ends_with, channels)), bool, seconds)

    def _pull_further(self, exchange: TwoWayExchange, channel: str) -> None:
        seen = [exchange.pulls[-1].received.user_message]
        while len(exchange.further_pulls) < _MOST_FURTHER_PULLS:
            exchange.further_pulls.append(pull := self._pull(exchange, channel))
            self._allot(pull)
            if (user := pull.received.user_message) is None or user in seen:
                return
            seen.append(user)

    def _pull(self, exchange: TwoWayExchange, channel: str, by: Intruder | None = None) -> Exchange:
        client = self._client(exchange.outgoing.spec)[1]
        draft = self._tester.parties.signal(PullRequest(mpc=channel), client)
        stimulus = exchange.outgoing.stimulus
        if by:
            draft.signer, stimulus = by.signer, Stimulus("pull of an intruder", by.variations)
            vary(draft, *by.variations)
        pull = self.send(draft, stimulus)
        if pull.received.user_message:  # until it is known which request it answers
            self._relate(pull.received, None)
        return pull

    def _allot(self, pull: Exchange) -> None:
        """What a pull brings may be the late answer to an earlier request."""
        for exchange in self._unanswered[:]:
            sent, errors = exchange.sent.message_id, pull.received.errors
            exchange.pulled_errors += [e for e in errors if e.ref_to_message_in_error == sent]
            if exchange.is_answered_by(pull.received):
                self._answered(exchange, pull.received)
                exchange.pulls += [] if exchange.pulls[-1:] == [pull] else [pull]
                self._unanswered.remove(exchange)


def initiator_of(tester: Tester) -> Initiator:
    return tester.once("initiator", lambda: Initiator(tester))


def _signer(parties: Parties, who: str) -> Credential:
    if who == "another client":
        files = request_spec.second_client(parties.target.settings(GazSystemSettings)).sign
        return credential_from(files)
    if parties.keys.authority is None:
        raise NotExercised("This needs certificates that are issued to order", "Use a lab.")
    return parties.issue("sign", parties.own.party.value, "comes from a foreign CA")


@variation("it is signed by <someone>", OutgoingRequest, someone=_SIGNERS)
def _signed_by(it: OutgoingRequest, who: str) -> None:
    it.draft.signer = _signer(it.parties, who)
    if who == "another client":  # a server may encrypt its answer to whoever signed
        other = request_spec.second_client(it.parties.target.settings(GazSystemSettings))
        it.parties.decryption_keys.append(credential_from(other.encrypt))


@variation("it is first pulled by <someone>", OutgoingRequest, someone=_SIGNERS)
def _pulled_by(it: OutgoingRequest, who: str) -> None:
    it.intruders.append(Intruder(_signer(it.parties, who)))


@variation("it is first pulled by another client, from that client's own channel", OutgoingRequest)
def _pulled_elsewhere(it: OutgoingRequest) -> None:
    other = request_spec.second_client(it.parties.target.settings(GazSystemSettings))
    channel = names.channel(other.client_name)
    it.intruders.append(Intruder(credential_from(other.sign), channel=channel))


@variation(
    "it is first pulled with a PullRequest that <fault>", OutgoingRequest, fault=_PULL_FAULTS
)
def _pulled_faultily(it: OutgoingRequest, fault: str) -> None:
    it.intruders.append(Intruder(it.draft.signer, (f"it {fault}",)))


@variation("it is first pulled with an unsigned PullRequest", OutgoingRequest)
def _pulled_unsigned(it: OutgoingRequest) -> None:
    it.intruders.append(Intruder(None))
