"""The extensions of the product's certificates."""

from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID

from as4cert.pki.revocation import ocsp_urls
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import expect

from .certificates import leaves
from .words import Table, listed, named, then

_EXTENSIONS: dict[str, type[x509.ExtensionType]] = {
    "authorityKeyIdentifier": x509.AuthorityKeyIdentifier,
    "subjectKeyIdentifier": x509.SubjectKeyIdentifier,
    "keyUsage": x509.KeyUsage,
    "basicConstraints": x509.BasicConstraints,
    "authorityInfoAccess": x509.AuthorityInformationAccess,
    "extendedKeyUsage": x509.ExtendedKeyUsage,
    "subjectAltName": x509.SubjectAlternativeName,
}
EXTENDED_USAGES = {
    ExtendedKeyUsageOID.SERVER_AUTH: "serverAuth",
    ExtendedKeyUsageOID.CLIENT_AUTH: "clientAuth",
}


@then(r"each certificate has the extensions:")
def has_extensions(context: ScenarioContext, datatable: Table) -> None:
    for use, leaf in leaves(context):
        for cell, traits in datatable:
            kind = cell.removesuffix(", if present")
            wanted = named(_EXTENSIONS, kind)
            found = [e for e in leaf.extensions if isinstance(e.value, wanted)]
            expect(found or kind != cell, f"{kind} in the {use} certificate", "there is none")
            for extension in found:
                missing = sorted(set(traits.split(", ")) - {"", *_traits(leaf, extension)})
                observed = f"the {use} certificate lacks {listed(missing)}"
                expect(not missing, f"{kind} with {traits}", observed)


def _traits(leaf: x509.Certificate, extension: x509.Extension[x509.ExtensionType]) -> set[str]:
    value, found = extension.value, {"critical": extension.critical}
    if isinstance(value, x509.KeyUsage):
        found |= {
            "digitalSignature": value.digital_signature,
            "nonRepudiation": value.content_commitment,
            "keyEncipherment": value.key_encipherment,
        }
    elif isinstance(value, x509.BasicConstraints):
        found["not a CA"] = not value.ca
    elif isinstance(value, x509.ExtendedKeyUsage):
        found |= {name: oid in value for oid, name in EXTENDED_USAGES.items()}
    elif isinstance(value, x509.AuthorityInformationAccess):
        found["OCSP"] = bool(ocsp_urls(leaf))
    return {trait for trait, holds in found.items() if holds}
