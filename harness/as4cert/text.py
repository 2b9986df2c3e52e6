"""Text from outside, on its way to a terminal."""


def printable(text: str) -> str:
    """A peer's text must not steer the terminal or pose as a line of ours."""
    return "".join(c if c.isprintable() else " " for c in text)
