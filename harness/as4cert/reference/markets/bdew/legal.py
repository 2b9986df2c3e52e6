"""Ways in which products differ and still conform. With any of these, no rule may be missed."""

from as4cert.ebms.codes import Code
from as4cert.profiles.draft import Draft
from as4cert.profiles.markets import bdew
from as4cert.reference.markets.bdew.signal_defects import with_payload
from as4cert.reference.msh.changes import before, certificate, makes, objection
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.legal import legal


def _switch_with_payload(draft: Draft) -> None:
    if draft.user_message.service.value == bdew.PATH_SWITCH:
        with_payload(draft)


VARIATIONS = [
    adopt("legal-bom"),
    adopt("legal-multipart-always"),
    adopt("legal-multipart-details"),
    adopt("legal-timestamp-without-zone"),
    adopt("legal-prefix-list"),
    adopt("legal-padded-values"),
    adopt("legal-escaped-cid"),
    adopt("legal-named-mpc"),
    legal(
        "unknown-property",
        "Adds a part property that no edition names",
        makes("message", 'it has the part property "BDEWFutureProperty=1"'),
    ),
    legal(
        "path-switch-with-payload",
        "Gives path switch messages a payload",
        makes("message", _switch_with_payload),
        makes("confirmation", with_payload),
    ),
    adopt("legal-errors-as-warnings"),
    adopt("legal-errors-with-500"),
    legal(
        "error-refers-in-header-only",
        "Names the message in error only in RefToMessageId",
        makes("error", "it has no refToMessageInError"),
    ),
    legal(
        "error-refers-in-attribute-only",
        "Names the message in error only in refToMessageInError",
        makes("error", "it has no RefToMessageId"),
    ),
    legal(
        "duplicate-gets-error",
        "Answers a duplicate with an error",
        before("path switch", objection(lambda inbound: not inbound.is_new, Code.OTHER)),
    ),
    adopt("legal-retries-after-any-failure"),
    legal(
        "longer-common-name",
        "Has a common name that goes on after EMT.MAK",
        certificate(
            "sign", 'has the subject "CN={name}.EMT.MAKLIEF,OU={party_id},O=SM-Test-PKI-DE,C=DE"'
        ),
    ),
    legal(
        "previous-ca-generation",
        "Has a TLS certificate of the previous generation",
        certificate("tls", "comes from a sub-CA of the previous generation"),
    ),
]
