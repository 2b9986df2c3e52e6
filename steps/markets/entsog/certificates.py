"""The product's certificates, beside the profiles that ENTSOG gives for them."""

from contextlib import suppress

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import rsa

from as4cert.markets.entsog.target.origin import is_lab_certificate
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.pki.validation import describe
from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.wss.credential import UNREADABLE, Chain

from ...certificate_values import lifetime
from ...certificates import collect, keep, path_of
from ...words import Table, then, when
from . import parties_of


@when(
    r"the tester takes the (?P<use>signing|encryption) certificate that the product has agreed on"
)
def agreed_certificate(context: ScenarioContext, use: str) -> None:
    first = parties_of(context).agreement("first")
    chain = first.product_sign if use == "signing" else context.tester.parties.product_encryption()
    if chain and not _is_from_init(context, chain):
        return keep(context, use, chain)
    role = "receiving" if "receiver" in context.tester.target.roles else "sending"
    if use == "signing":
        collect(context, use, f"the {role} product")
        if context.certificates[use][:1] == chain[:1]:
            keep(context, use, chain)  # a message may carry the leaf alone
        return None
    if role == "sending":
        raise NotExercised(
            "`as4cert init` made the encryption certificate, and a sender is not seen to use it",
            "Name the product's own as encryption_certificate under [product], or test it as a"
            " receiver too.",
        )
    receiver.require_baseline(context.tester)  # which is encrypted to that certificate
    return keep(context, use, chain)


def _is_from_init(context: ScenarioContext, chain: Chain) -> bool:
    """Such a file says nothing of a product, until the product is seen to use it."""
    exported = CppaDocuments(context.tester).exports_certificate
    return is_lab_certificate(chain[0]) and not exported(chain[0])


@then(r"its key is known to be replaced within (?P<days>\d+) days")
def replaced_in_time(context: ScenarioContext, days: str) -> None:
    """Either its certificate ends by then, or the successor agreement has had a new key since."""
    chain = context.certificates["encryption"]
    old, agreements = chain[0], parties_of(context).agreements
    successors = [a.product_encrypt for a in agreements if a.use == "successor"]
    if not _is_from_init(context, chain):
        if lifetime(old) <= int(days):
            return context.note(f"Its certificate lasts {lifetime(old)} days.")
        for new in (found[0] for found in successors if not _is_from_init(context, found)):
            after = new.not_valid_before_utc - old.not_valid_before_utc
            if new.public_key() != old.public_key() and 0 <= after.days <= int(days):
                return context.note(f"The successor has a new key after {after.days} days.")
    raise NotTested(
        "The key is young, but nothing shows that the product replaces it",
        "Name the product's own certificates from before and after an update, as"
        " encryption_certificate under [product] and as product_encrypt of the successor.",
    )


@then(r"the RSA key of each CA in its chain is at least as long as its lifetime calls for:")
def ca_keys(context: ScenarioContext, datatable: Table) -> None:
    for ca in (ca for chain in context.certificates.values() for ca in path_of(context, chain)[1:]):
        if isinstance(key := ca.public_key(), rsa.RSAPublicKey):
            rows = (int(bits) for days, bits in datatable[1:] if lifetime(ca) > int(days))
            needed = max(rows, default=0)
            wanted = f"{needed} bits for a CA that lasts {lifetime(ca)} days"
            expect(key.key_size >= needed, wanted, f"{describe(ca)} has {key.key_size}")


@then(
    r"its signature verifies with a key of its chain, of a trust anchor"
    r" or of the product's signing certificate"
)
def validly_signed(context: ScenarioContext) -> None:
    own = parties_of(context).agreement("first").product_sign
    for use, chain in context.certificates.items():
        pool: Chain = (*chain[1:], *context.tester.keys.anchors, *own)
        named = [issuer for issuer in pool if issuer.subject == chain[0].issuer]
        if not named:
            remedy = "Add it to the certificate's file, or to anchors under [trust]."
            raise NotTested(f"The issuer of the {use} certificate is not at hand", remedy)
        verified = [issuer for issuer in named if _has_issued(issuer, chain[0])]
        expect(verified, "a valid signature", f"{describe(named[0])} did not make it")


def _has_issued(issuer: x509.Certificate, certificate: x509.Certificate) -> bool:
    with suppress(InvalidSignature, *UNREADABLE):
        certificate.verify_directly_issued_by(issuer)
        return True
    return False
