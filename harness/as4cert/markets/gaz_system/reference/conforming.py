"""The policy of a product that conforms to the MeasurementAPI, and its checks of messages."""

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.ebms.compression import GZIP
from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.gaz_system.profile import PROFILE, names
from as4cert.markets.gaz_system.reference.context import context_of
from as4cert.markets.gaz_system.reference.policy import SENT, GazSystemPolicy
from as4cert.markets.gaz_system.reference.service import SERVICE
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.reference.msh import checks, stages
from as4cert.reference.msh.checks import Check, header, on_signature, require
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.trust import has_path, in_date, known_signer
from as4cert.target.model import Target
from as4cert.wss.verify import Verification

_MISMATCH = Code.PROCESSING_MODE_MISMATCH


def conforming_policy(target: Target) -> GazSystemPolicy:
    return GazSystemPolicy(
        server_tls={"every version": PROFILE.tls},
        client_tls=PROFILE.tls,
        party=PROFILE.party,
        checks={
            "inbound": Pipeline(_FORM | _REQUEST | _SECURITY),
            "signal": Pipeline(stages.SIGNAL | {"owner": _puller_is_owner}),
            "answer": Pipeline(_FORM | _SECURITY),
            "service": Pipeline(SERVICE),
        },
        # The text asks for no revocation checks. Partners' certificates are imported one by one.
        trust={
            "server": Pipeline({"path": has_path, "dates": in_date}),
            "signer": Pipeline({"known": known_signer, "dates": in_date}),
        },
        drafts={kind: [] for kind in SENT},
        presents_certificate=False,
        decryption_keys=("encrypt",),
        result_delay=target.settings(GazSystemSettings).result_delay,
    )


def pattern_of(inbound: Inbound) -> str:
    agreement = header(inbound).agreement
    return agreement.value.rpartition("/")[2] if agreement else ""


def _known_partner(inbound: Inbound) -> None:
    context_of(inbound).partner_named(header(inbound).sender.id)


def _service(inbound: Inbound) -> None:
    user = header(inbound)
    offered = (names.SERVICE, names.ACTION), *names.TEST_URIS.values()
    known = (user.service.value, user.action) in offered
    detail = f"there is no service {user.service.value} with the action {user.action}"
    require(known, Code.VALUE_NOT_RECOGNIZED, detail)


def _agreement(inbound: Inbound) -> None:
    user = header(inbound)
    account = context_of(inbound).partner_named(user.sender.id).account
    api = names.api_of(user.service.value)
    patterns = account.test_patterns if api == names.TESTS else account.patterns
    agreed = [names.agreement(api, account.client_name, p) for p in patterns if p != "pushBack"]
    found = user.agreement.value if user.agreement else None
    require(found in agreed, _MISMATCH, f"AgreementRef must be {' or '.join(agreed)}")
    own = (None, DEFAULT_MPC, names.channel(account.client_name))
    require(user.mpc in own, Code.VALUE_NOT_RECOGNIZED, f"{user.mpc} is not this client's channel")


def _parties(inbound: Inbound) -> None:
    user, context = header(inbound), context_of(inbound)
    api, client = names.api_of(user.service.value), context.partner_named(user.sender.id)
    for party, wanted, role in (
        (user.sender, client.party, names.role(api, "from")),
        (user.receiver, context.party, names.role(api, "to")),
    ):
        require(wanted in party.ids, _MISMATCH, f"{party.id} must have the type {wanted.type}")
        require(party.role == role, _MISMATCH, f"{party.id} must have the role {role}")


def _empty_body(inbound: Inbound) -> None:
    require(not xml.children(inbound.clear.body), _MISMATCH, "the SOAP body must be empty")


def _compressed(inbound: Inbound) -> None:
    for part in header(inbound).parts:
        compressed = part.properties.get("CompressionType") == GZIP
        require(compressed, _MISMATCH, f"{part.href} must be compressed with gzip")


@on_signature
def _puller_is_owner(inbound: Inbound, result: Verification) -> None:
    owner = context_of(inbound).owner_of(inbound.message.units(PullRequest)[0].mpc)
    checks.trusted(inbound, "signer", result.token.chain, owner.party.value)


_FORM: dict[str, Check] = {
    "MIME": checks.mime,
    "schema": checks.schema,
    "one user message": checks.one_user_message,
    "partner": _known_partner,
    "addressee": checks.addressee,
    "parts present": checks.parts_present,
}
_REQUEST: dict[str, Check] = {
    "service": _service,
    "agreement": _agreement,
    "parties": _parties,
    "compressed": _compressed,
}
_SECURITY: dict[str, Check] = {
    "signed": checks.signed,
    "encrypted": checks.encrypted,
    "decryption": checks.decryption,
    **stages.SIGNATURE,
    "empty body": _empty_body,
    "decompression": checks.decompression,
}
