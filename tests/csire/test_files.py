"""EIC codes, event logs, environments and the [csire] table."""

import base64
import json
from datetime import UTC, datetime, timedelta

import pytest
import trustme
from cryptography import x509

from as4cert.errors import UsageError
from as4cert.markets.csire.target.settings import EventLogSettings
from as4cert.markets.csire.tester import environments, event_log
from as4cert.markets.csire.tester.environments import Site
from as4cert.markets.csire.tester.hub_simulator import AnsweredCall
from as4cert.profiles.eic import eic_fault
from as4cert.reference.clock import Clock
from as4cert.reference.launch import launch
from as4cert.suite.job import target_job
from as4cert.target.loading import load_target
from as4cert.tester.outcomes import NotTested
from csire.hubs import lab
from labs import edit, set_driver, set_timeouts

NOW = datetime(2025, 7, 1, 10, 0, tzinfo=UTC)
SENT = [AnsweredCall(NOW, "SendMessage", "HTTP 202")]
FIELDS = ["producer", "date", "user", "timestamp", "source_ip", "target_ip", "operation", "status"]
EVENT = dict(
    zip(
        FIELDS,
        [
            "ERP",
            "2025-07-01",
            "as4",
            NOW.isoformat(),
            "192.0.2.1",
            "[::1]:443",
            "SendMessage",
            "202",
        ],
        strict=True,
    )
)


@pytest.mark.parametrize("code", ["19VPL-348177312M", "10XPL-TSO------P", "10YPL-AREA-----S"])
def test_published_eic_codes_and_their_misspellings(code):
    assert eic_fault(code) is None
    assert eic_fault(code[:-1] + "A")
    assert eic_fault(code[:4] + code[5] + code[4] + code[6:])
    assert eic_fault(code.lower())
    assert eic_fault(code[1:])


def events(path, kind, **more):
    settings = EventLogSettings(path=path, format=kind, **more)
    return event_log.events_of(event_log.read_log(settings), SENT, settings.time_format)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_csv_with_polish_headings_and_local_time(tmp_path, encoding):
    lines = [
        "Źródło;Data;Użytkownik;Czas;IP z;IP do;Operacja;Status",
        "ERP;01.07.2025;as4;12:00:30;192.0.2.1;192.0.2.2;SendMessage;HTTP 202",
        "ERP;01.06.2025;as4;12:00:30;192.0.2.1;192.0.2.2;SendMessage;HTTP 202",
    ]
    (tmp_path / "as4-1.csv").write_text("\r\n".join(lines), encoding)
    columns = dict(zip(FIELDS, lines[0].split(";"), strict=True))
    found = events(tmp_path / "as4-*.csv", "csv", columns=columns, time_format="%d.%m.%Y %H:%M:%S")
    assert [event_log.faults_of(event, FIELDS, SENT) for event in found] == [[]]


@pytest.mark.parametrize(
    ("encoding", "column", "words"),
    [("cp1250", "Użytkownik", "not Unicode text"), ("utf-8", "Uzytkownik", "mean użytkownik")],
)
def test_a_mapped_column_that_cannot_be_found_fails_no_rule(tmp_path, encoding, column, words):
    (tmp_path / "log.csv").write_text("Użytkownik;operation\nas4;SendMessage\n", encoding)
    with pytest.raises(NotTested) as raised:
        events(tmp_path / "log.csv", "csv", columns={"user": column})
    assert words in f"{raised.value.reason} {raised.value.remedy}"


def test_json_lines_with_nested_keys_unix_time_and_noise(tmp_path):
    line = EVENT | {"timestamp": int(NOW.timestamp() * 1000), "http": {"Status": 202}}
    old = line | {"timestamp": (NOW - timedelta(minutes=10)).isoformat()}
    text = "\n".join(["started", "[" * 100_000, json.dumps(old), json.dumps(line), "7"])
    (tmp_path / "log").write_text(text)
    found = events(tmp_path / "log", "jsonl", columns={"status": "http.status"})
    assert [event_log.faults_of(event, FIELDS, SENT) for event in found] == [[]]


@pytest.mark.parametrize(("kept", "place"), [(1 << 20, "line 4"), (600, "line 2 from the end")])
def test_a_broken_json_line_is_named(tmp_path, monkeypatch, kept, place):
    monkeypatch.setattr(event_log, "_TAIL", kept)
    line = json.dumps(EVENT)
    lines = [json.dumps({"filler": "x" * 600}), "", "started", line[:-9], line, ""]
    (path := tmp_path / "log").write_bytes("\r\n".join(lines).encode())
    log = event_log.read_log(EventLogSettings(path=path, format="jsonl"))
    assert log.remark.startswith(f"{path}, {place} is not JSON")
    assert (len(log.unread), log.damaged) == (2, [f"{path}, {place}"])
    assert len(event_log.events_of(log, SENT, None)) == 1


