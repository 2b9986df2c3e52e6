"""How the product names certificates, and the keys of edition 4.0."""

from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.submission import Submission
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import in_security

from ...content import require_two
from ...security import signature_of
from ...sending import submit
from ...words import VALUES, Table, cells, given, listed, quoted, then, when
from . import expect_obeyed, parties_of
from .agreements import ordered_message, under_that_agreement

_TOKENS = ("X509v3", "X509PKIPathv1", "PKCS7")
_CHOICE = "token_reference"
_LACKING = "the target says that it lacks this option"


def _forms(received: Received) -> list[str]:
    """Of the signer first, and then of the recipient."""
    message = received.message
    keys = in_security(message, "xenc:EncryptedKey")
    recipients = [recipient_of(message, key, received.keys).form for key in keys]
    return [signature_of(received)[1].token.form, *recipients]


def _followed(context: ScenarioContext, submission: Submission) -> str:
    forms = _forms(ordered_message(context, submission))
    wanted = submission.terms[_CHOICE]
    alike = _TOKENS if wanted in _TOKENS else (wanted,)
    expect_obeyed(submission, _CHOICE, set(forms) & set(alike), listed(forms))
    return listed(forms)


@then(r"certificates are named as was chosen(?:, in at least (?P<ways>\d+) different ways)?")
def named_as_chosen(context: ScenarioContext, ways: str | None) -> None:
    # A set, since one fixed form for the signer and another for the recipient fit two choices.
    followed, missed = set(), []
    for submission in context.submissions:
        try:
            followed.add(_followed(context, submission))
        except Violation as violation:
            missed.append(violation.observed)
    wanted = f"{ways or 1} of the forms {listed(s.terms[_CHOICE] for s in context.submissions)}"
    expect(len(followed) >= int(ways or 1), wanted, "; ".join(dict.fromkeys([*followed, *missed])))


@when(r'the product is asked for "(?P<form>\w+)", unless it signed with a BinarySecurityToken')
def ask_for_token(context: ScenarioContext, form: str) -> None:
    if _forms(context.subject)[0] not in _TOKENS:
        submit(context, context.stimulus.but(f'it is to name certificates by "{form}"'))


@then(
    rf"(?P<whose>each|the signer's) certificate is named by {VALUES}"
    r"(?P<optional>, if by a BinarySecurityToken at all)?"
)
def named_by(context: ScenarioContext, whose: str, values: str, optional: str | None) -> None:
    chosen = next((order for order in context.submissions[-1:] if _CHOICE in order.terms), None)
    forms = _forms(ordered_message(context, chosen) if chosen else context.subject)
    for form in forms if whose == "each" else forms[:1]:
        if optional and form not in _TOKENS:
            raise NotApplicable(f"The product sent no BinarySecurityToken, but {form}.")
        if chosen:
            expect_obeyed(chosen, _CHOICE, form in quoted(values), form)
        expect(form in quoted(values), values, form)
    context.note(f"It uses {listed(forms)}.")


@then(r'each has a "(?P<path>[^"]+)" of its own')
def value_of_its_own(context: ScenarioContext, path: str) -> None:
    found = ["".join(received.values_at(path)) for received in context.messages]
    expect(all(found), f"a {path}", "there is none")
    require_two(found)
    expect(len(set(found)) == len(found), f"a fresh {path}", f"both have {found[0][:100]}")


def _try_curves(context: ScenarioContext, sender: str, curves: list[str]) -> str | None:
    """Send on each curve until a message gets through. If none does, say why the last did not."""
    stimulus, failure = context.stimulus, None
    offered = [c for c in curves if any(c in a.key_kinds for a in parties_of(context).agreements)]
    if not offered:
        raise NotTested(
            "The target has no agreement with keys for ECDSA and ECDH-ES",
            "Add one as [[entsog.agreements]], or set alternative_curves = false under [entsog].",
        )
    for curve in offered:
        context.stimulus = stimulus.but(f'it is sent under an agreement with "{curve}" keys')
        if not (failure := (_to_product if sender == "tester" else _from_product)(context)):
            break
    return failure


def _to_product(context: ScenarioContext) -> str | None:
    context.exchanges[:] = [exchange := receiver.send(context.tester, context.stimulus)]
    context.record(*exchange.evidence)
    if exchange.accepted:
        return None
    receiver.require_baseline(context.tester)
    if not exchange.received.errors:
        raise NotTested(f"Such a message got {exchange}", "See the product's log.")
    return str(exchange)


def _from_product(context: ScenarioContext) -> str | None:
    submit(context, context.stimulus)
    try:
        ordered_message(context, context.submission)
    except Violation as declined:
        return declined.observed
    under_that_agreement(context)
    return None


@when(r"the (?P<sender>tester|product) sends it on these curves in turn, until one gets through:")
def on_each_curve(context: ScenarioContext, sender: str, datatable: Table) -> None:
    _try_curves(context, sender, cells(datatable))
    context.note(f"The last one tried: {context.stimulus}.")


@given(r"a message with ECDSA and ECDH-ES gets through from the (?P<sender>tester|product)")
def has_alternative(context: ScenarioContext, sender: str) -> None:
    own, context.stimulus = parties_of(context), context.tester.ordinary()
    kinds = dict.fromkeys(kind for a in own.agreements for kind in sorted(a.key_kinds))
    curves = [kind for kind in kinds if kind.startswith(("secp", "brainpool"))]
    failure = _try_curves(context, sender, curves) if own.settings.alternative_curves else _LACKING
    if failure:
        raise NotApplicable(f"The product lacks this option: {failure}.")
    context.exchanges.clear()
    context.examine()
