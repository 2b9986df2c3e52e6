"""The tester as GAZ-SYSTEM: it has a client send, and answers as the text says."""

import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PullRequest, Typed
from as4cert.markets.gaz_system.profile import documents, measurements, messages, names
from as4cert.markets.gaz_system.tester.call import Call
from as4cert.markets.gaz_system.tester.plans import RequestSpec, ordinary, service_of, settings_of
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.tester.answers import Answer
from as4cert.tester.drivers.protocol import Rejected, Unsupported, payload_json
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.party import new_marker
from as4cert.tester.tester import Tester
from as4cert.transport.soap import NOTHING

_ACCEPTED = Answer(202, NOTHING)
_KEPT = 50


class ServerSimulator:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester
        self._settings = settings_of(tester)
        self._author = self._settings.algorithms.author(tester.parties.own.keys["sign"])
        self._calls: list[Call] = []
        self._lock = threading.Lock()
        self._listener = listener = tester.listener
        listener.watch(Watch(lambda _: True, tester.parties.own, self._answer, is_fallback=True))

    def first(self) -> Call:
        """The ordinary message, whether or not it came."""
        return self._shared(ordinary(self._tester, "client"))

    def baseline(self) -> Call:
        """If the ordinary message never arrives, no other is waited for."""
        call = self.first()
        _ = call.message
        return call

    def order(self, plan: RequestSpec, *, fresh: bool = False) -> Call:
        self.baseline()
        return self._order(plan) if fresh else self._shared(plan)

    def reply(self, call: Call, pattern: str) -> Draft:
        """To what was ordered: the faults of what came are for the scenarios to find."""
        tester, product, request = self._tester, self._tester.target.product, call.message
        assert request.user_message
        service, action = service_of(tester, call.plan.kind)
        sound = replace(request.user_message, service=Typed(service), action=action)
        parties = (
            tester.parties.own.party,
            tester.target.market.party(product.party_id, product.party_type),
        )
        header = messages.reply_to(sound, *parties, self._settings.client_name, pattern)
        if call.query is None:
            payloads = [documents.ping(request.value("pingText") or "", f"pong {call.marker}")]
        elif call.result_code != "OK":
            payloads = [documents.refusal(call.result_code, f"As the scenario says: {call.marker}")]
        else:
            csv = self._settings.format_of(call.query.data_type)
            form = csv.encoding, csv.separator, csv.header
            payloads = documents.result(measurements.data_file(call.query, *form, call.marker))
        draft = self._author.draft(header, tester.keys.product_encryption, payloads)
        draft.soap = request.message.soap
        for variation in call.answer_variations:
            vary(draft, variation)
        call.answer_id = header.message_id
        return draft

    def has_given_up(self, call: Call) -> bool:
        return bool(self._tester.driver.reports_failure(call.message_id))

    def _shared(self, plan: RequestSpec) -> Call:
        return self._tester.once(("gaz-system call", plan), lambda: self._order(plan))

    def _order(self, plan: RequestSpec) -> Call:
        tester, listener, timeouts = self._tester, self._listener, self._tester.target.timeouts
        tester.consent.require(plan.effect, unusual=bool(plan.rest))
        tester.parties.product_encryption()  # without it, no answer could be written
        call = self._planned(plan)
        with listener.presenting(call.tls) as call.connections:
            self._calls.append(call)
            began = time.monotonic()
            self._submit(call)
            if call.rejection is None and call.tls != listener.usual_tls:
                self._await_verdict_on_tls(call)
            elif call.rejection is None:
                self._await(call, lambda: call.request, timeouts.send)
                self._await_connection(call)
            call.delay = time.monotonic() - began
        if call.arrival:
            listener.product_hello = listener.product_hello or call.arrival.peer.hello
        if call.request and plan.pattern == "pushPull":
            self._await_pulls(call)
        return call

    def _await_verdict_on_tls(self, call: Call) -> None:
        timeouts = self._tester.target.timeouts
        self._await(call, lambda: call.connections, timeouts.send)
        self._await_connection(call)
        if call.connections:
            # It may yet try other parameters, or send after all.
            self._listener.wait(lambda: call.arrived, timeouts.quiet + 2 * self.first().delay)
            self._await(call, lambda: call.arrived or not call.is_connected, timeouts.send)

    def _await_connection(self, call: Call) -> None:
        """A product may report a failed handshake before our own side has seen it end."""
        if not call.connections and not call.request and self.has_given_up(call):
            self._listener.wait(lambda: call.connections, self._tester.target.timeouts.delivery)

    def _planned(self, plan: RequestSpec) -> Call:
        query, back = plan.query, timedelta(days=len(self._calls))
        query = query and replace(query, start=query.start - back, end=query.end - back)
        call = Call(plan, query, new_marker(), self._listener.usual_tls)
        parties = self._tester.parties
        for variation in plan.rest:
            if match := re.fullmatch(r'the tester answers with the result code "(.+)"', variation):
                call.result_code = match[1]
            elif variation == "the tester answers the first pull with EBMS:0006":
                call.empty_pulls = 1
            elif variation.startswith("in that answer, "):
                call.answer_variations.append(variation.removeprefix("in that answer, "))
            elif tls := parties.vary_server(parties.own, call.tls, variation):
                call.tls = tls
            else:
                raise KeyError(variation)
        return call

    def _submit(self, call: Call) -> None:
        """The values for a product that writes its documents, and a document for one that can't."""
        tester, query = self._tester, call.query
        content: dict[str, Any] = {"ping_text": call.marker}
        if query:
            dates = map(documents.write_time, (query.start, query.end))
            values = {"data_type": query.data_type, "ids": query.ids, "fields": query.fields}
            content = {"query": values | dict(zip(("date_from", "date_to"), dates, strict=True))}
        ready = documents.request(query) if query else documents.ping(call.marker)
        named = {"content_id": ready.content_id, "file_name": f"{ready.content_id}.xml"}
        service, action = service_of(tester, call.plan.kind)
        partner, payloads = (
            tester.planner.partner(tester.parties.own),
            [payload_json(ready) | named],
        )
        try:
            call.given_id = tester.driver.submit(
                partner, service, action, payloads, binding=call.plan.pattern, **content
            ).message_id
        except Rejected as rejection:
            call.rejection = str(rejection)
        call.driver_evidence += filter(None, [tester.driver.last_call])

    def _await_pulls(self, call: Call) -> None:
        """A product that pulls only when it is told to, is told."""
        tester, timeouts = self._tester, self._tester.target.timeouts
        with suppress(Unsupported, Rejected):
            for _ in range(call.empty_pulls + 1):
                if not self._listener.wait(lambda: call.answer_id, timeouts.quiet):
                    tester.driver.pull(tester.planner.partner(tester.parties.own))
        self._await(call, lambda: call.answer_id, timeouts.retry_wait)

    def _await(self, call: Call, condition: Callable[[], object], seconds: float) -> None:
        deadline, pause = time.monotonic() + seconds, 0.1
        while not self._listener.wait(condition, min(pause, deadline - time.monotonic())):
            if time.monotonic() >= deadline or self.has_given_up(call):
                return
            pause = min(2, pause * 1.5)

    def _answer(self, arrival: Arrival, _: int) -> Answer | None:
        received = arrival.received
        with self._lock:
            for call in self._calls[-1:]:  # any request shows that the product took this TLS
                call.arrived |= arrival.peer.settings == call.tls
            if received.user_message:
                return self._answer_message(arrival, MeasurementMessage(received))
            pulls = received.parsed.units(PullRequest) if received.parsed else []
            return self._answer_pull(arrival, pulls[0]) if pulls else None

    def _answer_message(self, arrival: Arrival, message: MeasurementMessage) -> Answer:
        call = next((call for call in self._calls if _is_for(call, message)), None)
        if call is None:
            is_pong = message.value("pongText") is not None  # of a product in both roles
            if is_pong or not self._calls or self._calls[-1].request:
                return _ACCEPTED
            call = self._calls[-1]
        if call.request is None:
            call.arrival, call.request = arrival, message
        if call.plan.pattern != "sync":
            return _ACCEPTED
        return Answer(200, self.reply(call, "sync").compose().wire)

    def _answer_pull(self, arrival: Arrival, pull: PullRequest) -> Answer:
        call = self._calls[-1] if self._calls else None
        if call and call.request and call.plan.pattern == "pushPull" and not call.answer_id:
            # The text does not show where a pong waits, so any channel will do for it.
            if call.query is None or pull.mpc == names.channel(self._settings.client_name):
                call.pulls.append(arrival)
                if len(call.pulls) > call.empty_pulls:
                    return Answer(200, self.reply(call, "pushPull").compose().wire)
            elif len(call.stray_pulls) < _KEPT:
                call.stray_pulls.append(arrival)
        signal = ErrorSignal.about(pull.message_id, Code.EMPTY_MPC, "no result is waiting")
        draft = self._author.draft(signal)
        draft.soap = arrival.received.message.soap
        return Answer(200, draft.compose().wire)


def _is_for(call: Call, message: MeasurementMessage) -> bool:
    if message.user_message and message.user_message.message_id == call.message_id:
        return True
    if call.query is None:
        return message.value("pingText") == call.marker
    with suppress(ValueError):
        return documents.read_time(message.value("dateFrom") or "") == call.query.start
    return False


def server_of(tester: Tester) -> ServerSimulator:
    return tester.once("gaz-system stand-in", lambda: ServerSimulator(tester))
