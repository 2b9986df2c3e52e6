"""How the product names certificates, and the keys of edition 4.0."""

from asn1crypto import keys

from as4cert.tester import receiver, sender
from as4cert.tester.outcomes import NotApplicable, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.scene import Scene
from as4cert.tester.stimulus import Stimulus
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import from_base64, in_security

from ...content import require_two
from ...security import signature_of
from ...sending import submit
from ...words import VALUES, Table, cells, given, listed, quoted, then
from . import customs, expect_obeyed
from .agreements import ordered_message, under_that_agreement

_TOKENS = ("X509v3", "X509PKIPathv1", "PKCS7")


def _forms(received: Received) -> list[str]:
    """Of the signer first, and then of the recipient."""
    message = received.message
    keys = in_security(message, "xenc:EncryptedKey")
    recipients = [recipient_of(message, key, received.keys).form for key in keys]
    return [signature_of(received)[1].token.form, *recipients]


def _ask_for(scene: Scene, form: str) -> None:
    stimulus = receiver.ordinary(scene.tester).but(f'it is to name certificates by "{form}"')
    submit(scene, stimulus)


@then(r"it names a certificate in the way that was chosen")
def named_as_chosen(scene: Scene) -> None:
    forms, wanted = _forms(ordered_message(scene)), scene.submission.terms["token_reference"]
    alike = _TOKENS if wanted in _TOKENS else (wanted,)
    expect_obeyed(scene, "token_reference", set(forms) & set(alike), listed(forms))


@then(rf"asked for {VALUES} in turn, the product follows at least two")
def follows_choices(scene: Scene, values: str) -> None:
    missed: list[str] = []
    followed = set()
    for form in quoted(values):
        _ask_for(scene, form)
        try:
            named_as_chosen(scene)
        except Violation as violation:
            missed.append(violation.observed)
        else:
            # One fixed form for the signer and another for the recipient fit two choices.
            followed.add(listed(_forms(ordered_message(scene))))
    seen = "; ".join(dict.fromkeys([*followed, *missed]))
    expect(len(followed) >= 2, "two forms to choose from", f"it has {seen}")


@then(
    r"the product's signature refers to a BinarySecurityToken,"
    r' at least when it is asked for "(?P<form>\w+)"'
)
def token_implemented(scene: Scene, form: str) -> None:
    usual = sender.baseline(scene.tester)
    scene.record(*usual.evidence)
    if (found := _forms(usual.arrivals[0].received)[0]) not in _TOKENS:
        _ask_for(scene, form)
        found = _forms(ordered_message(scene))[0]
        expect_obeyed(scene, "token_reference", found in _TOKENS, found)
    scene.note(f"It refers to a token of the type {found}.")


@then(r'the token that it signs with, of itself or on request, is an "(?P<form>\w+)"')
def token_is(scene: Scene, form: str) -> None:
    usual = sender.baseline(scene.tester)
    scene.record(*usual.evidence)
    if (found := _forms(usual.arrivals[0].received)[0]) in _TOKENS:
        expect(found == form, f"a token of the type {form}", found)
        return
    _ask_for(scene, form)
    if (found := _forms(ordered_message(scene))[0]) not in _TOKENS:
        raise NotApplicable(f"The product sent no BinarySecurityToken, but {found}.")
    expect_obeyed(scene, "token_reference", found == form, found)


@then(r"each certificate is named by a SecurityTokenReference of one of these forms:")
def supported_forms(scene: Scene, datatable: Table) -> None:
    for form in (forms := _forms(scene.subject)):
        expect(form in cells(datatable), listed(cells(datatable)), form)
    bare = scene.subject.values_at("ds:X509Data[not(ancestor::wsse:SecurityTokenReference)]")
    expect(not bare, "a SecurityTokenReference", "an X509Data stands outside one")
    scene.note(f"It uses {listed(forms)}.")


@then(r'"(?P<path>[^"]+)" is the DER form of a key with the OID "(?P<oid>[\d.]+)"')
def der_key(scene: Scene, path: str, oid: str) -> None:
    found = scene.subject.values_at(path)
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
def value_of_its_own(scene: Scene, path: str) -> None:
    found = ["".join(received.values_at(path)) for received in scene.messages]
    expect(all(found), f"a {path}", "there is none")
    require_two(found)
    expect(len(set(found)) == len(found), f"a fresh {path}", f"both have {found[0][:100]}")


def _alternative_works(scene: Scene, verb: str, curves: list[str]) -> tuple[str | None, str]:
    """The first curve on which a message gets through, or else what became of the last."""
    own, tester = customs(scene), scene.tester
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
        works, fate = (_receives if verb == "receives" else _sends)(scene, stimulus)
        if works:
            return curve, fate
    return None, fate


def _receives(scene: Scene, stimulus: Stimulus) -> tuple[bool, str]:
    exchange = receiver.send(scene.tester, stimulus)
    scene.record(*exchange.evidence)
    if not exchange.acknowledged:
        receiver.require_baseline(scene.tester)
        if not exchange.received.errors:
            raise NotTested(f"Such a message got {exchange}", "See the product's log.")
    return exchange.acknowledged, str(exchange)


def _sends(scene: Scene, stimulus: Stimulus) -> tuple[bool, str]:
    submit(scene, stimulus)
    try:
        ordered_message(scene)
    except Violation as declined:
        return False, declined.observed
    under_that_agreement(scene)
    return True, ""


@then(
    r"the product (?P<verb>receives|sends) under at least one agreement with keys on these curves:"
)
def has_alternative(scene: Scene, verb: str, datatable: Table) -> None:
    curve, fate = _alternative_works(scene, verb, cells(datatable))
    expect(curve, "a message with ECDSA and ECDH-ES to get through", fate)
    scene.note(f"It {verb} on {curve}.")


@given(r"the product (?P<verb>receives|sends) with ECDSA and ECDH-ES")
def given_alternative(scene: Scene, verb: str) -> None:
    kinds = (
        kind for agreement in customs(scene).agreements for kind in sorted(agreement.key_kinds)
    )
    curves = [kind for kind in dict.fromkeys(kinds) if kind.startswith(("secp", "brainpool"))]
    curve, fate = _alternative_works(scene, verb, curves)
    if curve is None:
        raise NotApplicable(f"The product lacks this option: {fate}.")
    scene.examine()
