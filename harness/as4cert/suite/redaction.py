"""Keeping secrets, and on request business payloads, out of reports."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import MessageError
from as4cert.target.keys import secrets_read
from as4cert.tester.evidence import Evidence

_PRIVATE_KEY = r"-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(?:-----END [A-Z ]*PRIVATE KEY-----|\Z)"
_WITHHELD = "(withheld)"
_SHORTEST_SECRET = 4


def _secrets() -> str:
    known = (re.escape(secret) for secret in secrets_read() if len(secret) >= _SHORTEST_SECRET)
    return "|".join([_PRIVATE_KEY, *known])


def without_secrets(text: str) -> str:
    """A driver's output may well repeat a password or a key."""
    return re.sub(_secrets(), _WITHHELD, text, flags=re.DOTALL)


def fit_to_keep(evidence: Evidence, *, payloads: bool) -> Evidence:
    content = evidence.content
    if not payloads and evidence.suffix == "http":
        content = _envelope_only(content)
    elif not payloads and evidence.suffix == "json":
        try:
            content = json.dumps(_without_content(json.loads(content)), indent=1).encode()
        except (ValueError, RecursionError):
            content = json.dumps(_WITHHELD).encode()
    content = re.sub(_secrets().encode(), _WITHHELD.encode(), content, flags=re.DOTALL)
    return evidence if content == evidence.content else replace(evidence, content=content)


def _envelope_only(content: bytes) -> bytes:
    head, _, body = content.partition(b"\r\n\r\n")
    with suppress(MessageError):
        message = read_capture(Blob(content)).message
        payloads = [e for e in xml.children(message.body) if e is not message.fault]
        if not payloads and not message.attachments:
            return content
        for element in payloads:
            message.body.replace(element, etree.Comment(f" {_WITHHELD} "))
        note = f"\r\nX-As4cert-Withheld: {len(message.attachments) + len(payloads)} payloads"
        return head + note.encode() + b"\r\n\r\n" + etree.tostring(message.envelope)
    return head + b"\r\n\r\n" + (_WITHHELD.encode() if body else b"")


def _without_content(value: Any) -> Any:
    if isinstance(value, dict):
        return {k: _WITHHELD if k == "content" else _without_content(v) for k, v in value.items()}
    return list(map(_without_content, value)) if isinstance(value, list) else value
