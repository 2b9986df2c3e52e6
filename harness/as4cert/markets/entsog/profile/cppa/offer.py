"""The CPP of one of the two parties of a target."""

from dataclasses import replace

from as4cert.ebms.header import DEFAULT_ACTION, INITIATOR, RESPONDER, TEST_ACTION, TEST_SERVICE
from as4cert.markets.entsog.profile import names
from as4cert.markets.entsog.profile.cppa.model import Binding, Cpp, Side
from as4cert.markets.entsog.profile.entsog import BusinessTerms
from as4cert.wss.credential import Chain

TESTER_NAME = "as4cert tester"


def offer(side: Side, terms: BusinessTerms, environment: str, number: int, cas: Chain) -> Cpp:
    """It lasts for as long as all of its certificates do. `cas` complete their chains."""
    sign, encrypt, tls = (_to_root(chain, cas) for chain in (side.sign, side.encrypt, side.tls))
    side = replace(side, sign=sign, encrypt=encrypt, tls=tls)
    is_tester = side.id == terms.tester_id
    bindings = tuple(b.mirrored() if is_tester else b for b in _product_bindings(terms))
    certificates = (*side.sign, *side.encrypt, *side.tls)
    return Cpp(
        f"{side.id}-{environment}-{number}",
        max(certificate.not_valid_before_utc for certificate in certificates),
        min(certificate.not_valid_after_utc for certificate in certificates),
        environment,
        side,
        bindings,
        (terms.product_id if is_tester else terms.tester_id,),
    )


def _to_root(chain: Chain, cas: Chain) -> Chain:
    while chain and (ca := next((c for c in cas if c.subject == chain[-1].issuer), None)):
        if ca in chain:
            break
        chain = (*chain, ca)
    return chain


def _product_bindings(terms: BusinessTerms) -> list[Binding]:
    business = (terms.product_role, terms.tester_role, terms.service, names.EDIGAS_SERVICE)
    asking = [
        Binding(INITIATOR, RESPONDER, TEST_SERVICE, None, TEST_ACTION, sends=True),
        *(
            Binding(INITIATOR, RESPONDER, names.CERTIFICATE_UPDATE, None, a, a == names.UPDATE)
            for a in (names.UPDATE, names.CONFIRM, names.REJECT)
        ),
    ]
    return [
        Binding(*business, DEFAULT_ACTION, False, terms.receives),
        Binding(*business, DEFAULT_ACTION, True, terms.sends),
        *asking,
        *(binding.mirrored() for binding in asking),
    ]
