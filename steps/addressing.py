"""Who a message of the product is from and for, and where it went."""

from urllib.parse import unquote, urlsplit

from as4cert.ebms.header import UserMessage
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, expect
from as4cert.transport.http import Request

from .words import listed, then


def _addressee(context: ScenarioContext) -> str:
    if context.submissions:
        return context.submission.partner.id
    if context.current and context.current.partner:
        return context.current.partner.id
    asked = context.exchange.outgoing.draft.units[0] if context.exchanges else None
    if isinstance(asked, UserMessage):
        return asked.sender.id
    if related := context.subject.header.ref_to_message_id:
        for seen in context.tester.journal.entries:
            if seen.exchange and seen.exchange.sent.message_id == related:
                asked = seen.exchange.outgoing.draft.units[0]
    if isinstance(asked, UserMessage):
        return asked.sender.id
    if context.subject.header.receiver.id in context.tester.parties.strangers:
        return context.subject.header.receiver.id  # nothing tells which of the tester's it is for
    return context.tester.parties.own.party.value


@then(r"its (?P<end>From|To) PartyId is that of (?P<who>the product|the party that it is for)")
def party_is(context: ScenarioContext, end: str, who: str) -> None:
    if context.capture:
        raise NotExercised("A saved message does not show who its parties ought to be", "")
    header = context.subject.header
    found = [typed.value for typed in (header.sender if end == "From" else header.receiver).ids]
    wanted = context.tester.parties.product.value if who == "the product" else _addressee(context)
    expect(wanted in found, f"{end} {wanted}", listed(found))


@then(r"it was posted to the path that the product was given")
def posted_to(context: ScenarioContext) -> None:
    request = context.subject.http
    if not isinstance(request, Request):
        raise NotExercised("The message is not known to be an HTTP request", "")
    usual = context.tester.listener.url
    # A product may keep a partner's address in its P-Mode, so either address will do.
    # A message that nobody ordered may be for any partner that the product was told of.
    given = {usual, *(s.partner.url for s in context.submissions or context.tester.submissions)}
    paths = {unquote(urlsplit(url).path).rstrip("/") for url in given}
    path = unquote(urlsplit(request.target).path)
    expect(path.rstrip("/") in paths, f"the path {' or '.join(sorted(paths))}", path[:200])
