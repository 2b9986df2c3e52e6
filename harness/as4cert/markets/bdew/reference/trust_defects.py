"""A product that overlooks one fault of a partner's certificate in one of its uses."""

from as4cert.reference.changes import instead, skips
from as4cert.reference.defect import defect
from as4cert.reference.trust import path_if_any

_RECEIPT, _RECIPIENT = "answer signer", "recipient"

DEFECTS = [
    defect(
        "accepts-expired-client",
        "Does not check the dates of a TLS client certificate",
        skips("dates", of="client"),
        receiver="BDEW-2.3.7-a",
    ),
    defect(
        "accepts-expired-server",
        "Does not check the dates of a server certificate",
        skips("dates", of="server"),
        sender="BDEW-2.3.7-a",
    ),
    defect(
        "accepts-expired-receipt-signer",
        "Does not check the dates of the certificate that signed a receipt",
        skips("dates", of=_RECEIPT),
        sender="BDEW-2.3.7-a RZU-7.4-a",
    ),
    defect(
        "accepts-revoked-receipt-signer",
        "Does not check whether the certificate that signed a receipt is revoked",
        skips("revocation", of=_RECEIPT),
        sender="BDEW-2.3.7-a RZU-7.4-a RZU-5.4-b",
    ),
    defect(
        "encrypts-to-expired-certificate",
        "Does not check the dates of the certificate that it encrypts to",
        skips("dates", of=_RECIPIENT),
        sender="RZU-9-a BDEW-2.3.7-a",
    ),
    defect(
        "encrypts-to-revoked-certificate",
        "Does not check whether the certificate that it encrypts to is revoked",
        skips("revocation", of=_RECIPIENT),
        sender="RZU-9-a BDEW-2.3.7-a RZU-5.4-b",
    ),
    defect(
        "encrypts-to-foreign-certificate",
        "Encrypts to a certificate of any CA",
        instead("path", path_if_any, of=_RECIPIENT),
        sender="RZU-9-a BDEW-2.3.4.4-c BDEW-2.3.7-a",
    ),
    defect(
        "encrypts-to-another-party",
        "Does not compare the certificate that it encrypts to with the addressee",
        skips("party", of=_RECIPIENT),
        sender="RZU-9-a BDEW-2.3.4.4-d",
    ),
    *(
        defect(
            f"ignores-key-usage-of-{whose.replace(' ', '-')}",
            f"Does not check the key usage in the certificate of a {whose}",
            skips("usage", of=use),
        ).breaking(**{role: "RZU-5.2-b"})
        for use, whose, role in (
            ("signer", "signer", "receiver"),
            ("client", "client", "receiver"),
            ("server", "server", "sender"),
            (_RECEIPT, "receipt signer", "sender"),
            (_RECIPIENT, "recipient", "sender"),
        )
    ),
]
