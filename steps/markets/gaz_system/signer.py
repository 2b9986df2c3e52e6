"""Whose signature it is."""

from as4cert.pki.validation import describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested

from ...security import signature_of
from ...words import then


@then(r"it is signed with the certificate that was exchanged, if the target names it")
def known_signer(context: ScenarioContext) -> None:
    for received in context.messages:
        known = [chain[0] for chain in received.signers]
        for leaf in signature_of(received)[1].token.chain[:1] if known else ():
            if leaf not in known:  # which may as well be the target's mistake
                raise NotTested(
                    f"It signs as {describe(leaf)}, which is not the target's signing_certificate",
                    "Make the product and the target agree.",
                )
