"""Faults in configuration documents, each with its file and line."""

from collections.abc import Iterable

from as4cert.tester.outcomes import Violation

ANY_PARTY = "*"
"""As the product's id: files are judged alone, and any party's may be meant."""
SEPARATOR = " // "
_ROOM = 1800
_LONGEST = 500


def expect_none(expected: str, findings: Iterable[str]) -> None:
    """Each finding begins with `file:line: `. As many are told as a report has room for."""
    found = [finding[:_LONGEST].replace(SEPARATOR, " ") for finding in dict.fromkeys(findings)]
    shown: list[str] = []
    for finding in found:
        if sum(map(len, shown)) + len(finding) + len(SEPARATOR) * len(shown) > _ROOM:
            break
        shown.append(finding)
    if found:
        more = f" (and {len(found) - len(shown)} more like it)" if len(shown) < len(found) else ""
        raise Violation(expected, SEPARATOR.join(shown) + more)
