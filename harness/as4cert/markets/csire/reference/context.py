"""What the hub and the participant share."""

from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.reference.context import ProductContext
from as4cert.target.keys import chain_from


class CsireContext(ProductContext):
    def set_up(self) -> None:
        self.settings = self.target.settings(CsireSettings)
        self.signers = [chain_from(self.target.tester.sign)]
