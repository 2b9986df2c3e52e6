"""The product's certificates, beside the profiles that ENTSOG gives for them."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import SignatureAlgorithmOID

from as4cert.pki.validation import describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotTested, expect
from as4cert.wss.credential import UNREADABLE, Chain

from ...certificates import collect, keep, leaves
from ...keys import issuers
from ...words import VALUES, Table, given, quoted, then, when
from . import hooks

_EDDSA = {SignatureAlgorithmOID.ED25519: "Ed25519", SignatureAlgorithmOID.ED448: "Ed448"}


@when(
    r"the tester takes the (?P<use>signing|encryption) certificate that the product has agreed on"
)
def agreed_certificate(context: ScenarioContext, use: str) -> None:
    if use == "signing" and (chain := hooks(context).agreement("first").product_sign):
        keep(context, use, chain)
    else:
        collect(
            context, use, "receiving" if "receiver" in context.tester.target.roles else "sending"
        )


@given(r"no separate component holds the product's TLS certificate")
def ends_tls_itself(context: ScenarioContext) -> None:
    if hooks(context).settings.tls_offloaded:
        raise NotApplicable("The target says that a separate component holds the TLS certificate.")


def _lifetime(certificate: x509.Certificate) -> int:
    return (certificate.not_valid_after_utc - certificate.not_valid_before_utc).days


@then(r"in production, none is self-signed")
def issued_by_ca(context: ScenarioContext) -> None:
    for use, leaf in leaves(context) if context.tester.target.environment == "production" else ():
        expect(
            leaf.issuer != leaf.subject,
            f"a CA as issuer of the {use} certificate",
            "it is self-signed",
        )


@then(r"each is valid for at most (?P<days>\d+) days")
def short_lived(context: ScenarioContext, days: str) -> None:
    for use, leaf in leaves(context):
        expect(
            _lifetime(leaf) <= int(days),
            f"at most {days} days",
            f"the {use} certificate has {_lifetime(leaf)}",
        )


@then(r"it has been valid for at most (?P<days>\d+) days")
def young(context: ScenarioContext, days: str) -> None:
    for use, leaf in leaves(context):
        start = leaf.not_valid_before_utc
        fits = datetime.now(UTC) - start <= timedelta(int(days))
        expect(
            fits,
            f"an age of at most {days} days",
            f"the {use} certificate dates from {start:%Y-%m-%d}",
        )


@then(
    r"each has the product's EIC code in its common name, serial number or organization identifier"
)
def has_eic(context: ScenarioContext) -> None:
    market = hooks(context).market
    for use, leaf in leaves(context):
        found = market.product_id in market.party_ids_in((leaf,))
        expect(found, f"{market.product_id} in the {use} certificate", describe(leaf))


@then(r"the RSA key of each CA in its chain is at least as long as its lifetime calls for:")
def ca_keys(context: ScenarioContext, datatable: Table) -> None:
    for ca in issuers(context):
        if isinstance(key := ca.public_key(), rsa.RSAPublicKey):
            rows = (int(bits) for days, bits in datatable[1:] if _lifetime(ca) > int(days))
            needed = max(rows, default=0)
            wanted = f"{needed} bits for a CA that lasts {_lifetime(ca)} days"
            expect(key.key_size >= needed, wanted, f"{describe(ca)} has {key.key_size}")


@then(rf"its issuer signed it with {VALUES}")
def signed_with(context: ScenarioContext, values: str) -> None:
    for use, leaf in leaves(context):
        oid = leaf.signature_algorithm_oid
        found = _EDDSA.get(oid, f"the algorithm {oid.dotted_string}")
        expect(found in quoted(values), f"{values} on the {use} certificate", found)


@then(
    r"its signature verifies with a key of its chain, of a trust anchor"
    r" or of the product's signing certificate"
)
def validly_signed(context: ScenarioContext) -> None:
    own = hooks(context).agreement("first").product_sign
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
