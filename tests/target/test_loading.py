import codecs

import pytest

from as4cert.errors import UsageError
from as4cert.files import read_table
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
        ('kind = "command"', 'kind = "comand"', "Did you mean command?"),
    ],
)
def test_a_mistake_gets_its_line_and_a_hint(lab, old, new, message):
    path, line = changed(lab, old, new)
    with pytest.raises(UsageError) as raised:
        load_target(path)
    assert f"changed.toml, line {line}: " in str(raised.value)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "needs a newer as4cert"),
        ('"Unnamed product"', "\u201cMine\u201d", "straight quotes"),
        ('environment = "lab"', 'environment = "pilot"', "must not trust a test CA"),
        ("tester/tls.key", "tester/sign.key", "does not match the certificate"),
        ("tester/tls.pem", "tester/absent.pem", "cannot read"),
        ('tls.key" }', 'tls.key", password_env = "AS4CERT_UNSET" }', "AS4CERT_UNSET, which is not"),
    ],
)
def test_an_unusable_target_names_the_cause(lab, old, new, message):
    with pytest.raises(UsageError, match=message):
        Keys.load(load_target(changed(lab, old, new)[0]))


@pytest.mark.parametrize(
    "content",
    [
        b"partner_id,address\n99,https://example.com\n",
        "Routes\r\n\r\nAddress;Note;Partner ID\r\n https://example.com ;x;99\r\n;;\r\n".encode(
            "utf-16"
        ),
        b'\xef\xbb\xbf"partner-id"\t"ADDRESS"\n"99"\t"https://example.com"',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "routes.csv").write_bytes(content)
    rows = read_table(tmp_path / "routes.csv", ("partner_id", "address"))
    assert rows == [{"partner_id": "99", "address": "https://example.com"}]