HEADING = "Producer;Date;User;Timestamp;Source IP;Target IP;Operation;Status"
ROW = "ERP;2025-07-01;as4;2025-07-01 10:00:00;192.0.2.1;192.0.2.2;SendMessage;202"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("csv", f"sep=;\nEvents of July\n\n{HEADING}\n{ROW}"),
        ("csv", f"{HEADING}\n{ROW.replace('2025-07-01', '01.07.2025')}"),
        ("csv", f"{HEADING}\r{ROW.replace('2025-07-01', '2025/07/01')}"),
        ("jsonl", f"{{}}\r{json.dumps(EVENT)}\r"),
        ("jsonl", json.dumps([EVENT], indent=2)),
    ],
)
def test_a_log_reads_the_same_however_it_was_exported(tmp_path, kind, text):
    (tmp_path / "log").write_bytes(text.encode())
    found = events(tmp_path / "log", kind)
    assert [event_log.faults_of(event, FIELDS, SENT) for event in found] == [[]]


@pytest.mark.parametrize(
    "change", [{"user": ""}, {"source_ip": "gateway"}, {"target_ip": ""}, {"status": "500"}]
)
def test_incomplete_event(change):
    assert len(event_log.faults_of(EVENT | change, FIELDS, SENT)) == 1


def test_missing_log_is_not_a_finding(tmp_path):
    with pytest.raises(NotTested, match="no file"):
        events(tmp_path / "none.csv", "csv")


@pytest.mark.parametrize("lead", ["", "a", "ab"])
def test_marker_is_found_in_base64(lead):
    text = base64.b64encode(f"{lead}<e>A4CABCDEFGHJKL</e>".encode()).decode()
    assert event_log.holds_marker(text, "A4CABCDEFGHJKL")
    assert not event_log.holds_marker(text, "A4CLKJHGFEDCBA")


def chain(*names):
    issued = trustme.CA().issue_cert(*names)
    return (x509.load_pem_x509_certificate(issued.cert_chain_pems[0].bytes()),)


@pytest.mark.parametrize(
    ("names", "as_server", "is_shared"),
    [
        (["*.example.com"], True, False),
        (["as4.example.com", "pilot.example.com"], True, False),
        (["as4.example.com", "192.0.2.1"], True, True),
        (["*.example.com"], False, True),
    ],
)
def test_exception_for_servers_of_many_names(names, as_server, is_shared):
    used = ((chain(*names),), ())[:: 1 if as_server else -1]
    sites = [Site(kind, (), *used, {}) for kind in ("production", "pilot")]
    for by_key in (False, True):
        assert any(environments.shared_certificates(*sites, by_key=by_key)) == is_shared


def test_endpoints_are_compared_by_host_and_port():
    live = Site("production", ("https://AS4.example.com/live",), (), (), {})
    urls = ("https://as4.example.com:443/pilot", "https://as4.example.com:8443/live")
    shared = list(environments.shared_endpoints(live, Site("pilot", urls, (), (), {})))
    assert shared == [f"pilot also uses {urls[0]}"]
    with pytest.raises(NotTested, match="pilot environment lists no endpoints"):
        environments.pairs([live, Site("pilot", (), (), (), {})], "endpoints")


@pytest.fixture(scope="module")
def target_text(tmp_path_factory):
    return lab(tmp_path_factory.mktemp("lab")).path.read_text()


@pytest.mark.parametrize(
    ("pattern", "replacement", "words"),
    [
        ("hub_role =", "hub_rol =", "Did you mean hub_role"),
        ('"READER"', '"AS4USER"', "a name of its own"),
        ("PeekMessage:SecuredBody", "PeekMessage", "each of its agreements once"),
        ("# empty_queue_status = 200", "empty_queue_status = 204", "has a body"),
        ('# channel = "internet"', 'channel = "vpn"', "not allowed"),
        ('operation = "SendMessage"', 'operation = "Send"', "not allowed"),
        ("sign = true", "sing = true", "Did you mean sign"),
    ],
)
def test_bad_settings_are_explained(tmp_path, target_text, pattern, replacement, words):
    (path := tmp_path / "target.toml").write_text(target_text)
    edit(path, pattern, replacement)
    with pytest.raises(UsageError, match=words):
        load_target(path)


@pytest.mark.parametrize(("line", "verdict"), [('{"operation": "Se', "not-tested"), ("up", "fail")])
def test_an_event_is_not_missed_where_a_broken_line_may_hold_it(tmp_path, line, verdict):
    path = lab(tmp_path, "participant").path
    (tmp_path / "own.log").write_text(f"{json.dumps(EVENT)}\n{line}\n")
    edit(path, "# event_log = .*", 'event_log = { path = "own.log", format = "jsonl" }')
    set_timeouts(path, delivery=0.1)
    with launch(load_target(path), [], Clock(speed=50)) as driver:
        set_driver(path, f'kind = "http"\nurl = "{driver}"')
        (found,) = target_job(load_target(path), None, ("IRIESP-6.3-a",)).run().judgements
    assert found.verdict == verdict
    assert "own.log, line 2 is not JSON" in found.reason
