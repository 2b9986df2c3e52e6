"""Ways in which products differ and still conform. With any of these, no rule may be missed."""

from as4cert.markets.entsog.profile import names
from as4cert.markets.entsog.reference.changes import declines
from as4cert.markets.entsog.reference.document_defects import rewrites
from as4cert.markets.entsog.reference.gateway import GasPolicy
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.reference.defect import defect, issued
from as4cert.reference.msh.changes import makes
from as4cert.reference.msh.defects.legal import duplicate_gets_error, legal
from as4cert.reference.msh.policy import Order


def _by_issuer_and_serial(policy: GasPolicy) -> None:
    def usually(order: Order) -> None:
        if "token_reference" not in order.request and policy.edition == "3.6":
            vary(order.draft, 'its signing token is "X509IssuerSerial"')
            vary(order.draft, 'its recipient reference is "X509IssuerSerial"')

    policy.submission.add("usual reference", usually)


def _answer_as_initiator(draft: Draft) -> None:
    vary(draft, "it has its two roles the other way round")


VARIATIONS = [
    legal(
        "issuer-and-serial",
        "Names its certificate without sending it, unless it is asked to",
        _by_issuer_and_serial,
        makes("receipt", 'its signing token is "X509IssuerSerial"'),
        makes("error", 'its signing token is "X509SubjectKeyIdentifier"'),
    ),
    duplicate_gets_error("certificate update"),
    legal(
        "confirms-as-initiator",
        "Has the default roles in their usual order on the answer to an update",
        makes("confirmation", _answer_as_initiator),
    ),
    legal(
        "classified-exchanges-only",
        "Has no P-Mode for the default service, and makes its producer choose the agreement",
        declines(
            lambda order: (
                order.draft.user_message.service.value == names.DEFAULT_SERVICE
                or "agreement" not in order.request
            )
        ),
    ),
    defect(
        "legal-eic-as-serial-number",
        "Has its EIC code as the subject's serial number",
        lab=issued(sign='has the subject "CN=Gas hub,2.5.4.5={party_id},O=as4cert product,C=BE"'),
    ),
    defect(
        "legal-default-namespace",
        "Writes its CPPs and CPAs without a prefix",
        lab=rewrites("*.xml", r"(?<=[</])cppa:|:cppa(?==)", "", count=0),
    ),
]
