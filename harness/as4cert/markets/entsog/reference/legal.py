"""Ways in which products differ and still conform. With any of these, no rule may be missed."""

from as4cert.markets.entsog.profile import names
from as4cert.markets.entsog.reference.document_defects import rewrites
from as4cert.profiles.variations import vary
from as4cert.reference.changes import also, makes, refuses
from as4cert.reference.defect import issued, legal
from as4cert.reference.msh.defects.legal import duplicate_gets_error
from as4cert.reference.msh.defects.messages import of_service
from as4cert.reference.msh.subjects import SubmittedMessage


def _by_issuer_and_serial(order: SubmittedMessage) -> None:
    if "token_reference" not in order.request and order.context.target.edition_used == "3.6":
        vary(order.draft, 'its signing token is "X509IssuerSerial"')
        vary(order.draft, 'its recipient reference is "X509IssuerSerial"')


def _unclassified(order: SubmittedMessage) -> bool:
    return of_service(names.DEFAULT_SERVICE)(order.draft) or "agreement" not in order.request


LEGAL_DIFFERENCES = [
    legal(
        "issuer-and-serial",
        "Names its certificate without sending it, unless it is asked to",
        also(_by_issuer_and_serial, of="submission"),
        makes("receipt", 'its signing token is "X509IssuerSerial"'),
        makes("error", 'its signing token is "X509SubjectKeyIdentifier"'),
    ),
    duplicate_gets_error("certificate update"),
    legal(
        "confirms-as-initiator",
        "Has the default roles in their usual order on the answer to an update",
        makes("confirmation", "it has its two roles the other way round"),
    ),
    legal(
        "classified-exchanges-only",
        "Has no P-Mode for the default service, and makes its producer choose the agreement",
        refuses(_unclassified, of="submission"),
    ),
    legal(
        "eic-as-serial-number",
        "Has its EIC code as the subject's serial number",
        lab=issued(sign='has the subject "CN=Gas hub,2.5.4.5={party_id},O=as4cert product,C=BE"'),
    ),
    legal(
        "default-namespace",
        "Writes its CPPs and CPAs without a prefix",
        lab=rewrites("*.xml", r"(?<=[</])cppa:|:cppa(?==)", "", count=0),
    ),
]
