"""The product's certificates, beside the profiles that ENTSOG gives for them."""

from contextlib import suppress

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import rsa

from as4cert.pki.validation import describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, expect
from as4cert.wss.credential import UNREADABLE, Chain

from ...certificate_values import lifetime
from ...certificates import collect, keep, path_of
from ...words import Table, then, when
from . import parties_of


@when(
    r"the tester takes the (?P<use>signing|encryption) certificate that the product has agreed on"
)
def agreed_certificate(context: ScenarioContext, use: str) -> None:
    if use == "signing" and (chain := parties_of(context).agreement("first").product_sign):
        keep(context, use, chain)
    else:
        role = "receiving" if "receiver" in context.tester.target.roles else "sending"
        collect(context, use, f"the {role} product")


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
