import codecs
from pathlib import Path

import pytest

from as4cert.errors import UsageError
from as4cert.suite.selection import check_declarations
from as4cert.target.keys import Keys
from as4cert.target.loading import load_target
from labs import make_lab


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("lab"))


def changed(lab, old, new):
    text, path = lab.read_text(), lab.with_name("changed.toml")
    assert old in text
    path.write_text(text.replace(old, new, 1))
    return path, text[: text.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("[product", "[Product").replace('"bdew"', '"BDEW"').encode(),
        lambda text: text.replace("certs/tester/", "certs\\\\tester\\\\").encode(),
        lambda text: text.replace('"9900000000011"', "9900000000011").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(lab, save):
    lab.with_name("saved.toml").write_bytes(save(lab.read_text()))
    assert load_target(lab.with_name("saved.toml")).model_dump() == load_target(lab).model_dump()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("party_id", "partyid", "product.partyid: unknown key. Did you mean party_id?"),
        ("[trust]", "[trusts]", "Did you mean trust?"),
        ('environment = "lab"', 'environment = "pilott"', "Did you mean pilot?"),
        ('profile = "bdew"', 'profile = "bdev"', "Did you mean bdew?"),
        ('["receiver",', '["reciever",', "Did you mean receiver?"),
        ('edition = "1.1"', 'edition = "1.2"', "has the editions 1.1, 1.0"),
        ('url = "https', 'url = "ftp', "product.url: must be an address"),
        ("https://localhost", "https://me:secret@localhost", "must not hold a password"),
        ("https://localhost:", "https://localhost:x", "needs a port from 1 to 65535"),
        ("https://localhost:", "https://a..b:", "between the dots of its host name"),
        ("https://localhost:", "https://[a:", "product.url: must be an address"),
        ('# bind = ["0.0.0.0"', 'bind = ["localhost"', "is no IP address, such as"),
        ("certs/tester/tls.pem", r"certs\tester\tls.pem", "or in 'single quotes'"),
        ("certs/tester/tls.pem", r"a\u0000b", "holds a control character"),
        ("# send = 20", "send = 0", "must be greater than 0"),
        ('["receiver", "sender"]', "[]", "roles: must not be empty"),
        ('kind = "command"', 'kind = "comand"', "Did you mean command?"),
        ("format = 1", 'format = "1"', "must be the number 1, without quotes"),
        ("# whitelist = true", "whitelist = True", "Write true or false"),
        ("# whitelist = true", 'whitelist = "maybe"', "must be true or false"),
        ("# whitelist = true", "fetch_revocation = true", "It belongs under [trust]"),
        ("# whitelist = true", 'edition = "1.0"', "It belongs further up"),
        ("# whitelist = true", 'services = ["fp", "MPP"]', "Did you mean MP?"),
        ("# send = 20", "send = 2,5", "with a decimal point"),
        ("# send = 20", 'send = "20 s"', "without a unit"),
        ('"Unnamed product"', "Mine", "Put text in quotes"),
        ('"Unnamed product"', "\u201cMine\u201d", "Use straight quotes"),
        ('"certs/ca.pem"', '"certs\\ca.pem"', "Write paths with /"),
        ("# [[declarations]]", "[declarations]", "in [[double brackets]]"),
        ("# [consent]", "[csire]", "is for the profile csire"),
        ("tester/tls.key", "tester/sign.key", "does not match the certificate"),
        ("certs/tester/tls.pem", "certs/testr/tls.pem", f"{Path('certs/tester/tls.pem')}?"),
        ('["certs/ca.pem"]', '["certs/ca.pm"]', "ca.pem?"),
        ("product/encrypt.pem", "product/encrypt.key", "holds no certificate"),
        ('tls.key" }', 'tls.key", password_env = "AS4CERT_UNSET" }', "AS4CERT_UNSET is not set"),
    ],
)
def test_a_mistake_gets_its_line_and_a_hint(lab, old, new, message):
    path, line = changed(lab, old, new)
    with pytest.raises(UsageError) as raised:
        Keys.load(load_target(path))
    assert f"changed.toml, line {line}: " in str(raised.value)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "needs a newer as4cert"),
        ('environment = "lab"', 'environment = "pilot"', "must not trust a test CA"),
        ('profile = "bdew"', "", "profile: this key is required"),
    ],
)
def test_an_unusable_target_names_the_cause(lab, old, new, message):
    with pytest.raises(UsageError, match=message):
        Keys.load(load_target(changed(lab, old, new)[0]))


def test_a_version_without_quotes_keeps_its_digits(lab):
    assert load_target(changed(lab, '"unknown"', "4.10")[0]).product.version == "4.10"


WAIVER = '[[waivers]]\nrule = "RZU-9-c"\nreason = "Due"\nowner = "Ann"\nexpires = 2099-01-31\n'
DECLARATION = (
    '[[declarations]]\nrule = "BDEW-2.2.5-e"\nanswer = "holds"\nby = "Ann"\nreason = "Seen"\n'
    "date = 2026-01-31\n"
)


@pytest.mark.parametrize(
    ("entry", "old", "new", "message"),
    [
        (WAIVER, "RZU-9-c", "RZU9-c", "Did you mean RZU-9-c?"),
        (WAIVER, 'owner = "Ann"', 'role = "sendr"\nowner = "Ann"', "Did you mean sender?"),
        (WAIVER, "2099-01-31", '"31.01.2099"', "must be a date such as"),
        (WAIVER, "2099-01-31", "31.01.2099", "Write a date as"),
        (DECLARATION, "BDEW-2.2.5-e", "BDWE-2.2.5-e", "Did you mean BDEW-2.2.5-e?"),
        (DECLARATION, '"holds"', '"hold"', "Did you mean holds?"),
    ],
)
def test_a_mistake_in_a_second_entry_gets_that_line(lab, entry, old, new, message):
    before, path = lab.read_text() + entry, lab.with_name("changed.toml")
    path.write_text(before + entry.replace(old, new))
    line = (before + entry[: entry.index(old)]).count("\n") + 1
    with pytest.raises(UsageError) as raised:
        check_declarations(load_target(path))
    assert f"changed.toml, line {line}: " in str(raised.value)
    assert message in str(raised.value)
