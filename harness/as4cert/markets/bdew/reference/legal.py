"""Ways in which products differ and still conform. With any of these, no rule may be missed."""

from as4cert.markets.bdew import profile as bdew
from as4cert.markets.bdew.reference.signal_defects import with_payload
from as4cert.reference.changes import certificate, makes
from as4cert.reference.defect import legal
from as4cert.reference.msh.defects.legal import duplicate_gets_error
from as4cert.reference.msh.defects.messages import of_service

LEGAL_DIFFERENCES = [
    legal(
        "unknown-property",
        "Adds a part property that no edition names",
        makes("message", 'it has the part property "BDEWFutureProperty=1"'),
    ),
    legal(
        "path-switch-with-payload",
        "Gives path switch messages a payload",
        makes("message", with_payload, when=of_service(bdew.PATH_SWITCH)),
        makes("confirmation", with_payload),
    ),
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
    duplicate_gets_error("path switch"),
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
