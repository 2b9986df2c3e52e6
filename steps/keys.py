"""The keys of the product's certificates and messages."""

from contextlib import suppress
from itertools import combinations
from types import UnionType

from cryptography.hazmat.primitives.asymmetric import ec, ed448, ed25519, rsa
from cryptography.hazmat.primitives.asymmetric.types import CertificatePublicKeyTypes

from as4cert.ebms.codes import MessageError
from as4cert.pki.validation import key_kind
from as4cert.tester.context import ScenarioContext
from as4cert.tester.journal import Seen
from as4cert.tester.judging import described, report_misses
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received

from .certificates import leaves
from .security import decryption_of, ephemeral_keys
from .words import Table, listed, named, then

_KINDS: dict[str, type | UnionType] = {
    "RSA": rsa.RSAPublicKey,
    "elliptic curve": ec.EllipticCurvePublicKey,
    "EdDSA": ed25519.Ed25519PublicKey | ed448.Ed448PublicKey,
    "any other": object,
}


@then(r"each key is of one of these kinds:")
def key_kinds(context: ScenarioContext, datatable: Table) -> None:
    """The first row for a key's kind counts."""
    wanted = listed(f"{k} of {bits} bits".removesuffix(" of any bits") for k, bits in datatable[1:])
    for use, leaf in leaves(context):
        key = leaf.public_key()
        sizes = [bits for kind, bits in datatable[1:] if isinstance(key, named(_KINDS, kind))]
        fits = sizes and _size(key) >= _least(sizes[0])
        expect(fits, f"a {use} key of one of the kinds {wanted}", key_kind(leaf))
        context.note(f"The {use} key is {key_kind(leaf)}.")


def _size(key: CertificatePublicKeyTypes) -> int:
    """A kind with a fixed size, such as ML-DSA, states none, and counts by its length."""
    return key.key_size if hasattr(key, "key_size") else 8 * len(key.public_bytes_raw())


def _least(bits: str) -> int:
    relation, _, number = bits.rpartition(" ")
    return 0 if bits == "any" else int(number) + named({"at least": 0, "more than": 1}, relation)


@then(r"no two certificates share a key")
def distinct_keys(context: ScenarioContext) -> None:
    for (use, leaf), (other_use, other) in combinations(leaves(context), 2):
        shared = leaf.public_key() == other.public_key()
        expect(not shared, "a key pair for each use", f"{use} and {other_use} share one")


@then(r"no two different messages have the same (?P<what>ephemeral|content) key", across=True)
def keys_differ(context: ScenarioContext, what: str) -> None:
    """A retry has the MessageId of its first attempt, and may repeat the ciphertext."""
    first_with: dict[bytes, Seen] = {}
    missed, ids = [], set()
    for seen in context.everything or ():
        for key in _message_keys(seen.received, what):
            ids.add(message_id := seen.received.header.message_id)
            earlier = first_with.setdefault(key, seen)
            if earlier.received.header.message_id != message_id:
                wanted = f"a fresh {what} key for each message"
                missed.append((seen, Violation(wanted, f"that of {described(earlier)} came again")))
    if len(ids) < 2 or context.tester.journal.is_closed:  # there, messages are copies of each other
        raise NotExercised(f"There are no two messages whose {what} keys can be compared", "")
    report_misses(context, missed)


def _message_keys(received: Received, what: str) -> set[bytes]:
    with suppress(NotTested, Violation, MessageError):  # other rules find why there is none
        if what == "content":
            return set(decryption_of(received)[0])
        return {key for _, key in ephemeral_keys(received)}
    return set()
