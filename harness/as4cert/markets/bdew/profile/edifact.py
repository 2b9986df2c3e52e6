"""EDIFACT interchanges as the German market exchanges them."""

import warnings
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from pydifact.control.characters import Characters
from pydifact.parser import Parser
from pydifact.segments import Segment
from pydifact.serializer import Serializer

_Row = tuple[str | list[str], ...]
_SLOTS = 24
_METERING_POINT = "DE0000000000000000000000000000001"


@dataclass(frozen=True)
class Envelope:
    """What UNB and UNH say of an interchange."""

    message_type: str
    """UNH 0065"""
    reference: str
    """UNB 0020"""
    application_reference: str
    """UNB 0026"""


def interchange(message_type: str, sender: str, receiver: str, reference: str) -> bytes:
    """A load profile (MSCONS) or a registration (UTILMD), flagged as a test in UNB 0035."""
    now = datetime.now(UTC)
    identifier, application, body = {
        "MSCONS": (["MSCONS", "D", "04B", "UN", "2.4c"], "TL", _load_profile),
        "UTILMD": (["UTILMD", "D", "11A", "UN", "S2.1"], "", _registration),
    }[message_type]
    parties: list[_Row] = [
        ("NAD", role, [party, "", _agency(party)[1]])
        for role, party in (("MS", sender), ("MR", receiver))
    ]
    parties[1:1] = [("CTA", "IC", ["", "Jörg Müßig"]), ("COM", ["edi@example.com", "EM"])]
    message: list[_Row] = [("UNH", "1", identifier), *body(reference, now, parties)]
    rows: list[_Row] = [
        (
            *("UNB", ["UNOC", "3"], [sender, _agency(sender)[0]], [receiver, _agency(receiver)[0]]),
            *([f"{now:%y%m%d}", f"{now:%H%M}"], reference, "", application, "", "", "", "1"),
        ),
        *message,
        ("UNT", str(len(message) + 1), "1"),
        ("UNZ", "1", reference),
    ]
    segments = [Segment(str(tag), *elements) for tag, *elements in rows]
    serializer = Serializer(Characters.from_str("UNA:+.? '"))
    text: str = serializer.serialize(segments, with_una_header=True)
    return _in_lines(text).encode("latin-1")


def _in_lines(text: str) -> str:
    """Line ends of both kinds between segments, so that a product that converts them is seen.

    The first stands after UNH, since a product may read that far for the part properties.
    """
    return text.replace("'BGM+", "'\r\nBGM+").replace("'UNT+", "'\nUNT+") + "\r\n"


def read_envelope(content: bytes) -> Envelope | None:
    """None when the content is no interchange. Only its opening is read."""
    found: dict[str, Segment] = {}
    with warnings.catch_warnings(action="ignore"):
        try:
            for segment in Parser().parse(content[:4096].decode("latin-1").lstrip("\xef\xbb\xbf")):
                found.setdefault(segment.tag, segment)
                if segment.tag == "UNH":
                    unb = [*found["UNB"].elements, "", ""]
                    return Envelope(segment.elements[1][0], str(unb[4]), str(unb[6] or ""))
        except Exception:  # pydifact has no common base for what it raises on broken input
            return None
    return None


def _agency(party: str) -> tuple[str, str]:
    """The qualifiers of the id's issuer, in UNB 0007 and NAD 3055."""
    return {"99": ("500", "293"), "98": ("502", "332")}.get(party[:2], ("14", "9"))


def _moment(qualifier: str, moment: datetime) -> _Row:
    return "DTM", [qualifier, f"{moment:%Y%m%d%H%M}+00", "303"]


def _load_profile(reference: str, now: datetime, parties: list[_Row]) -> list[_Row]:
    start, quarter = now.replace(hour=0, minute=0) - timedelta(days=1), timedelta(minutes=15)
    rows: list[_Row] = [
        *(("BGM", "7", reference, "9"), _moment("137", now), ("RFF", ["Z13", "13018"]), *parties),
        *(("UNS", "D"), ("NAD", "DP"), ("LOC", "172", _METERING_POINT)),
        *(_moment("163", start), _moment("164", start + _SLOTS * quarter)),
        *(("LIN", "1"), ("PIA", "5", ["1-1:1.29.0", "SRW"])),
    ]
    for slot in range(_SLOTS):
        energy = 2 + (slot * 37 % 96) / 16
        begin = start + slot * quarter
        rows += [("QTY", ["220", f"{energy:.3f}"]), _moment("163", begin)]
        rows.append(_moment("164", begin + quarter))
    return rows


def _registration(reference: str, now: datetime, parties: list[_Row]) -> list[_Row]:
    return [
        *(("BGM", "E01", reference), _moment("137", now), *parties, ("IDE", "24", reference)),
        *(_moment("92", now + timedelta(days=30)), ("STS", "7", "", "E03")),
        *(("LOC", "Z17", _METERING_POINT), ("RFF", ["Z13", "55001"])),
        ("NAD", "DP", "", "", "", ["Beispielstraße", "", "1"], "Müllheim", "", "79379", "DE"),
    ]
