"""The agreements between the product and the tester, with their certificates."""

from dataclasses import dataclass

from as4cert.markets.entsog.target.settings import EntsogSettings, market_of
from as4cert.pki.storage import load_chain
from as4cert.pki.validation import key_kind
from as4cert.target.model import KeyFiles, Target
from as4cert.wss.credential import Chain


@dataclass(frozen=True)
class AgreementKeys:
    id: str
    use: str
    """It is "first" for the one that ordinary messages go under."""
    product_sign: Chain
    """Empty where the target does not name it."""
    product_encrypt: Chain
    tester_sign: KeyFiles
    tester_encrypt: KeyFiles

    @property
    def key_kinds(self) -> set[str]:
        return {key_kind(chain[0]) for chain in (self.product_sign, self.product_encrypt) if chain}


def load_agreements(target: Target) -> list[AgreementKeys]:
    own, encrypt = target.settings(EntsogSettings), target.product.encryption_certificate
    first = AgreementKeys(
        market_of(target).agreement,
        "first",
        load_chain(own.signing_certificate) if own.signing_certificate else (),
        load_chain(encrypt) if encrypt else (),
        target.tester.sign,
        target.tester.encrypt,
    )
    return [first] + [
        AgreementKeys(
            *(further.id, further.use),
            *(load_chain(further.product_sign), load_chain(further.product_encrypt)),
            *(further.tester_sign, further.tester_encrypt),
        )
        for further in own.agreements
    ]
