"""The MSH of a gas market party: its keys and its partner's are those of an agreement."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from as4cert.ebms.header import Unit
from as4cert.ebms.message import Message
from as4cert.errors import UsageError
from as4cert.files import read_bytes
from as4cert.markets.entsog.profile.cppa.tables import load_table
from as4cert.markets.entsog.profile.entsog import Entsog
from as4cert.markets.entsog.target.agreements import AgreementKeys, load_agreements
from as4cert.markets.entsog.target.settings import EntsogSettings, market_of
from as4cert.pki.storage import load_credential
from as4cert.profiles.draft import Draft
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.policy import MshPolicy
from as4cert.target.keys import chain_from
from as4cert.wss.credential import Chain, Credential, chain_pem


@dataclass(frozen=True)
class HeldAgreement:
    """One agreement, as the product holds it."""

    id: str
    use: str
    signer: Credential
    decrypter: Credential
    partner_sign: Chain
    partner_encrypt: Chain


def _by_id(context: "EntsogContext", agreement: str | None) -> HeldAgreement | None:
    return next((terms for terms in context.agreements if terms.id == agreement), None)


def _newest(context: "EntsogContext") -> HeldAgreement:
    return next((t for t in context.agreements if t.use == "successor"), context.agreements[0])


@dataclass
class EntsogPolicy(MshPolicy):
    edition: str = "3.6"
    holds: Callable[[HeldAgreement], bool] = lambda terms: True
    """Which of the target's agreements it is set up with."""
    find: Callable[["EntsogContext", str | None], HeldAgreement | None] = _by_id
    """The agreement that an AgreementRef selects."""
    default: Callable[["EntsogContext"], HeldAgreement] = _newest
    """For a message whose producer chooses none."""
    signer: Callable[["EntsogContext", HeldAgreement], Credential] = lambda context, terms: (
        terms.signer
    )
    answers_ssl: bool = False
    """A component before it takes up SSL 3.0."""


class EntsogContext(MshContext):
    market: Entsog
    policy: EntsogPolicy

    def set_up(self) -> None:
        super().set_up()
        target, policy = self.target, self.policy
        self.market, self.settings = market_of(target), target.settings(EntsogSettings)
        self.agreements = list(filter(policy.holds, map(self._terms, load_agreements(target))))
        self.decryption_keys = [terms.decrypter for terms in self.agreements]
        self.signers = [terms.partner_sign for terms in self.agreements]
        self.documents = [(key, path, read_bytes(path)) for key, path in self.settings.documents()]
        """Its configuration documents, as they were when it started."""
        table = self.settings.delegation_table
        delegations = load_table(table, "delegation table") if table else []
        customers = (row for row in delegations if row["delegated_party"] == self.party.value)
        self.roles = {self.settings.product_role}.union(*(row.words("roles") for row in customers))
        """Its own business role, and those of its customers."""

    def terms_of(self, message: Message) -> HeldAgreement | None:
        user = message.user_message
        return self.policy.find(self, user.agreement.value if user and user.agreement else None)

    def answer_to(self, message: Message | None, signal: Unit) -> Draft:
        terms = self.terms_of(message) if message else None
        return self.market.draft(signal, self.policy.signer(self, terms) if terms else self.signer)

    def _terms(self, agreement: AgreementKeys) -> HeldAgreement:
        return HeldAgreement(
            agreement.id,
            agreement.use,
            self._own(agreement.product_sign or self.signer.chain),
            self._own(agreement.product_encrypt or self.decryption_keys[0].chain),
            chain_from(agreement.tester_sign),
            chain_from(agreement.tester_encrypt),
        )

    def _own(self, chain: Chain) -> Credential:
        """The key of a certificate lies beside it, among the reference's keys."""
        folder = self.target.reference.keys
        for file in sorted(folder.glob("*.key")):
            if _holds(file.with_suffix(".pem"), chain):
                return Credential(load_credential(file.with_suffix(".pem"), file).key, chain)
        serial = f"{chain[0].serial_number:x}"
        raise UsageError(
            f"{folder} has no .key and .pem for the product's certificate {serial}."
            " Put them there, or remove that agreement from the target"
        )


def context_of(context: MshContext) -> EntsogContext:
    assert isinstance(context, EntsogContext)
    return context


def _holds(path: Path, chain: Chain) -> bool:
    return path.is_file() and chain_pem(chain[:1]) in path.read_bytes().replace(b"\r", b"")
