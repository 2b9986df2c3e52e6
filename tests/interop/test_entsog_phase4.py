"""The ENTSOG suite against phase4, in both roles. docs/phase4.md explains what is pinned."""

from interop.pinned import assert_pinned, certify, explained, untested

UNPROTECTED = ["not signed", "not encrypted", "eb:Messaging", "the attachments"]
# A test message, and the three messages of a certificate update.
OTHER_KINDS = 4
DEVIATIONS = {
    ("ENTSOG-2.2.6.2-a", "receiver"): (
        "fail",
        [*UNPROTECTED, "moved aside", *UNPROTECTED * OTHER_KINDS],
    ),
    ("EBMS-6.7.2-a", "receiver"): (
        "fail",
        ["not signed is refused", "gets EBMS:0101", "about a damaged signature"],
    ),
    ("AS4-5.1.6-a", "receiver"): ("fail", ["one payload in the clear"]),
    ("ENTSOG-2.3.2-d", "receiver"): ("fail", ["From role", "To role"] * (1 + OTHER_KINDS)),
    ("ENTSOG-2.3.1.1-b", "receiver"): (
        "warn",
        ["To party type", "From party type", *["From party type", "without a type"] * OTHER_KINDS],
    ),
    ("EBMS-5.2.2.4-a", "receiver"): ("warn", ["PartyId"]),
    ("EBMS-5.2.2.13-a", "receiver"): ("fail", ["escaped cid"]),
    ("EBMS-5.2.3.3-b", "receiver"): ("warn", ["no further element"]),
    ("ENTSOG-2.2.1-b", "receiver"): ("warn", ["a message that refers to it"]),
    ("ENTSOG-2.2.5-b", "sender"): ("fail", ["after HTTP 200"] * 3),
    ("ENTSOG-2.2.5-f", "sender"): (
        "warn",
        [
            *("not signed", "another MessageId", "eb:Messaging"),
            *("not signed", "not signed", "another MessageId", "another MessageId"),
        ],
    ),
    ("AS4-3.2-b", "sender"): ("warn", ["No receipt", "wrong digest"]),
}
ONE_ENVIRONMENT = ("ENTSOG-2.3.8-a", "receiver")
WITHOUT_PULL = {("ENTSOG-2.2.2-a", "receiver"), ("ENTSOG-2.2.2-a", "sender")}
# Some systems take DHE out of OpenSSL and Java.
WITHOUT_DHE = {("ENTSOG-2.2.6.1-d", "receiver"), ("ENTSOG-2.2.6.1-d", "sender")}
# Testable only where Java finds an IPv6 address for localhost.
HAPPY_EYEBALLS = ("ENTSOG-2.2.7-b", "sender")

RULES_OF_4 = ("ENTSOG4-2.2.6.2*", "AS4-3.1-*", "AS4-5.1.8-*")
DEVIATIONS_OF_4 = {
    ("ENTSOG4-2.2.6.2.5-b", "receiver"): ("fail", ["secp521r1"]),
    ("ENTSOG4-2.2.6.2.3-f", "receiver"): ("warn", ["path is understood"]),
}
NO_RECEIPT_ON_SECP521R1 = ("ENTSOG4-2.2.6.2.5-c", "receiver")


def test_every_deviation_is_explained():
    pinned = (
        *DEVIATIONS,
        *DEVIATIONS_OF_4,
        *WITHOUT_PULL,
        *WITHOUT_DHE,
        HAPPY_EYEBALLS,
        ONE_ENVIRONMENT,
    )
    assert {rule_id for rule_id, _ in pinned} <= explained("ENTSOG")


def test_phase4_passes_3_6_but_for_its_known_deviations(tmp_path):
    ran = certify(tmp_path, "entsog", "3.6")
    assert_pinned(ran, DEVIATIONS, excused=WITHOUT_DHE)
    # The host is given none of the documents that init wrote.
    of_files = {key for key in untested(ran) if key[0].startswith("ECM-")}
    assert all("`as4cert init` wrote" in ran.rules[key]["reason"] for key in of_files)
    passed = {rule for rule, _ in ran.having("pass") if rule.startswith("ECM-")}
    assert passed == {"ECM-3.6-a", "ECM-4.3-a", "ECM-4.4-a"}
    assert untested(ran) - of_files - {HAPPY_EYEBALLS} == {*WITHOUT_PULL, ONE_ENVIRONMENT}, ran
    for key in ran.having("fail", "warn") & WITHOUT_DHE:
        assert "begins with TLS_DHE_" in ran.rules[key]["reason"]
    # Each decrypts and verifies what the other made.
    crypto = {
        ("AS4-3.1-c", "receiver"),
        ("AS4-5.1.8-a", "receiver"),
        ("ENTSOG-2.2.6.2-a", "sender"),
    }
    assert crypto <= ran.having("pass")


def test_phase4_exchanges_4_0_messages_both_ways(tmp_path):
    ran = certify(tmp_path, "entsog", "4.0", *RULES_OF_4)
    assert_pinned(ran, DEVIATIONS_OF_4)
    assert untested(ran) == {NO_RECEIPT_ON_SECP521R1}, ran
    # Ed25519, X25519 and the alternative on elliptic curves.
    exchanged = ("ENTSOG4-2.2.6.2.2-a", "ENTSOG4-2.2.6.2.3-a", "ENTSOG4-2.2.6.2.5-a")
    assert {(rule, role) for rule in exchanged for role in ("receiver", "sender")} <= ran.having(
        "pass"
    )
