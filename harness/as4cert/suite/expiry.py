"""Warning of certificates that are about to end, while there is time to replace them."""

from collections.abc import Iterable
from datetime import UTC, datetime

from cryptography import x509

from as4cert.pki.validation import describe
from as4cert.target.keys import Keys

_DAYS = 30


def expiry_warnings(keys: Keys, seen: Iterable[tuple[str, x509.Certificate]]) -> list[str]:
    """`seen` are the product's certificates that the run met, by their use."""
    watched = {
        **dict.fromkeys(keys.anchors, "A trusted CA's certificate"),
        **{c.certificate: f"The tester's {use} certificate" for use, c in keys.tester.items()},
        **dict.fromkeys(keys.product_encryption[:1], "The product's encryption certificate"),
        **{leaf: f"The product's {use} certificate" for use, leaf in seen},
    }
    warnings = []
    for certificate, whose in watched.items():
        end = certificate.not_valid_after_utc
        if (days := (end - datetime.now(UTC)).days) < _DAYS:
            when = f"ends in {days} days, on" if days >= 0 else "ended on"
            warnings.append(f"{whose} {when} {end:%Y-%m-%d}: {describe(certificate)}")
    return warnings
