"""Energy Identification Codes, with the check character of the ENTSO-E reference manual."""

import re
import string

EIC = re.compile(r"[0-9]{2}[A-Z][0-9A-Z-]{12}[0-9A-Z]")
_ALPHABET = string.digits + string.ascii_uppercase + "-"


def eic(stem: str) -> str:
    """The first fifteen characters with their check character."""
    total = sum(_ALPHABET.index(c) * (16 - place) for place, c in enumerate(stem))
    return stem + _ALPHABET[36 - (total - 1) % 37]


def eic_fault(code: str) -> str | None:
    """Why this is no EIC code; None if it is one."""
    if not EIC.fullmatch(code):
        return "it is not two digits, a letter, twelve characters and a check character"
    right = eic(code[:15])
    return None if code == right else f"its check character would be {right[-1]}"
