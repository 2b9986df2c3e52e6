"""Ways in which products of any market differ and still conform."""

from functools import partial

from as4cert.ebms.header import DEFAULT_MPC
from as4cert.reference.changes import before, makes, objection, setting
from as4cert.reference.defect import Defect, legal
from as4cert.transport.soap import response_with

_everything = partial(makes, ("receipt", "error", "message", "confirmation"))


def duplicate_gets_error(check: str) -> Defect:
    """`check` is the market's that follows the delivery."""
    is_known = objection(lambda inbound: not inbound.is_new)
    description = "Answers a duplicate with an error"
    return legal("duplicate-gets-error", description, before(check, is_known))


LEGAL_DIFFERENCES = [
    legal(
        "bom",
        "Starts envelopes with a byte order mark",
        _everything("it starts with a byte order mark"),
    ),
    legal(
        "multipart-always",
        "Sends a multipart even without attachments",
        _everything("it is a multipart with the envelope alone", when=lambda d: not d.payloads),
    ),
    legal(
        "multipart-details",
        "Has a charset and a preamble, and no start parameter",
        _everything("it has a charset on its multipart header"),
        _everything("it has a line break before its first boundary"),
        _everything("it has no start parameter"),
    ),
    legal(
        "timestamp-without-zone",
        "Has seven digits of fraction and no Z",
        _everything('its Timestamp form is "hh:mm:ss.sssssss"'),
    ),
    legal(
        "prefix-list", "Signs with a PrefixList", _everything('its PrefixList is "S12 #default"')
    ),
    legal(
        "padded-values",
        "Has white space around header values",
        _everything("it has white space around its header values"),
    ),
    legal(
        "escaped-cid",
        "Escapes its cid: URLs",
        makes("message", "it writes %40 for the @ in its cid: URLs"),
    ),
    legal(
        "named-mpc",
        "Names the default MPC on a push",
        makes("message", f'its mpc is "{DEFAULT_MPC}"'),
    ),
    legal(
        "errors-as-warnings",
        "Sends errors as warnings, without a Fault, with HTTP 200",
        makes("error", 'its severity is "warning"'),
        lambda policy: policy.respond.update(error=response_with),
    ),
    legal(
        "errors-with-500",
        "Sends errors with HTTP 500",
        lambda policy: policy.respond.update(error=partial(response_with, status=500)),
    ),
    legal(
        "retries-after-any-failure",
        "Also tries again after an error or a wrong receipt",
        setting(is_final=lambda failure: failure is None),
    ),
]
