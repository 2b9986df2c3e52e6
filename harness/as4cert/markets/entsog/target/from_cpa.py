"""Planning a target from a CPA: its parties, agreement, endpoints and certificates."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from as4cert.errors import UsageError
from as4cert.files import read_bytes
from as4cert.markets.entsog.profile.cppa.document import load_document
from as4cert.markets.entsog.profile.cppa.model import Binding, Cpa, Side, is_production
from as4cert.markets.entsog.profile.cppa.offer import TESTER_NAME
from as4cert.markets.entsog.profile.cppa.reader import read_cpa
from as4cert.markets.entsog.profile.entsog import BusinessTerms, Entsog
from as4cert.markets.entsog.profile.names import EDIGAS_SERVICE
from as4cert.markets.entsog.target.documents import LabAgreement
from as4cert.markets.entsog.target.lab import options_of
from as4cert.pki.validation import key_kind
from as4cert.target.lab import LabPlan
from as4cert.target.model import check_url, host_and_port

_NOMINATION = BusinessTerms()


def plan_from(
    paths: Sequence[Path], roles: tuple[str, ...], edition: str | None, product_id: str | None
) -> LabPlan:
    """A second CPA becomes the successor of the first."""
    if len(paths) > 2:
        raise UsageError("--cpa takes an agreement, and at most one more as its successor")
    cpa = _seen_from_product(paths[0], product_id)
    product, tester = cpa.party, cpa.counterparty
    edition = edition or ("3.6" if key_kind(product.sign[0]).startswith("RSA") else "4.0")
    plan = LabPlan(Entsog(edition, _terms(paths[0], cpa)), roles, edition=edition)
    plan.url, plan.tester_url = (_endpoint(paths[0], side) for side in (product, tester))
    plan.tester_host, plan.product_name = host_and_port(plan.tester_url)[0], product.name
    # Only what both parties call a lab is treated as one, since there nothing needs consent.
    named = cpa.environment or ""
    plan.environment = (
        "production" if is_production(named) else "lab" if named == "lab" else "pilot"
    )
    _adopt(plan, paths[0], cpa, 1)
    for path in paths[1:]:
        successor = _seen_from_product(path, product.id)
        if successor.counterparty.id != tester.id or successor.id == cpa.id:
            raise UsageError(
                f"{path} is not another agreement between the same two parties."
                " Give the successor as the second --cpa, or leave that out"
            )
        _adopt(plan, path, successor, 2)
        stems = ((f"{holder}/sign-2", f"{holder}/encrypt-2") for holder in ("product", "tester"))
        options_of(plan).successor = LabAgreement(successor.id, "successor", *stems)
    return plan


def _seen_from_product(path: Path, product_id: str | None) -> Cpa:
    cpa = read_cpa(load_document(path, "CPA"))
    for view in (cpa, cpa.mirrored()):
        faces_tester = view.counterparty.name == TESTER_NAME
        if view.party.id == product_id or (not product_id and faces_tester):
            return view
    sides = " or ".join(f"{side.id} ({side.name})" for side in (cpa.party, cpa.counterparty))
    raise UsageError(f"say with --product which party of {path} the product is: {sides}")


def _endpoint(path: Path, side: Side) -> str:
    try:
        return check_url(side.endpoint)
    except ValueError as error:
        raise UsageError(f"{path}: the Endpoint of {side.id} {error}") from error


def _terms(path: Path, cpa: Cpa) -> BusinessTerms:
    """A service with a document for each direction; nominations, where the CPA has them."""
    business = [b for b in cpa.bindings if b.service_type == EDIGAS_SERVICE and b.document_type]
    pairs = [
        (taken, sent)
        for taken in business
        for sent in business
        if sent.sends and not taken.sends and _process(taken) == _process(sent)
    ]
    if not pairs:
        raise UsageError(
            f"{path} has no Edig@s service with a document for each direction."
            " Add one, or leave out --cpa and fill in the target by hand"
        )
    taken, sent = max(pairs, key=_likeness)
    return BusinessTerms(
        *(cpa.party.id, cpa.counterparty.id, *_process(taken)),
        *(taken.document_type or "", sent.document_type or "", cpa.id),
    )


def _process(binding: Binding) -> tuple[str, str, str]:
    return binding.role, binding.counter_role, binding.service


def _likeness(pair: tuple[Binding, Binding]) -> tuple[bool, int]:
    usual = (_NOMINATION.receives, _NOMINATION.sends)
    return pair[0].service == _NOMINATION.service, sum(b.document_type in usual for b in pair)


def _adopt(plan: LabPlan, path: Path, cpa: Cpa, number: int) -> None:
    ending, files = "" if number == 1 else f"-{number}", options_of(plan).imported
    for holder, side in (("product", cpa.party), ("tester", cpa.counterparty)):
        plan.given[f"{holder}/sign{ending}"] = side.sign
        plan.given[f"{holder}/encrypt{ending}"] = side.encrypt
        if side.tls and number == 1:
            plan.given[f"{holder}/tls"] = side.tls
    files[f"agreement-{number}.cpa.xml"] = read_bytes(path)
    for place, cpp in enumerate(_profiles_beside(path, cpa), 1):
        if (content := read_bytes(cpp)) not in files.values():
            files[f"agreement-{number}-profile-{place}.cpp.xml"] = content


def _profiles_beside(path: Path, cpa: Cpa) -> list[Path]:
    """The CPPs that it was formed from, if they lie in its folder."""
    found: dict[str, Path] = {}
    for candidate in sorted(path.parent.iterdir()):
        if candidate.suffix.lower() in (".xml", ".cpp"):
            with suppress(UsageError):
                found.setdefault(load_document(candidate, "CPP").identifier, candidate)
    return [found[name] for name in cpa.profile_ids if name in found]
