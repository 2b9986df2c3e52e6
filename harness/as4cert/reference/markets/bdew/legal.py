"""Ways in which products differ and still conform. With any of these, no rule may be missed."""

from functools import partial

from as4cert.ebms.codes import Code
from as4cert.ebms.header import DEFAULT_MPC
from as4cert.profiles.draft import Draft
from as4cert.profiles.markets import bdew
from as4cert.profiles.variations import vary
from as4cert.reference.defect import Defect, defect
from as4cert.reference.markets.bdew.signal_defects import with_payload
from as4cert.reference.msh.changes import Change, before, certificate, makes, objection, setting
from as4cert.reference.msh.policy import Outgoing
from as4cert.transport.soap import response_with

_KINDS: tuple[Outgoing, ...] = ("receipt", "error", "message", "confirmation")


def _legal(name: str, description: str, *changes: Change) -> Defect:
    return defect(f"legal-{name}", description, *changes)


def _everything(variation: str) -> list[Change]:
    return [makes(kind, variation) for kind in _KINDS]


def _switch_with_payload(draft: Draft) -> None:
    if draft.user_message.service.value == bdew.PATH_SWITCH:
        with_payload(draft)


def _multipart_if_bare(draft: Draft) -> None:
    if not draft.payloads:
        vary(draft, "it is a multipart with the envelope alone")


VARIATIONS = [
    _legal(
        "bom",
        "Starts envelopes with a byte order mark",
        *_everything("it starts with a byte order mark"),
    ),
    _legal(
        "multipart-always",
        "Sends a multipart even without attachments",
        *(makes(kind, _multipart_if_bare) for kind in _KINDS),
    ),
    _legal(
        "multipart-details",
        "Has a charset and a preamble, and no start parameter",
        *_everything("it has a charset on its multipart header"),
        *_everything("it has a line break before its first boundary"),
        *_everything("it has no start parameter"),
    ),
    _legal(
        "timestamp-without-zone",
        "Has seven digits of fraction and no Z",
        *_everything('its Timestamp form is "hh:mm:ss.sssssss"'),
    ),
    _legal(
        "prefix-list", "Signs with a PrefixList", *_everything('its PrefixList is "S12 #default"')
    ),
    _legal(
        "padded-values",
        "Has white space around header values",
        *_everything("it has white space around its header values"),
    ),
    _legal(
        "escaped-cid",
        "Escapes its cid: URLs",
        makes("message", "it writes %40 for the @ in its cid: URLs"),
    ),
    _legal(
        "named-mpc",
        "Names the default MPC on a push",
        makes("message", f'its mpc is "{DEFAULT_MPC}"'),
    ),
    _legal(
        "unknown-property",
        "Adds a part property that no edition names",
        makes("message", 'it has the part property "BDEWFutureProperty=1"'),
    ),
    _legal(
        "path-switch-with-payload",
        "Gives path switch messages a payload",
        makes("message", _switch_with_payload),
        makes("confirmation", with_payload),
    ),
    _legal(
        "errors-as-warnings",
        "Sends errors as warnings, without a Fault, with HTTP 200",
        makes("error", 'its severity is "warning"'),
        lambda policy: policy.respond.update(error=response_with),
    ),
    _legal(
        "errors-with-500",
        "Sends errors with HTTP 500",
        lambda policy: policy.respond.update(error=partial(response_with, status=500)),
    ),
    _legal(
        "error-refers-in-header-only",
        "Names the message in error only in RefToMessageId",
        makes("error", "it has no refToMessageInError"),
    ),
    _legal(
        "error-refers-in-attribute-only",
        "Names the message in error only in refToMessageInError",
        makes("error", "it has no RefToMessageId"),
    ),
    _legal(
        "duplicate-gets-error",
        "Answers a duplicate with an error",
        before("path switch", objection(lambda inbound: not inbound.is_new, Code.OTHER)),
    ),
    _legal(
        "retries-after-any-failure",
        "Also tries again after an error or a wrong receipt",
        setting(is_final=lambda failure: failure is None),
    ),
    _legal(
        "longer-common-name",
        "Has a common name that goes on after EMT.MAK",
        certificate(
            "sign", 'has the subject "CN={name}.EMT.MAKLIEF,OU={party_id},O=SM-Test-PKI-DE,C=DE"'
        ),
    ),
    _legal(
        "previous-ca-generation",
        "Has a TLS certificate of the previous generation",
        certificate("tls", "comes from a sub-CA of the previous generation"),
    ),
]
