"""Changes to one MIME header field or one HTTP field."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl, urlencode, urlsplit

from as4cert.ebms import mime
from as4cert.ebms.mime import ContentType, Part
from as4cert.ebms.packaging import Wire
from as4cert.profiles.draft import Draft
from as4cert.reference.policy import StartLine

Rewrite = Callable[[str], str | None]
"""From the value of a field to its new one. None removes the field."""

_STATUSES = (200, 202, 400, 500)
_OTHER_VALUES = {
    "content-type": "text/html",
    "content-id": "<other@example.com>",
    "content-transfer-encoding": "base64",
    "charset": "ISO-8859-1",
    "type": "text/html",
    "start": "<other@example.com>",
}


def header_changes(wire: Wire) -> Iterator[tuple[str, Callable[[Draft], None]]]:
    for verb, name, rewrite in _rewrites("Content-Type", wire.content_type):
        yield f"{verb}/http/{name}", _on_wire(partial(_in_http, rewrite))
    parts = _parts(wire)
    for word, number in {"root": 0, "attachment": -1}.items() if parts else ():
        for field, value in parts[number].headers if number == 0 or parts[1:] else ():
            for verb, name, rewrite in _rewrites(field, value):
                edit = partial(_in_part, number, field, rewrite)
                yield f"{verb}/mime/{word}/{name}", _on_wire(edit)


def start_line_changes(line: StartLine) -> dict[str, StartLine]:
    if line.status:
        others = (status for status in _STATUSES if status != line.status)
        return {f"replace/http/status/{other}": replace(line, status=other) for other in others}
    url = urlsplit(line.address)
    addresses = {"replace/http/path": url._replace(path="/other")}
    query = dict(parse_qsl(url.query))
    for key in query:
        rest = {name: value for name, value in query.items() if name != key}
        for verb, new in (("remove", rest), ("replace", query | {key: "other"})):
            addresses[f"{verb}/http/query/{key}"] = url._replace(query=urlencode(new))
    moved = {name: replace(line, address=url.geturl()) for name, url in addresses.items()}
    return {"replace/http/method": replace(line, method="PUT"), **moved}


def _rewrites(field: str, value: str) -> Iterator[tuple[str, str, Rewrite]]:
    yield "remove", field, lambda old: None
    yield "replace", field, partial(re.sub, r"^[^;]+", _OTHER_VALUES.get(field.lower(), "other"))
    for key in ContentType.parse(value).parameters:
        pattern = re.compile(rf';\s*{re.escape(key)}=(?:"[^"]*"|[^;]*)', re.IGNORECASE)
        other = f'; {key}="{_OTHER_VALUES.get(key, "other")}"'
        yield "remove", f"{field}/{key}", partial(pattern.sub, "")
        yield "replace", f"{field}/{key}", partial(pattern.sub, other)


def _on_wire(edit: Callable[[Wire], Wire]) -> Callable[[Draft], None]:
    return lambda draft: draft.wire_edits.append(edit)


def _in_http(rewrite: Rewrite, wire: Wire) -> Wire:
    return replace(wire, content_type=rewrite(wire.content_type) or "")


def _in_part(number: int, field: str, rewrite: Rewrite, wire: Wire) -> Wire:
    parts = _parts(wire)
    fields = ((n, rewrite(value) if n == field else value) for n, value in parts[number].headers)
    parts[number].headers = [(name, value) for name, value in fields if value is not None]
    return replace(wire, body=mime.join(parts, _boundary(wire)))


def _parts(wire: Wire) -> list[Part]:
    return mime.split(wire.body, _boundary(wire)) if _boundary(wire) else []


def _boundary(wire: Wire) -> str:
    return ContentType.parse(wire.content_type).parameters.get("boundary", "")
