"""The steps of the ENTSOG and ECM features."""

from as4cert.markets.entsog.tester.parties import EntsogParties
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, expect
from as4cert.tester.received import Received
from as4cert.tester.submission import Submission


def parties_of(context: ScenarioContext) -> EntsogParties:
    found = context.tester.parties
    assert isinstance(found, EntsogParties)
    return found


def agreement_ref(received: Received) -> str | None:
    user = received.user_message
    return user.agreement.value if user and user.agreement else None


def expect_obeyed(submission: Submission, key: str, obeyed: object, observed: str) -> None:
    """A driver passes over keys that it does not know. That is not the product's fault."""
    if not obeyed and key not in submission.confirmed:
        raise NotTested(
            f"The driver did not confirm that it passed on the key {key}, and it had no effect",
            "Have it repeat that key in its answer to submit; see docs/entsog.md.",
        )
    expect(obeyed, f"the {key} {submission.terms[key]}", observed)
