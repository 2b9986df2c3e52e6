"""Where this market departs from the tester's usual ways."""

from as4cert.markets.gaz_system.target.settings import GazSettings
from as4cert.pki.storage import load_chain
from as4cert.target.keys import Keys
from as4cert.target.loading import blaming
from as4cert.target.model import Target
from as4cert.tester.hooks import MarketHooks


class GazSystemHooks(MarketHooks):
    def __init__(self, target: Target, keys: Keys) -> None:
        super().__init__(target, keys)
        # Certificates are exchanged beforehand here, so a signature need only name its own.
        if path := target.settings(GazSettings).signing_certificate:
            with blaming(target.path, "gaz_system", "signing_certificate"):
                self.signers = [load_chain(path)]
