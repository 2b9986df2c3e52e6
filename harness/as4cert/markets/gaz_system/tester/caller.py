"""The tester as a client: it asks a server, and fetches the answer."""

import time
from dataclasses import replace
from functools import cached_property

from as4cert.ebms.header import PullRequest, Typed
from as4cert.markets.gaz_system.profile import documents, messages, names
from as4cert.markets.gaz_system.target.settings import OtherClient
from as4cert.markets.gaz_system.tester.dialogue import TwoWayExchange
from as4cert.markets.gaz_system.tester.link import link_of
from as4cert.markets.gaz_system.tester.plans import RequestSpec, ordinary, service_of, settings_of
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.profiles.variations import vary
from as4cert.target.keys import credential_from
from as4cert.target.model import KeyFiles
from as4cert.tester.answers import Answer
from as4cert.tester.client import Exchange
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.party import new_marker
from as4cert.tester.tester import Tester
from as4cert.transport.soap import NOTHING
from as4cert.wss.credential import Credential

_SIGNED, _INTRUDER = "it is signed by ", "it is first pulled by "
_MOST_FURTHER_PULLS = 20


class Caller:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester
        self._settings = settings_of(tester)
        self._link = link_of(tester)
        self._unanswered: list[TwoWayExchange] = []
        self._slowest = 0.0

    def ask(self, plan: RequestSpec, *, fresh: bool = False) -> TwoWayExchange:
        self._permit(plan)
        first = self.first_contact()[-1]
        if any(variation.startswith(_INTRUDER) for variation in plan.rest):
            self.ask(replace(plan, rest=()))  # to learn how long a result takes
        if fresh:
            return self._converse(plan)
        if plan == first.plan:
            return first
        return self._tester.once(("gaz-system dialogue", plan), lambda: self._converse(plan))

    def first_contact(self) -> list[TwoWayExchange]:
        """Without a TLS certificate. If only one gets us in, the rest of the run presents it."""

        def observe() -> list[TwoWayExchange]:
            plan = ordinary(self._tester, "server")
            self._permit(plan)
            without = self._converse(plan)
            if without.taken or not self._tester.endpoint.is_https:
                return [without]
            self._link.anonymous = False
            try:
                presenting = self._converse(plan)
            finally:
                self._link.anonymous = True
            if not presenting.taken:
                return [without]
            # Once more without it, to tell a demand for a certificate from an accident.
            without = self._converse(plan)
            self._link.anonymous = without.taken
            return [without] if without.taken else [without, presenting]

        return self._tester.once("gaz-system first contact", observe)

    @cached_property
    def other_client(self) -> tuple[OtherClient, Credential]:
        """With its signing key."""
        for other in self._settings.other_clients:
            if _has_key(other.sign) and _has_key(other.encrypt):
                self._tester.parties.decryption_keys.append(credential_from(other.encrypt))
                return other, credential_from(other.sign)
        remedy = "Add one, with its keys, as [[gaz_system.other_clients]]."
        raise NotExercised("The tester has no second client to play", remedy)

    def _permit(self, plan: RequestSpec) -> None:
        consent = self._tester.consent
        consent.require(plan.effect, unusual=bool(plan.rest))
        if plan.pattern == "pushPull":  # a pull takes whatever is next in the client's channel
            consent.require("queue_changes")

    def _identity(self, plan: RequestSpec) -> tuple[str, Typed, Credential]:
        own = self._tester.parties.own
        if not plan.by_other_client:
            return self._settings.client_name, own.party, own.keys["sign"]
        other, key = self.other_client
        return other.client_name, self._tester.target.market.party(other.party_id), key

    def _signer(self, who: str) -> Credential | None:
        if who == "another client":
            return self.other_client[1]
        if who == "nobody, in an unsigned request":
            return None
        assert who == "a stranger whose certificate has the client's name"
        parties, fault = self._tester.parties, "comes from a foreign CA"
        if self._tester.keys.authority is None:
            raise NotExercised("This needs certificates that are issued to order", "Use a lab.")
        return self._tester.once(who, lambda: parties.issue("sign", parties.own.party.value, fault))

    def _converse(self, plan: RequestSpec) -> TwoWayExchange:
        tester, product, marker = self._tester, self._tester.target.product, new_marker()
        recipient = tester.parties.product_encryption()
        name, party, key = self._identity(plan)
        to = tester.target.market.party(product.party_id, product.party_type)
        header = messages.opening(*service_of(tester, plan.kind), party, to, name, plan.pattern)
        payload = documents.request(plan.query) if plan.query else documents.ping(marker)
        author = self._settings.algorithms.author(key)
        draft = author.draft(header, recipient, [payload])
        intruders = []
        for variation in plan.rest:
            if variation.startswith(_SIGNED):
                draft.signer = self._signer(variation.removeprefix(_SIGNED))
            elif variation.startswith(_INTRUDER):
                intruders.append(self._signer(variation.removeprefix(_INTRUDER)))
            else:
                vary(draft, variation)
        watch = self._watch_for_pong(marker) if plan.pattern == "push" else None
        dialogue = TwoWayExchange(plan, marker, self._link.send(draft))
        if dialogue.request.received.user_message:
            dialogue.answer = MeasurementMessage(dialogue.request.received)
        elif dialogue.taken and plan.pattern == "pushPull":
            self._fetch(dialogue, intruders)
        elif dialogue.taken and watch:
            tester.listener.wait(lambda: watch.arrivals, tester.target.timeouts.send)
            for arrival in watch.arrivals[:1]:
                dialogue.pushed_back, dialogue.answer = (
                    arrival,
                    MeasurementMessage(arrival.received),
                )
        if watch:
            tester.listener.forget(watch)
        return dialogue

    def _watch_for_pong(self, marker: str) -> Watch | None:
        tester = self._tester
        if names.PUSH_BACK not in self._settings.test_patterns or not tester.target.tester.url:
            return None

        def claims(arrival: Arrival) -> bool:
            user = arrival.received.user_message
            if user is None or user.service.value == names.SERVICE:
                return False
            text = MeasurementMessage(arrival.received).value("pingText") or ""
            return text == marker or not text.startswith(marker[:3])  # else an earlier one's

        accept = Answer(202, NOTHING)
        return tester.listener.watch(Watch(claims, tester.parties.own, lambda *_: accept))

    def _fetch(self, dialogue: TwoWayExchange, intruders: list[Credential | None]) -> None:
        name, _, key = self._identity(dialogue.plan)
        channels = [names.channel(name)]
        if dialogue.plan.query is None:  # the text does not show where a pong waits
            named = self._settings.test_channel
            channels = [named] if named else [*channels, names.channel(name, names.TESTS)]
        if intruders:  # an empty channel would turn anyone away
            time.sleep(2 * self._slowest)
        self._unanswered.append(dialogue)
        began, pause, seen = time.monotonic(), 0.03, set[str]()
        while True:
            for channel in channels:
                for intruder in intruders:
                    dialogue.intrusions.append(self._pull(channel, intruder))
                    if dialogue.intrusions[-1].received.user_message:
                        return None
                dialogue.pulls.append(self._pull(channel, key))
                self._allot(dialogue.pulls[-1])
                if dialogue.answer:
                    self._slowest = max(self._slowest, time.monotonic() - began)
                    return self._pull_further(dialogue, channel, key)
                if dialogue.pulled_errors or dialogue.pulls[-1].failure:
                    return None
                if user := dialogue.pulls[-1].received.user_message:
                    if user.message_id in seen:
                        return None  # the channel is stuck on a message that is not ours
                    seen.add(user.message_id)
                    pause = 0.02
            if time.monotonic() - began > self._tester.target.timeouts.delivery:
                return None
            time.sleep(pause)
            pause = min(2, pause * 1.5)

    def _pull_further(self, dialogue: TwoWayExchange, channel: str, key: Credential) -> None:
        seen = [dialogue.pulls[-1].received.user_message]
        while len(dialogue.further_pulls) < _MOST_FURTHER_PULLS:
            dialogue.further_pulls.append(exchange := self._pull(channel, key))
            self._allot(exchange)
            if (user := exchange.received.user_message) is None or user in seen:
                return
            seen.append(user)

    def _pull(self, channel: str, signer: Credential | None) -> Exchange:
        author = self._settings.algorithms.author(self._tester.parties.own.keys["sign"])
        return self._link.send(replace(author.draft(PullRequest(mpc=channel)), signer=signer))

    def _allot(self, pull: Exchange) -> None:
        """What a pull brings may be the late answer to an earlier request."""
        received = pull.received
        message = MeasurementMessage(received) if received.user_message else None
        for dialogue in self._unanswered[:]:
            sent = dialogue.request.sent.message_id
            dialogue.pulled_errors += [
                e for e in received.errors if e.ref_to_message_in_error == sent
            ]
            if message and dialogue.is_answered_by(message):
                dialogue.answer = message
                dialogue.pulls += [] if dialogue.pulls[-1:] == [pull] else [pull]
                self._unanswered.remove(dialogue)


def caller_of(tester: Tester) -> Caller:
    return tester.once("gaz-system caller", lambda: Caller(tester))


def _has_key(files: KeyFiles) -> bool:
    return files.key is not None or files.certificate.suffix.lower() in (".p12", ".pfx")
