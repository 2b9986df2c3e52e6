"""All that the product sent in a run, for the rules about every message."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from cryptography import x509

from as4cert.tester import pull, receiver, sender
from as4cert.tester.journal import Seen
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import TransportError

_FAULT = "it has a damaged signature value"
_SOAP_TYPES = ("multipart/related", "application/soap+xml")


def _is_message(seen: Seen) -> bool:
    """A request counts even if it cannot be read. A server's error page does not."""
    parsed = seen.received.parsed
    labelled = seen.received.wire.content_type.lower().startswith(_SOAP_TYPES)
    is_request = not seen.is_response and bool(seen.cause or seen.is_call or parsed or labelled)
    return is_request or bool(parsed and parsed.header_blocks("eb:Messaging"))


CLASSES: dict[str, Callable[[Seen], object]] = {
    "message": _is_message,
    "user message": lambda seen: seen.received.user_message,
    "message with a payload": lambda seen: (user := seen.received.user_message) and user.parts,
    "signal": lambda seen: seen.received.unit and not seen.received.user_message,
    "receipt": lambda seen: seen.received.receipt,
    "error": lambda seen: seen.received.errors,
    "pull request": lambda seen: seen.kind == "pull request",
    "HTTP request": lambda seen: not seen.is_response and _is_message(seen),
    "HTTP response": lambda seen: seen.is_response,
}


def role_of(tester: Tester, seen: Seen) -> str:
    market, serves = tester.target.market, tester.is_from_server(seen)
    return next(role for role in market.roles if (role in market.serving_roles) == serves)


def sent_in_role(tester: Tester, role: str, roles: tuple[str, ...]) -> list[Seen]:
    """What belongs to a role that is not under test counts for the one that is."""
    others = set(roles) - {role}
    return [seen for seen in _of_product(tester) if role_of(tester, seen) not in others]


def _of_product(tester: Tester) -> list[Seen]:
    """Anyone may call the tester. A request that nobody ordered must show a sign of the product."""
    entries, party_id = tester.journal.entries[:], tester.parties.product.value

    def is_certain(seen: Seen) -> bool:
        user = seen.received.user_message
        names_it = user is not None and user.sender.id == party_id
        return bool(tester.journal.is_closed or seen.is_response or seen.cause or names_it)

    if all(map(is_certain, entries)):
        return entries
    known = {leaf for seen in filter(is_certain, entries) for leaf in _certificates(seen)}

    def is_likely(seen: Seen) -> bool:
        shown, received = _certificates(seen), seen.received
        if shown and known:
            return bool(shown & known)
        # With no certificate to compare, only what nobody else would send counts.
        return seen.is_call or bool(received.unit and not received.user_message)

    return [seen for seen in entries if is_certain(seen) or is_likely(seen)]


def _certificates(seen: Seen) -> set[x509.Certificate]:
    """Those of its TLS peer and of its signer."""
    chains = [seen.tls.peer_chain] if seen.tls else []
    with suppress(NotTested):
        chains += [signed.token.chain] if (signed := seen.received.verification) else []
    return {chain[0] for chain in chains if chain}


def provoke(tester: Tester, role: str) -> list[NotTested]:
    """Have the product send each kind of message. Returns why some did not come.

    That a kind cannot be had at all is the finding of another rule.
    """

    def observe() -> list[NotTested]:
        reasons = []
        for provocation in (*tester.provocations(role), *_usual_provocations(tester, role)):
            try:
                provocation()
            except NotTested as reason:
                reasons.append(reason)
            except TransportError as error:
                reasons.append(NotTested(str(error), "See the product's log."))
            except NotApplicable:
                continue
        return reasons

    return [] if tester.journal.is_closed else tester.once(("provoked", role), observe)


def _usual_provocations(tester: Tester, role: str) -> list[Callable[[], object]]:
    market = tester.target.market
    serves, stimuli = role in market.serving_roles, list(map(Stimulus, market.submitted_kinds))
    found: list[Callable[[], object]]
    if serves:
        stimuli.append(tester.ordinary().but(_FAULT))
        found = [partial(receiver.require_baseline, tester)]
        found += [partial(receiver.send, tester, stimulus) for stimulus in stimuli]
    else:
        found = [partial(sender.baseline, tester)]
        found += [partial(_arrival, tester, stimulus) for stimulus in stimuli]
    if "pull" in market.lab_settings:
        found.append(partial(pull.pulled_by, tester, "product" if serves else "tester"))
    return found


def _arrival(tester: Tester, stimulus: Stimulus) -> object:
    return sender.submit(tester, stimulus).message
