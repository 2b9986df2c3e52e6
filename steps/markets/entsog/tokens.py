"""How the product names certificates, and the keys of edition 4.0."""

from asn1crypto import keys

from as4cert.tester import receiver, sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import from_base64, in_security

from ...content import require_two
from ...security import signature_of
from ...sending import submit
from ...words import VALUES, Table, cells, given, listed, quoted, then
from . import expect_obeyed, hooks
from .agreements import ordered_message, under_that_agreement

_TOKENS = ("X509v3", "X509PKIPathv1", "PKCS7")


def _forms(received: Received) -> list[str]:
    """Of the signer first, and then of the recipient."""
    message = received.message
    keys = in_security(message, "xenc:EncryptedKey")
    recipients = [recipient_of(message, key, received.keys).form for key in keys]
    return [signature_of(received)[1].token.form, *recipients]


def _ask_for(context: ScenarioContext, form: str) -> None:
    stimulus = receiver.ordinary(context.tester).but(f'it is to name certificates by "{form}"')
    submit(context, stimulus)


@then(r"it names a certificate in the way that was chosen")
def named_as_chosen(context: ScenarioContext) -> None:
    forms, wanted = _forms(ordered_message(context)), context.submission.terms["token_reference"]
    alike = _TOKENS if wanted in _TOKENS else (wanted,)
    expect_obeyed(context, "token_reference", set(forms) & set(alike), listed(forms))


@then(rf"asked for {VALUES} in turn, the product follows at least two")
def follows_choices(context: ScenarioContext, values: str) -> None:
    missed: list[str] = []
    followed = set()
    for form in quoted(values):
        _ask_for(context, form)
        try:
            named_as_chosen(context)
        except Violation as violation:
            missed.append(violation.observed)
        else:
            # One fixed form for the signer and another for the recipient fit two choices.
            followed.add(listed(_forms(ordered_message(context))))
    seen = "; ".join(dict.fromkeys([*followed, *missed]))
    expect(len(followed) >= 2, "two forms to choose from", f"it has {seen}")


@then(
    r"the product's signature refers to a BinarySecurityToken,"
    r' at least when it is asked for "(?P<form>\w+)"'
)
def token_implemented(context: ScenarioContext, form: str) -> None:
    usual = sender.baseline(context.tester)
    context.record(*usual.evidence)
    if (found := _forms(usual.arrivals[0].received)[0]) not in _TOKENS:
        _ask_for(context, form)
        found = _forms(ordered_message(context))[0]
        expect_obeyed(context, "token_reference", found in _TOKENS, found)
    context.note(f"It refers to a token of the type {found}.")


@then(r'the token that it signs with, of itself or on request, is an "(?P<form>\w+)"')
def token_is(context: ScenarioContext, form: str) -> None:
    usual = sender.baseline(context.tester)
    context.record(*usual.evidence)
    if (found := _forms(usual.arrivals[0].received)[0]) in _TOKENS:
        expect(found == form, f"a token of the type {form}", found)
        return
    _ask_for(context, form)
    if (found := _forms(ordered_message(context))[0]) not in _TOKENS:
        raise NotApplicable(f"The product sent no BinarySecurityToken, but {found}.")
    expect_obeyed(context, "token_reference", found == form, found)


@then(r"each certificate is named by a SecurityTokenReference of one of these forms:")
def supported_forms(context: ScenarioContext, datatable: Table) -> None:
    for form in (forms := _forms(context.subject)):
        expect(form in cells(datatable), listed(cells(datatable)), form)
    bare = context.subject.values_at("ds:X509Data[not(ancestor::wsse:SecurityTokenReference)]")
    expect(not bare, "a SecurityTokenReference", "an X509Data stands outside one")
    context.note(f"It uses {listed(forms)}.")


@then(r'"(?P<path>[^"]+)" is the DER form of a key with the OID "(?P<oid>[\d.]+)"')
def der_key(context: ScenarioContext, path: str, oid: str) -> None:
    found = context.subject.values_at(path)
    expect(found, path, "there is none")
    for octets in (from_base64(text) or b"" for text in found):
        try:
            algorithm = keys.PublicKeyInfo.load(octets, strict=True)["algorithm"][
                "algorithm"
            ].dotted
        except (ValueError, TypeError, KeyError):
            raise Violation("a key in DER", f"{len(octets)} bytes that are none") from None
        expect(algorithm == oid, f"the OID {oid}", algorithm)


@then(r'each has a "(?P<path>[^"]+)" of its own')
def value_of_its_own(context: ScenarioContext, path: str) -> None:
    found = ["".join(received.values_at(path)) for received in context.messages]
    expect(all(found), f"a {path}", "there is none")
    require_two(found)
    expect(len(set(found)) == len(found), f"a fresh {path}", f"both have {found[0][:100]}")


def _alternative_works(
    context: ScenarioContext, verb: str, curves: list[str]
) -> tuple[str | None, str]:
    """The first curve on which a message gets through, or else what became of the last."""
    own, tester = hooks(context), context.tester
    if not own.settings.alternative_curves:
        return None, "the target says that it lacks this option"
    offered = [c for c in curves if any(c in a.key_kinds for a in own.agreements)]
    if not offered:
        raise NotTested(
            "The target has no agreement with keys for ECDSA and ECDH-ES",
            "Add one as [[entsog.agreements]], or set alternative_curves = false under [entsog].",
        )
    for curve in offered:
        stimulus = receiver.ordinary(tester).but(
            f'it is sent under an agreement with "{curve}" keys'
        )
        works, fate = (_receives if verb == "receives" else _sends)(context, stimulus)
        if works:
            return curve, fate
    return None, fate


def _receives(context: ScenarioContext, stimulus: Stimulus) -> tuple[bool, str]:
    exchange = receiver.send(context.tester, stimulus)
    context.record(*exchange.evidence)
    if not exchange.acknowledged:
        receiver.require_baseline(context.tester)
        if not exchange.received.errors:
            raise NotTested(f"Such a message got {exchange}", "See the product's log.")
    return exchange.acknowledged, str(exchange)


def _sends(context: ScenarioContext, stimulus: Stimulus) -> tuple[bool, str]:
    submit(context, stimulus)
    try:
        ordered_message(context)
    except Violation as declined:
        return False, declined.observed
    under_that_agreement(context)
    return True, ""


@then(
    r"the product (?P<verb>receives|sends) under at least one agreement with keys on these curves:"
)
def has_alternative(context: ScenarioContext, verb: str, datatable: Table) -> None:
    curve, fate = _alternative_works(context, verb, cells(datatable))
    expect(curve, "a message with ECDSA and ECDH-ES to get through", fate)
    context.note(f"It {verb} on {curve}.")


@given(r"the product (?P<verb>receives|sends) with ECDSA and ECDH-ES")
def given_alternative(context: ScenarioContext, verb: str) -> None:
    kinds = (
        kind for agreement in hooks(context).agreements for kind in sorted(agreement.key_kinds)
    )
    curves = [kind for kind in dict.fromkeys(kinds) if kind.startswith(("secp", "brainpool"))]
    curve, fate = _alternative_works(context, verb, curves)
    if curve is None:
        raise NotApplicable(f"The product lacks this option: {fate}.")
    context.examine()
