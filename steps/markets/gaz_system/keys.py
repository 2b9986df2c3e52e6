"""The certificates that the partners exchange before they connect (5.1, 5.2)."""

from collections.abc import Iterator

from as4cert.markets.gaz_system.tester.request_spec import second_client, settings_of
from as4cert.pki.validation import describe
from as4cert.target.keys import chain_from
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation
from as4cert.tester.received import Received
from as4cert.wss.credential import Chain
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import in_security

from ...security import signature_of
from ...words import then
from .state import spec_of


def _named_in(received: Received, who: str) -> Iterator[Chain]:
    if who == "signer":
        yield signature_of(received)[1].token.chain
        return
    for key in in_security(received.message, "xenc:EncryptedKey[ds:KeyInfo]"):
        yield recipient_of(received.message, key, received.keys).chain


def _exchanged(context: ScenarioContext, who: str) -> Chain:
    if who == "signer":
        return next(iter(context.subject.signers), ())
    if spec_of(context).by_second_client:
        return chain_from(second_client(settings_of(context.tester)).encrypt)
    return context.tester.keys.tester["encrypt"].chain


def _is_ever_used(context: ScenarioContext, who: str, wanted: Chain) -> bool:
    for seen in context.everything or ():
        try:
            if any(chain[:1] == wanted[:1] for chain in _named_in(seen.received, who)):
                return True
        except NotTested:
            continue
    return False


@then(r"its (?P<who>signer|recipient) is the certificate that was exchanged, if that is known")
def as_exchanged(context: ScenarioContext, who: str) -> None:
    """If the product never uses that certificate, the mistake may be the target's."""
    asked = context.exchanges and getattr(context.exchange.outgoing, "spec", None)
    if who == "signer" and asked and asked.by_second_client:
        raise NotExercised("A server may have another certificate for each client", "")
    wanted, named = _exchanged(context, who), list(_named_in(context.subject, who))
    if not named:
        raise NotExercised(f"The message names no {who}", "")
    if not wanted or any(chain[:1] == wanted[:1] for chain in named):
        return
    found = describe(named[0][0]) if named[0] else "a certificate that is unknown or unreadable"
    if _is_ever_used(context, who, wanted):
        raise Violation(f"the {who} certificate that its other messages have", found)
    key = "signing_certificate" if who == "signer" else "encrypt under [tester]"
    reason = f"Its {who} is {found}, which is not the target's {key}"
    raise NotTested(reason, "Make the product and the target agree.")
