"""A product that is right with files, and wrong with test messages or the path switch."""

from collections.abc import Callable

from as4cert.ebms.header import TEST_SERVICE
from as4cert.markets.bdew import profile as bdew
from as4cert.markets.bdew.reference.signal_defects import with_payload
from as4cert.reference.changes import Shape, instead, makes
from as4cert.reference.defect import Change, Defect, defect
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.messages import of_service
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.policy import Policy
from as4cert.wss import algorithms as alg

_SERVICES = {"test messages": TEST_SERVICE, "path switches": bdew.PATH_SWITCH}
_LAPSES = [
    ("unsigned", "signed", "RZU-9-c BDEW-2.2.6.2-a"),
    ("unencrypted", "encrypted", "RZU-9-g BDEW-2.2.6.2-a"),
    ("untrusted", "signer", "RZU-9-d BDEW-2.3.4.4-c BDEW-2.3.4.4-d BDEW-2.3.7-a"),
    ("forged", "signature", "RZU-9-e"),
]


def _overlooks(name: str, when: Callable[[Inbound], bool]) -> Change:
    def change(policy: Policy) -> None:
        check = policy.checks["inbound"].checks[name]
        instead(name, lambda inbound: when(inbound) or check(inbound))(policy)

    return change


def _confirms(name: str, description: str, rules: str, *shapes: Shape) -> Defect:
    return defect(
        f"confirmation-{name}", description, makes("confirmation", *shapes), receiver=rules
    )


DEFECTS = [
    *(
        defect(
            f"accepts-{state}-{kinds.replace(' ', '-')}",
            f"Accepts {state} {kinds}",
            _overlooks(check, of_service(service)),
            receiver=rules,
        )
        for kinds, service in _SERVICES.items()
        for state, check, rules in _LAPSES
    ),
    adopt("delivers-test-messages-late", receiver="BDEW-2.3.6-b"),
    _confirms("soap-1.1", "Confirms a switch in SOAP 1.1", "BDEW-3-a", 'its SOAP version is "1.1"'),
    _confirms(
        "sha1-digests",
        "Uses SHA-1 digests in confirmations",
        "BDEW-2.2.6.2.1-d",
        f'its digest algorithm is "{alg.SHA1}"',
    ),
    _confirms(
        "other-agreement",
        "Names another agreement in confirmations",
        "BDEW-2.3.2-a",
        'its AgreementRef is "https://example.com/agreement"',
    ),
    _confirms(
        "payload-in-clear",
        "Gives confirmations a payload that it does not encrypt",
        "BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b",
        with_payload,
        "it is not encrypted",
    ),
    _confirms(
        "encrypted-before-signing",
        "Signs the ciphertext of a confirmation's payload",
        "BDEW-2.3.7-d",
        with_payload,
        "it is encrypted before it is signed",
    ),
    _confirms(
        "pmode-attribute",
        "Names its P-Mode in confirmations",
        "BDEW-2.2.3.1-b BDEW-2.3.2-b",
        'its pmode attribute is "BDEW"',
    ),
    _confirms(
        "body-content",
        "Has content in the SOAP body of confirmations",
        "BDEW-2.2.3.2-c",
        "it has content in its SOAP body",
    ),
    _confirms(
        "external-payload",
        "Refers to a payload on the web in confirmations",
        "BDEW-2.2.3.2-d",
        'it has a further PartInfo with the href "https://example.com/payload"',
    ),
    _confirms(
        "username-token",
        "Adds a UsernameToken to confirmations",
        "BDEW-2.2.6.2-b",
        "it carries a UsernameToken",
    ),
    _confirms(
        "to-a-name",
        "Addresses confirmations by name",
        "BDEW-2.3.1.1-a BDEW-2.3.1.1-b BDEW-2.3.1.1-c",
        'its To party is "Stadtwerke"',
    ),
    _confirms(
        "refers-to-request",
        "Gives confirmations a RefToMessageId",
        "BDEW-2.3.1.3-b BDEW-2.3.7-c",
        "it refers to another MessageId",
    ),
    _confirms(
        "other-mpc",
        "Sends confirmations on an MPC of its own",
        "BDEW-2.3.3-a",
        'its mpc is "https://example.com/mpc"',
    ),
]
