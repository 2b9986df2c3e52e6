import pytest

from as4cert.errors import UsageError
from as4cert.files import read_table
from as4cert.markets.entsog.profile.cppa.tables import kind_of_table


@pytest.mark.parametrize(
    "content",
    [
        b"partner_id,address\n99,https://example.com\n",
        "Routes\r\n\r\nAddress;Note;Partner ID\r\n https://example.com ;x;99\r\n;;\r\n".encode(
            "utf-16"
        ),
        "sep=;\npartner_id;name;address\n99;K\u00f6ln;https://example.com".encode("cp1252"),
        b'\xef\xbb\xbf"partner-id"\t"ADDRESS"\n"99"\t"https://example.com"',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "routes.csv").write_bytes(content)
    rows = read_table(tmp_path / "routes.csv", ("partner_id", "address"))
    assert rows == [{"partner_id": "99", "address": "https://example.com"}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Routes\npartner_id;adress\n99;x", "line 2: .* Is adress meant to be address"),
        (b"partner_id;address\n99;x\n9,9E+12;y", "line 3: partner_id: a spreadsheet has rounded"),
        (b"partner_id;address\n99;x\nTotal: 1", "line 3: address: this cell is empty"),
        (b"partner_id;address\n99;https://k\xf6ln.example.com", "line 2: address: not Unicode"),
        (b"", "needs a heading row with the columns partner_id, address"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(tmp_path, content, message):
    (tmp_path / "routes.csv").write_bytes(content)
    with pytest.raises(UsageError, match=message):
        read_table(tmp_path / "routes.csv", ("partner_id", "address"))


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("delegating_party;delegated_party;Expiraton date", "expiration_date"),
        ("service;action;from_role;to_role;documnt_type", "document_type"),
    ],
)
def test_a_misspelt_column_of_an_entsog_table_is_named(tmp_path, heading, meant):
    (tmp_path / "table.csv").write_text(f"Title\n{heading}\n")
    with pytest.raises(UsageError, match=rf"table.csv:2: unknown column .* Did you mean {meant}"):
        kind_of_table(tmp_path / "table.csv")
