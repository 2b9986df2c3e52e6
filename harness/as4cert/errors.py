"""The errors whose message is written for the user."""


class As4certError(Exception):
    """Base of every error that is shown as one sentence and never as a traceback."""


class UsageError(As4certError):
    """A command line, a target file or a file that one of them names cannot be used."""
