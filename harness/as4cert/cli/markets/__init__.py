"""Commands that one market alone has.

Each module here defines `add_commands(command)`, which only describes them, and so imports
nothing heavy. `command(name, purpose)` returns a parser; `as4cert.cli.<name>` does the work.
"""
