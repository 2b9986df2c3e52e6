"""The policy of a product that conforms to the BDEW profile."""

from dataclasses import replace
from functools import partial

from cryptography import x509

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_ACTION, INITIATOR, RESPONDER, TEST_ACTION, TEST_SERVICE
from as4cert.errors import As4certError
from as4cert.markets.bdew import profile as bdew
from as4cert.pki.validation import Untrusted, attributes, describe, extension, key_kind
from as4cert.reference.msh import checks, stages
from as4cert.reference.msh.checks import Check, header, only
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.product import Json
from as4cert.reference.trust import BY_AUTHORITY, PeerCertificate, Use, names_party
from as4cert.target.model import Target
from as4cert.transport.codec import vector
from as4cert.transport.registry import SCHEMES, TLS12, TLS13
from as4cert.wss import algorithms as alg

_ACTIONS = {
    **dict.fromkeys(bdew.SERVICES.values(), (DEFAULT_ACTION,)),
    TEST_SERVICE: (TEST_ACTION,),
    bdew.PATH_SWITCH: (bdew.REQUEST_SWITCH, bdew.CONFIRM_SWITCH),
}


def conforming_policy(target: Target) -> MshPolicy:
    tls = bdew.PROFILE.tls
    signing = BY_AUTHORITY | {"usage": partial(_allows, "digital_signature")}
    agreeing = BY_AUTHORITY | {"usage": partial(_allows, "key_agreement")}
    curves, party = {"curves": _signed_on_brainpool}, {"party": names_party}
    trust: dict[Use, Pipeline[PeerCertificate]] = {
        "client": Pipeline(signing | curves),  # its party is known only from the message
        "server": Pipeline(signing | curves | party),
        "signer": Pipeline(signing | party | {"kind": _market_certificate}),
        "answer signer": Pipeline(signing | party),
        "recipient": Pipeline(agreeing | party),
    }
    submission = {"recipient known": _has_recipient, "recipient": _recipient_trusted}
    return MshPolicy(
        server_tls={
            TLS12: replace(tls, versions=(TLS12,)),
            # Without signature_algorithms_cert, this list also stands for certificates.
            TLS13: replace(tls, versions=(TLS13,), schemes=bdew.BRAINPOOL_SCHEMES),
        },
        client_tls=replace(tls, extra_extensions=(certificate_schemes(*bdew.BRAINPOOL_SCHEMES),)),
        party=bdew.PROFILE.party,
        checks=stages.one_way(_inbound_checks(), submission),
        trust=trust,
        introduction=("test message", "path switch request"),
        routes=_routes,
        retries=target.reference.retries,
        withheld=(TEST_SERVICE, bdew.PATH_SWITCH),
    )


def certificate_schemes(*names: str) -> tuple[str, bytes]:
    codes = b"".join(SCHEMES.code(name).to_bytes(2) for name in names)
    return "signature_algorithms_cert", vector(2, codes)


def _inbound_checks() -> dict[str, Check]:
    mismatch, unknown = Code.PROCESSING_MODE_MISMATCH, Code.VALUE_NOT_RECOGNIZED
    return {
        **stages.FORM,
        "agreement": only("eb:AgreementRef", bdew.AGREEMENT, code=unknown),
        "service": only("eb:Service", *_ACTIONS, code=unknown),
        "action": lambda inbound: stages.action_fits(inbound, _ACTIONS),
        "From role": only("eb:From/eb:Role", INITIATOR, code=mismatch),
        "To role": only("eb:To/eb:Role", RESPONDER, code=mismatch),
        "addressee": checks.addressee,
        "channel": checks.channel,
        "parts present": checks.parts_present,
        "signed": checks.signed,
        "encrypted": checks.encrypted,
        "digest": only(checks.DIGEST, alg.SHA256),
        "signature algorithm": only(checks.SIGNATURE, alg.ECDSA_SHA256),
        "content encryption": only(checks.CONTENT, alg.AES128_GCM),
        "key wrap": only(checks.KEY_WRAP, alg.KW_AES128),
        "key agreement": only(checks.AGREEMENT, alg.ECDH_ES),
        "key derivation": only(checks.DERIVATION, alg.CONCAT_KDF),
        "decryption": checks.decryption,
        **stages.SIGNATURE,
        "client is sender": _client_is_sender,
        "decompression": checks.decompression,
        "delivery": checks.deliver(),
        "path switch": _confirm_switch,
    }


def _client_is_sender(inbound: Inbound) -> None:
    chain, sender = inbound.peer_chain, header(inbound).sender.id
    if chain and sender not in bdew.PROFILE.party_ids_in(chain):
        raise MessageError(Code.FAILED_AUTHENTICATION, f"the TLS certificate is not {sender}'s")


def _market_certificate(peer: PeerCertificate) -> None:
    if not any("EMT.MAK" in name for name in attributes(peer.chain[0], "CN")):
        raise Untrusted(f"{describe(peer.chain[0])} is not for market communication")


def _signed_on_brainpool(peer: PeerCertificate) -> None:
    for issuer in peer.path[1:]:
        if not key_kind(issuer).startswith("brainpool"):
            raise Untrusted(f"{describe(issuer)} does not sign on a brainpool curve")


def _allows(usage: str, peer: PeerCertificate) -> None:
    allowed = extension(peer.chain[0], x509.KeyUsage)
    if allowed and not getattr(allowed, usage):
        raise Untrusted(f"the key usage of {describe(peer.chain[0])} does not allow this")


def _confirm_switch(inbound: Inbound) -> None:
    user = header(inbound)
    asked = user.action == bdew.REQUEST_SWITCH and inbound.is_new
    if asked and (partner := inbound.context.partner(user.sender.id)):
        order = {"partner": partner, "service": bdew.PATH_SWITCH, "action": bdew.CONFIRM_SWITCH}
        inbound.context.submit(order, "confirmation")


def _has_recipient(order: SubmittedMessage) -> None:
    if order.draft.payloads and not order.draft.recipient:
        raise As4certError("there is no encryption certificate for the partner")


def _recipient_trusted(order: SubmittedMessage) -> None:
    if order.draft.payloads and order.draft.recipient:
        order.context.trust("recipient", order.draft.recipient, order.partner["id"])


def _routes(target: Target) -> list[Json]:
    tester = target.tester
    return [{"partner_id": tester.party_id, "address": tester.url}] if tester.url else []
