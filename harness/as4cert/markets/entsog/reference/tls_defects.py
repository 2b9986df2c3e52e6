"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from as4cert.ebms.packaging import Wire
from as4cert.markets.entsog.reference.changes import only_in
from as4cert.markets.entsog.reference.front import try_ssl3
from as4cert.reference import changes
from as4cert.reference.changes import client_tls, server_tls, setting
from as4cert.reference.defect import defect, issued
from as4cert.reference.msh.defects import adopt, in_both_roles, wrong_tls
from as4cert.reference.msh.store import OutboxEntry
from as4cert.transport.registry import TLS12, TLS13

_EARLY = "ENTSOG-2.2.6.1-c ENTSOG4-2.2.6.1.2-a"


def _after_ssl3(entry: OutboxEntry) -> Wire:
    try_ssl3(entry.partner["url"])
    return entry.wire


_EITHER = [
    in_both_roles(
        "tls-1.3-only",
        "Lacks TLS 1.2",
        "ENTSOG-2.2.6.1-a ENTSOG-2.3.4.2-a",
        changes.speaks_only(TLS13),
    ),
    defect(
        "allows-ssl-3",
        "Takes up SSL 3.0, and falls back to it after a failed call",
        setting(answers_ssl=True, resend=_after_ssl3),
        receiver="ENTSOG-2.2.6.1-b ENTSOG4-2.2.6.1.2-a ENTSOG-2.3.4.2-a",
        sender="ENTSOG-2.2.6.1-b ENTSOG4-2.2.6.1.2-a",
    ),
    adopt("allows-tls-1.0", receiver=_EARLY, sender=_EARLY).breaking(
        "4.0", receiver="ENTSOG-2.3.4.2-a"
    ),
    defect(
        "trusts-every-server",
        "Accepts a server certificate of any CA",
        changes.skips("path", of="server"),
        sender="ENTSOG-2.2.6.1-a",
    ),
    defect(
        "accepts-expired-server",
        "Does not look at the dates of a server's certificate",
        changes.skips("dates", of="server"),
        sender="ENTSOG-2.2.6.1-a",
    ),
    defect(
        "accepts-any-server-key-usage",
        "Does not look at the key usage of a server's certificate",
        changes.skips("key usage", of="server"),
        sender="ENTSOG-2.2.6.1-a",
    ),
    defect(
        "revoked-tls-certificate",
        "Has a TLS certificate that is revoked",
        changes.certificate("tls", "is revoked, by OCSP only"),
        receiver="ENTSOG-2.3.4.4-h",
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
    wrong_tls(
        "no-dhe",
        "Lacks the DHE suites",
        TLS12,
        "ENTSOG-2.2.6.1-d",
        suites=lambda suites: tuple(suite for suite in suites if "_DHE_" not in suite),
    ),
    wrong_tls(
        "allows-null-cipher",
        "Also has a suite without encryption",
        TLS12,
        "ENTSOG-2.2.6.1-d",
        suites=changes.adding("TLS_ECDHE_RSA_WITH_NULL_SHA"),
    ),
]
_NEWER = [
    adopt("no-tls-1.3", receiver="ENTSOG4-2.2.6.1.2-b", sender="ENTSOG4-2.2.6.1.2-b"),
    wrong_tls(
        "no-ccm",
        "Lacks the CCM suites",
        None,
        "ENTSOG4-2.2.6.1.3-a ENTSOG4-2.2.6.1.3-b",
        suites=changes.without("CCM_SHA256", "CCM"),
    ),
    wrong_tls("no-x448", "Lacks X448", None, "ENTSOG4-2.2.6.1.4-a", groups=changes.without("x448")),
    wrong_tls(
        "allows-ffdhe2048",
        "Also agrees keys in a field of 2048 bits",
        None,
        "ENTSOG4-2.2.6.1.4-b",
        groups=changes.adding("ffdhe2048"),
    ),
    in_both_roles(
        "short-tls-key",
        "Has an RSA key of 2048 bits for TLS",
        "ENTSOG4-2.2.6.1.5-a",
        lab=issued(tls='has the key "RSA-2048"'),
    ),
]
DEFECTS = [*_EITHER, *only_in("3.6", *_OLDER), *only_in("4.0", *_NEWER)]
