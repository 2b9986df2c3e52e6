"""The policy of a product that conforms to the MeasurementAPI, and its checks of messages."""

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.ebms.compression import GZIP
from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.gaz_system.profile import PROFILE, names
from as4cert.markets.gaz_system.reference.policy import GazPolicy
from as4cert.markets.gaz_system.reference.service import service_steps
from as4cert.markets.gaz_system.reference.station import Station, station_of
from as4cert.markets.gaz_system.target.settings import GazSettings
from as4cert.pki.validation import Untrusted, describe
from as4cert.reference.msh import checks, stages
from as4cert.reference.msh.checks import Step, header, on_signature, require
from as4cert.reference.msh.policy import Inbound, Presented, Steps
from as4cert.reference.msh.trust import certificate_steps
from as4cert.target.model import Target
from as4cert.wss.verify import Verification, verify

_MISMATCH = Code.PROCESSING_MODE_MISMATCH


def conforming_policy(target: Target) -> GazPolicy:
    # The text asks for no revocation checks. Partners' certificates are imported one by one.
    server, signer = certificate_steps(), certificate_steps()
    signer.replace("path", _imported)
    for steps in (server, signer):
        steps.drop("revocation")
        steps.drop("party")
    return GazPolicy(
        server_tls={"every version": PROFILE.tls},
        client_tls=PROFILE.tls,
        party=PROFILE.party,
        inbound=Steps(_FORM | _REQUEST | _SECURITY),
        answer=Steps(_FORM | _SECURITY),
        pull=Steps(_PULL),
        service=service_steps(),
        submission=Steps({}),
        trust={"server": server, "signer": signer},
        introduction=[],
        routes=lambda node: [],
        retries=0,
        decryption_keys=("encrypt",),
        result_delay=target.settings(GazSettings).result_delay,
    )


def pattern_of(inbound: Inbound) -> str:
    agreement = header(inbound).agreement
    return agreement.value.rpartition("/")[2] if agreement else ""


def _imported(presented: Presented) -> None:
    assert isinstance(presented.node, Station)
    partner = presented.node.partner_named(presented.party_id or "")
    if presented.chain[:1] != partner.signing[:1]:
        shown = describe(presented.chain[0]) if presented.chain else "an unknown certificate"
        raise Untrusted(f"{shown} is not the signing certificate of {presented.party_id}")


def _known_partner(inbound: Inbound) -> None:
    station_of(inbound).partner_named(header(inbound).sender.id)


def _service(inbound: Inbound) -> None:
    user = header(inbound)
    known = (user.service.value, user.action) in (
        (names.SERVICE, names.ACTION),
        *names.TEST_URIS.values(),
    )
    detail = f"there is no service {user.service.value} with the action {user.action}"
    require(known, Code.VALUE_NOT_RECOGNIZED, detail)


def _agreement(inbound: Inbound) -> None:
    user = header(inbound)
    account = station_of(inbound).partner_named(user.sender.id).account
    api = names.api_of(user.service.value)
    patterns = account.test_patterns if api == names.TESTS else account.patterns
    agreed = [names.agreement(api, account.client_name, p) for p in patterns if p != "pushBack"]
    found = user.agreement.value if user.agreement else None
    require(found in agreed, _MISMATCH, f"AgreementRef must be {' or '.join(agreed)}")
    own = (None, DEFAULT_MPC, names.channel(account.client_name))
    require(user.mpc in own, Code.VALUE_NOT_RECOGNIZED, f"{user.mpc} is not this client's channel")


def _parties(inbound: Inbound) -> None:
    user, station = header(inbound), station_of(inbound)
    api, client = names.api_of(user.service.value), station.partner_named(user.sender.id)
    for party, wanted, role in (
        (user.sender, client.party, names.role(api, "from")),
        (user.receiver, station.party, names.role(api, "to")),
    ):
        require(wanted in party.ids, _MISMATCH, f"{party.id} must have the type {wanted.type}")
        require(party.role == role, _MISMATCH, f"{party.id} must have the role {role}")


def _verification(inbound: Inbound) -> None:
    # A signature may name its certificate without carrying it.
    known = [partner.signing for partner in station_of(inbound).partners.values()]
    inbound.verification = verify(inbound.clear, known)


def _empty_body(inbound: Inbound) -> None:
    require(not xml.children(inbound.clear.body), _MISMATCH, "the SOAP body must be empty")


def _compressed(inbound: Inbound) -> None:
    for part in header(inbound).parts:
        compressed = part.properties.get("CompressionType") == GZIP
        require(compressed, _MISMATCH, f"{part.href} must be compressed with gzip")


@on_signature
def _puller_is_owner(inbound: Inbound, result: Verification) -> None:
    owner = station_of(inbound).owner_of(inbound.message.units(PullRequest)[0].mpc)
    checks.trusted(inbound, "signer", result.token.chain, owner.party.value)


_FORM: dict[str, Step] = {
    "MIME": checks.mime,
    "schema": checks.schema,
    "one user message": checks.one_user_message,
    "partner": _known_partner,
    "addressee": checks.addressee,
    "parts present": checks.parts_present,
}
_REQUEST: dict[str, Step] = {
    "service": _service,
    "agreement": _agreement,
    "parties": _parties,
    "compressed": _compressed,
}
_SECURITY: dict[str, Step] = {
    "signed": checks.signed,
    "encrypted": checks.encrypted,
    "decryption": checks.decryption,
    **(stages.SIGNATURE | {"verification": _verification}),
    "empty body": _empty_body,
    "decompression": checks.decompression,
}
_PULL: dict[str, Step] = {
    "schema": checks.schema,
    "signed": checks.signed,
    "verification": _verification,
    "signature": checks.signature_valid,
    "header signed": checks.header_signed,
    "owner": _puller_is_owner,
}
