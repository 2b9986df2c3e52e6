from datetime import UTC, datetime

import pytest

from as4cert.markets.bdew.profile.calendar import working_days_between
from as4cert.markets.bdew.profile.edifact import Envelope, interchange, read_envelope


@pytest.mark.parametrize(("kind", "application"), [("MSCONS", "TL"), ("UTILMD", "")])
def test_an_interchange_has_a_true_envelope(kind, application):
    content = interchange(kind, "9900000000011", "9800000000014", "REF1")
    assert read_envelope(content) == Envelope(kind, "REF1", application)
    text = "".join(content.decode("latin-1").splitlines())
    assert "Jörg Müßig" in text
    segments = text.removeprefix("UNA:+.? '").rstrip("'").split("'")
    assert segments[-2:] == [f"UNT+{len(segments) - 2}+1", "UNZ+1+REF1"]
    assert segments[0].startswith("UNB+UNOC:3+9900000000011:500+9800000000014:502+")


def test_other_separators_and_escapes_are_read():
    content = b"UNA|*.# ~\r\nUNB*UNOC|3*1|14*2|14*260101|1200*A#*B~\r\nUNH*1*CONTRL|D|3|UN~"
    assert read_envelope(content) == Envelope("CONTRL", "A*B", "")


@pytest.mark.parametrize("content", [b"", b"<xml/>", b"UNH+1+MSCONS:D'", b"UNB+'UNH'", b"UNA:+"])
def test_anything_else_is_no_interchange(content):
    assert read_envelope(content) is None


def test_the_days_around_christmas_are_no_working_days():
    """24 and 31 December and 6 January are off, like the holidays and the weekends."""
    start, end = datetime(2026, 12, 22, 12, tzinfo=UTC), datetime(2027, 1, 7, 12, tzinfo=UTC)
    assert working_days_between(start, end, 99) == 7
    assert working_days_between(start, end, 3) == 3
