"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from typing import Any

from as4cert.ebms.packaging import Wire
from as4cert.reference.defect import Defect, defect
from as4cert.reference.markets.entsog.changes import issued, only_in
from as4cert.reference.markets.entsog.front import try_ssl3
from as4cert.reference.msh.changes import (
    adding,
    client_tls,
    server_tls,
    setting,
    trusts_blindly,
    without,
)
from as4cert.reference.msh.store import Entry
from as4cert.transport.registry import TLS12, TLS13

_OLD_SUITES = ("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA", "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA")


def _both(name: str, description: str, version: str | None, rules: str, **changes: Any) -> Defect:
    ends = (server_tls(version, **changes), client_tls(**changes))
    return defect(name, description, *ends, receiver=rules, sender=rules)


def _after_ssl3(entry: Entry) -> Wire:
    try_ssl3(entry.partner["url"])
    return entry.wire


_EITHER = [
    defect(
        "tls-1.3-only",
        "Lacks TLS 1.2",
        lambda policy: policy.server_tls.pop(TLS12),
        client_tls(versions=(TLS13,)),
        receiver="ENTSOG-2.2.6.1-a ENTSOG-2.3.4.2-a",
        sender="ENTSOG-2.2.6.1-a ENTSOG-2.3.4.2-a",
    ),
    defect(
        "allows-ssl-3",
        "Takes up SSL 3.0, and falls back to it after a failed call",
        setting(answers_ssl=True, resend=_after_ssl3),
        receiver="ENTSOG-2.2.6.1-b ENTSOG4-2.2.6.1.2-a ENTSOG-2.3.4.2-a",
        sender="ENTSOG-2.2.6.1-b ENTSOG4-2.2.6.1.2-a",
    ),
    defect(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with suites for them",
        server_tls(TLS12, versions=adding("TLS 1.0", "TLS 1.1"), suites=adding(*_OLD_SUITES)),
        client_tls(versions=adding("TLS 1.0", "TLS 1.1"), suites=adding(*_OLD_SUITES)),
        receiver="ENTSOG-2.2.6.1-c ENTSOG4-2.2.6.1.2-a",
        sender="ENTSOG-2.2.6.1-c ENTSOG4-2.2.6.1.2-a",
    ),
    defect(
        "trusts-every-server",
        "Accepts a server certificate of any CA",
        trusts_blindly("server", "path"),
        sender="ENTSOG-2.2.6.1-a",
    ),
    defect(
        "accepts-any-host-name",
        "Does not compare the server's certificate with the address",
        client_tls(check_name=False),
        sender="ENTSOG-2.2.6.1-a",
    ),
    defect(
        "demands-client-certificate",
        "Lets in no client without a TLS certificate",
        server_tls(client_auth="required"),
        receiver="ENTSOG-2.3.4.2-b",
    ),
]
_OLDER = [
    _both(
        "no-dhe",
        "Lacks the DHE suites",
        TLS12,
        "ENTSOG-2.2.6.1-d",
        suites=lambda suites: tuple(suite for suite in suites if "_DHE_" not in suite),
    ),
    _both(
        "allows-null-cipher",
        "Also has a suite without encryption",
        TLS12,
        "ENTSOG-2.2.6.1-d",
        suites=adding("TLS_ECDHE_RSA_WITH_NULL_SHA"),
    ),
]
_NEWER = [
    defect(
        "no-tls-1.3",
        "Speaks only TLS 1.2",
        lambda policy: policy.server_tls.pop(TLS13),
        client_tls(versions=(TLS12,)),
        receiver="ENTSOG4-2.2.6.1.2-b",
        sender="ENTSOG4-2.2.6.1.2-b",
    ),
    _both(
        "no-ccm",
        "Lacks the CCM suites",
        None,
        "ENTSOG4-2.2.6.1.3-a ENTSOG4-2.2.6.1.3-b",
        suites=without("CCM_SHA256", "CCM"),
    ),
    _both("no-x448", "Lacks X448", None, "ENTSOG4-2.2.6.1.4-a", groups=without("x448")),
    _both(
        "allows-ffdhe2048",
        "Also agrees keys in a field of 2048 bits",
        None,
        "ENTSOG4-2.2.6.1.4-b",
        groups=adding("ffdhe2048"),
    ),
    defect(
        "short-tls-key",
        "Has an RSA key of 2048 bits for TLS",
        lab=issued(tls='has the key "RSA-2048"'),
        receiver="ENTSOG4-2.2.6.1.5-a",
        sender="ENTSOG4-2.2.6.1.5-a",
    ),
]
DEFECTS = [*_EITHER, *only_in("3.6", *_OLDER), *only_in("4.0", *_NEWER)]
