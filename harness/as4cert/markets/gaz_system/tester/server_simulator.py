"""The tester as GAZ-SYSTEM: it has a client send, and serves its pulls."""

from dataclasses import replace
from datetime import timedelta

from as4cert.ebms.header import PullRequest, Typed
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.tester.request_spec import service_of, settings_of, spec_of
from as4cert.markets.gaz_system.tester.submission import ClientRequest
from as4cert.tester.answers import ACCEPTED, Answer
from as4cert.tester.listener import Arrival, Watch, keep
from as4cert.tester.planning import plan
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.soap import NOTHING


class ServerSimulator:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester
        self._requests: list[ClientRequest] = []
        tester.listener.watch(Watch(lambda arrival: True, self._answer, is_fallback=True))

    def plan(self, stimulus: Stimulus) -> ClientRequest:
        tester, spec = self._tester, spec_of(self._tester, stimulus, "client")
        effect = tester.parties.market.kinds[spec.kind].effect
        tester.consent.require(effect, unusual=bool(spec.rest))
        tester.parties.product_encryption()  # without it, no answer could be written
        rest = Stimulus(spec.kind, tuple(spec.rest))
        request = plan(ClientRequest, tester.parties, tester.listener, rest)
        request.stimulus, request.spec = stimulus, spec
        service, action = service_of(tester, spec.kind)
        request.draft.change(service=Typed(service), action=action)
        if query := spec.query:
            back = timedelta(days=len(self._requests))
            request.query = replace(query, start=query.start - back, end=query.end - back)
        for earlier in self._requests[-1:]:
            earlier.guessing = False
        self._requests.append(request)
        return request

    def _answer(self, arrival: Arrival) -> Answer | None:
        """None tells a pull that the channel is empty."""
        if arrival.received.user_message:
            return Answer(ACCEPTED, 202, NOTHING)
        pull, last = arrival.received.unit, self._requests[-1] if self._requests else None
        is_waiting = (
            last and last.arrivals and last.spec.pattern == "pushPull" and not last.answer_id
        )
        if not (last and is_waiting and isinstance(pull, PullRequest)):
            return None
        arrival.seen.stimulus = last.stimulus
        # The text does not show where a pong waits, so any channel will do for it.
        is_own = not last.query or pull.mpc == names.channel(settings_of(self._tester).client_name)
        keep(last.pulls if is_own else last.stray_pulls, arrival)
        if len(last.pulls) <= last.empty_pulls or not is_own:
            return None
        return Answer("the result", 200, last.reply(last.message, "pushPull").compose().wire)


def server_of(tester: Tester) -> ServerSimulator:
    return tester.once("server simulator", lambda: ServerSimulator(tester))
