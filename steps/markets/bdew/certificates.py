"""The product's certificates in the Smart Metering PKI."""

from datetime import UTC, datetime
from itertools import pairwise

from cryptography import x509

from as4cert.markets.bdew.profile.calendar import working_days_between
from as4cert.pki.validation import Untrusted, build_path, check_dates, describe, key_kind
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from ...certificates import PURPOSES, leaves
from ...words import Table, listed, then


@then(r"each certificate is valid, and was issued by a sub-CA of a trust anchor")
def issued_by_sub_ca(context: ScenarioContext) -> None:
    if context.capture:
        raise NotExercised("A saved message comes without trust anchors", "")
    for use, chain in context.certificates.items():
        try:
            check_dates(path := build_path(chain, context.tester.keys.anchors))
        except Untrusted as error:
            raise Violation(f"a {use} certificate of the trusted PKI", str(error)) from error
        issuer = path[min(1, len(path) - 1)]
        is_root = issuer.issuer == issuer.subject
        expect(not is_root, "a sub-CA as issuer", f"the root {describe(issuer)}")


@then(
    r"each certificate has more than (?P<days>\d+) working days left,"
    r" or a successor that overlaps by so many"
)
def successor_in_time(context: ScenarioContext, days: str) -> None:
    now = datetime.now(UTC)
    for use, leaf in leaves(context):
        end = leaf.not_valid_after_utc
        successor = context.tester.keys.successors.get(PURPOSES[use])
        if working_days_between(now, end, int(days) + 1) > int(days):
            continue
        wanted = f"a successor for the {use} certificate, which ends on {end:%Y-%m-%d}"
        if not successor or successor[0].not_valid_after_utc <= end:
            raise Violation(wanted, "the target names none")
        overlap = working_days_between(successor[0].not_valid_before_utc, end, int(days))
        expect(overlap >= int(days), wanted, f"it overlaps by {overlap} working days")


@then(r"every certificate and CRL above them is signed in one of these ways:")
def ca_parameters(context: ScenarioContext, datatable: Table) -> None:
    unread = []
    for use, chain in context.certificates.items():
        try:
            path = build_path(chain, context.tester.keys.anchors)
        except Untrusted as error:
            raise NotTested(f"The {use} certificate {error}", "Mend its chain first.") from error
        root = path[-1:] if path[-1].issuer == path[-1].subject else ()
        for certificate, issuer in pairwise((*path, *root)):
            made = certificate.not_valid_before_utc.year
            _signed_as_listed(describe(certificate), certificate, made, issuer, datatable[1:])
            crl = next(context.tester.revocation.crls(certificate, issuer), None)
            if crl is not None:
                name, made = f"the CRL of {describe(issuer)}", crl.last_update_utc.year
                _signed_as_listed(name, crl, made, issuer, datatable[1:])
            elif certificate != issuer:
                unread.append(describe(issuer))
    if unread:
        remedy = "Name its file in crls under [trust], or set fetch_revocation = true there."
        raise NotTested(f"The CRL of {unread[0]} could not be read", remedy)


def _signed_as_listed(
    name: str,
    signed: x509.Certificate | x509.CertificateRevocationList,
    year: int,
    issuer: x509.Certificate,
    rows: Table,
) -> None:
    level = "root" if issuer.issuer == issuer.subject else "sub-CA"
    digest = signed.signature_hash_algorithm
    found = [key_kind(issuer), digest.name if digest else "no hash"]
    allowed = [row[1:3] for row in rows if row[0] == level and year >= int(row[3])]
    wanted = listed(" with ".join(pair) for pair in allowed)
    expect(found in allowed, f"a {level} to sign on {wanted}", f"{name}: {' with '.join(found)}")
