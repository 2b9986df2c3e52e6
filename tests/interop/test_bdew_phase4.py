"""The whole BDEW suite against phase4, in both roles. docs/phase4.md explains what is pinned."""

from interop.pinned import assert_pinned, certify, explained, untested

OTHER_KINDS = ["test message", "path switch request", "path switch confirmation"]
EVERY_KIND = ["A message", *OTHER_KINDS]
DEVIATIONS = {
    ("RZU-9-c", "receiver"): ("fail", EVERY_KIND),
    ("RZU-9-g", "receiver"): ("fail", EVERY_KIND),
    ("BDEW-2.2.6.2-a", "receiver"): ("fail", ["not signed", "not encrypted", *OTHER_KINDS * 2]),
    ("EBMS-6.7.2-a", "receiver"): (
        "fail",
        ["not signed is refused", "gets EBMS:0101", "about a damaged signature"],
    ),
    ("AS4-5.1.6-a", "receiver"): ("fail", ["one payload in the clear"]),
    ("BDEW-2.2.6.2.1-c", "receiver"): (
        "fail",
        ["unsigned attachment", "unsigned header", *OTHER_KINDS[:2], *OTHER_KINDS],
    ),
    ("RZU-9-e", "receiver"): ("fail", ["moved aside"]),
    ("BDEW-2.3.4.4-d", "receiver"): ("fail", ["is signed with"] * 4 + ["TLS certificate"] * 4),
    ("BDEW-2.3.1.2.3-a", "receiver"): ("fail", ["From role", "To role"] * 4),
    ("BDEW-2.2.4-c", "receiver"): ("warn", ["PartyId without a type"] * 4),
    ("BDEW-2.2.6.2.2-f", "receiver"): ("warn", ["HKDF"] * 2),
    ("RZU-5.2-b", "receiver"): ("warn", ["is signed with", "TLS certificate"]),
    ("EBMS-5.2.2.4-a", "receiver"): ("warn", ["PartyId"]),
    ("EBMS-5.2.2.13-a", "receiver"): ("fail", ["escaped cid"]),
    ("EBMS-5.2.3.3-b", "receiver"): ("warn", ["no further element"]),
    ("BSI-4.1-c", "receiver"): ("warn", ["TLS 1.3"]),
    ("BDEW-2.2.6.2.2-h", "sender"): ("fail", ["parameters are empty"]),
    ("BDEW-2.2.5-c", "sender"): ("fail", ["HTTP 200"] * 3),
    ("BDEW-2.2.6.1-e", "sender"): ("warn", ["names the party"]),
    ("RZU-7.4-a", "sender"): (
        "fail",
        ["another MessageId", "not signed", "leaves out", "names the party"]
        + ["another MessageId", "not signed"] * 2,
    ),
    ("RZU-9-a", "sender"): (
        "fail",
        ["expired", "not yet valid", "revoked", "foreign CA", "names the party", "test message"],
    ),
    ("BDEW-2.3.4.4-c", "sender"): ("fail", ["Nothing is encrypted"]),
    ("BDEW-2.3.4.4-d", "sender"): ("fail", ["another party signed", "Nothing is encrypted"]),
    ("BDEW-2.3.7-a", "sender"): ("fail", ["Nothing is encrypted"] * 4),
    ("RZU-5.4-b", "sender"): ("fail", ["recipient's CA"]),
    ("RZU-5.2-b", "sender"): ("warn", ["A receipt", "Nothing is encrypted"]),
    ("AS4-3.2-b", "sender"): ("warn", ["No receipt", "wrong digest"]),
    ("BSI-4.3-e", "sender"): ("warn", ["announces table 16", "NIST curve"]),
}
WITHOUT_PULL = {
    ("BDEW-2.2.2-a", "receiver"),
    ("BDEW-2.2.2-a", "sender"),
    ("BDEW-2.3.3-a", "sender"),
}
# Testable only where Java finds an IPv6 address for localhost.
HAPPY_EYEBALLS = ("BDEW-2.2.7-c", "sender")


def test_every_deviation_is_explained():
    pinned = (*DEVIATIONS, *WITHOUT_PULL, HAPPY_EYEBALLS)
    assert {rule_id for rule_id, _ in pinned} <= explained("BDEW")


def test_phase4_passes_all_but_its_known_deviations(tmp_path):
    ran = certify(tmp_path, "bdew", "1.1")
    assert_pinned(ran, DEVIATIONS)
    assert untested(ran) - {HAPPY_EYEBALLS} == WITHOUT_PULL, ran
    assert '"0000"' in ran.rules["BDEW-2.2.6.2.2-h", "sender"]["reason"]
    # Each decrypts and verifies what the other made on brainpool.
    crypto = {("AS4-3.1-c", "receiver"), ("AS4-5.1.8-a", "receiver"), ("BDEW-2.2.6.2-a", "sender")}
    assert crypto <= ran.having("pass")
