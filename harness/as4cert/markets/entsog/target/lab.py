"""The further agreements of a lab, its configuration documents, and its [entsog] table."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from as4cert.markets.entsog.profile.entsog import Entsog
from as4cert.markets.entsog.profile.names import agreement_id, version_of
from as4cert.markets.entsog.target import documents
from as4cert.markets.entsog.target.documents import Edit, LabAgreement
from as4cert.markets.entsog.target.origin import OTHER_ENVIRONMENT
from as4cert.pki.authority import Authority, Order
from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.recipe import Purpose
from as4cert.pki.storage import save_credential
from as4cert.target.lab import LabPlan, render

_CURVES = ("secp256r1", "secp384r1", "secp521r1", "brainpoolP256r1")
_PURPOSES: tuple[Purpose, ...] = ("sign", "encrypt")


@dataclass
class Options:
    """What `init --cpa` or a defect asks of the lab."""

    dual_stack: bool = False
    edits: list[Edit] = field(default_factory=list)
    imported: dict[str, bytes] = field(default_factory=dict)
    """The user's CPA and CPPs, by the names that they get in the lab."""
    successor: LabAgreement | None = None
    """From a second CPA."""


def options_of(plan: LabPlan) -> Options:
    options = plan.options.setdefault("entsog", Options())
    assert isinstance(options, Options)
    return options


def extend_lab(folder: Path, plan: LabPlan, authority: Authority) -> str:
    market, options = plan.market, options_of(plan)
    assert isinstance(market, Entsog)
    agreements = [options.successor] if options.successor else []
    if plan.environment == "lab":
        agreements += _issue_agreements(folder / "certs", plan, authority, market)
    elsewhere = _numbered(market, OTHER_ENVIRONMENT)
    files = options.imported or documents.of_lab(folder, plan, market, agreements[0], elsewhere)
    documents.write(folder / "cppa", files, options.edits)
    return render(
        "markets/entsog/target/table.toml.jinja",
        plan=plan,
        terms=market.terms,
        agreement=market.agreement,
        other_environment=elsewhere,
        options=options,
        agreements=agreements,
        files=list(files),
    )


def _numbered(market: Entsog, step: int) -> str:
    version = (version_of(market.agreement) or 1) + step
    return agreement_id(market.product_id, market.tester_id, version)


def _issue_agreements(
    certs: Path, plan: LabPlan, authority: Authority, market: Entsog
) -> list[LabAgreement]:
    def issue(holder: str, purpose: Purpose, label: str, kind: str | None = None) -> str:
        ours = holder == "tester"
        party_id = market.tester_id if ours else market.product_id
        url = plan.tester_url if ours else plan.url
        order = Order(purpose, holder, party_id, url, revoked=label == "revoked")
        stem, recipe = f"{holder}/{purpose}-{label}", authority.recipe
        key = recipe.lab_key(kind or recipe.leaf.key_for(purpose), stem)
        fault = plan.faults.get(f"{purpose}-next", GOOD) if label == "2" and not ours else GOOD
        credential = issue_that(authority, order, fault, key)
        save_credential(certs / stem, credential, with_pkcs12=not ours)
        return stem

    def both(holder: str, label: str, kind: str | None = None) -> tuple[str, str]:
        return issue(holder, "sign", label, kind), issue(holder, "encrypt", label, kind)

    options, first = options_of(plan), documents.FIRST
    agreements = []
    if options.successor is None:
        # With a CPA, the product keeps its keys: only the tester's change, as in a real update.
        product = first.product if options.imported else both("product", "2")
        successor = LabAgreement(_numbered(market, 1), "successor", product, both("tester", "2"))
        agreements.append(successor)
    revoked = issue("tester", "sign", "revoked"), first.tester[1]
    agreements.append(replace(first, id=_numbered(market, 10), use="revoked", tester=revoked))
    for step, curve in enumerate(_CURVES if plan.edition == "4.0" else (), 20):
        keys = (both(holder, curve, curve) for holder in ("product", "tester"))
        agreements.append(LabAgreement(_numbered(market, step), "alternative", *keys))
    return agreements
