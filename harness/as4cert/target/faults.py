"""Saying what is wrong in a target file: the line, the cause and the nearest valid spelling."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from as4cert.errors import UsageError
from as4cert.files import read_text, suggestion

Location = Sequence[str | int]

_DATE = "must be a date such as 2027-01-31"
_PLAINLY = {
    "missing": "this key is required",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "date_type": _DATE,
    "date_from_datetime_parsing": _DATE,
    "date_from_datetime_inexact": _DATE,
    "float_parsing": "must be a number such as 2.5, without a unit",
    "int_parsing": "must be a whole number",
    "string_type": "must be text in quotes",
    "string_too_short": "must not be empty",
    "too_short": "must not be empty",
    "path_type": "must be a path in quotes",
    "model_type": "must be a table of keys",
}
_TOML_HINTS = {
    "[\u201c\u201d\u201e\u2018\u2019]": "Use straight quotes.",
    r"\\": "Write paths with / or in 'single quotes'.",
    "[\xa0\u200b]": "It has a no-break or zero-width space; type it again.",
    r"=\s*(True|False|TRUE|FALSE|yes|no)\b": "Write true or false.",
    r"=\s*(\d+[./]\d+[./]\d{4}|\d{4}[./]\d+[./]\d+)\b|YYYY-MM-DD": "Write a date as 2027-01-31.",
    r"=\s*\d+,\d": "Write a number with a decimal point.",
    r"=\s*(?!true|false)([A-Za-z]|0\d|\d\S*[A-Za-z]|\d+\.\d+\.)": "Put text in quotes.",
    "^```": "Remove this line.",
    r"^\s*(;|//)": "Begin a comment with #.",
    r"^\s*[\w-]+\s*:": "Write key = value.",
}


def fault_in(path: Path, location: Location, problem: str) -> UsageError:
    line = _line_of(read_text(path), location)
    name = ".".join(part for part in location if isinstance(part, str) and part != "[key]")
    return UsageError(f"{path}{f', line {line}' if line else ''}: {name}: {problem}".strip())


def syntax_fault(path: Path, text: str, error: Exception) -> UsageError:
    place = re.search(r" \(at line (\d+), column \d+\)", str(error))
    if place is None:
        return UsageError(f"{path} is not valid TOML: {error}")
    line = text.split("\n")[int(place[1]) - 1]
    hint = next((hint for form, hint in _TOML_HINTS.items() if re.search(form, line)), "")
    cause = str(error).removesuffix(place[0])
    return UsageError(f"{path}, line {place[1]}: not valid TOML: {cause}. {hint}".strip())


def explain(model: type[BaseModel], error: ErrorDetails, *more_keys: str) -> str:
    """`more_keys` are valid beside the model's own."""
    kind, given = error["type"], error["input"]
    if kind == "extra_forbidden":
        return f"unknown key. {_instead(model, error['loc'], more_keys)}"
    if kind == "literal_error" and error["ctx"]["expected"].isdigit():
        return f"must be the number {error['ctx']['expected']}, without quotes"
    if kind == "literal_error":
        choices = re.findall(r"[\w-]+", error["ctx"]["expected"].replace(" or ", " "))
        return f"{given!r} is not allowed. {suggestion(str(given), choices)}"
    if kind == "tuple_type" and isinstance(given, dict):
        return "must be a list of tables. Put its heading in [[double brackets]]"
    if kind == "tuple_type":
        return 'must be a list such as ["one", "two"]'
    problem = _PLAINLY.get(kind) or error["msg"].removeprefix("Value error, ")
    problem = re.sub("^(Input|Value|String) should", "must", problem)
    return problem[:1].lower() + problem[1:]


def _instead(model: type[BaseModel], location: Location, more_keys: Sequence[str]) -> str:
    *table, key = location
    inner = model
    for part in table:
        inner = dict(_tables(inner)).get(str(part), inner)
    hint = suggestion(str(key), [*inner.model_fields, *(() if table else more_keys)])
    homes = [f"[{name}]" for name, other in _tables(model) if key in other.model_fields]
    if table and key in model.model_fields:
        return "It belongs further up, before this table's heading."
    if homes and not hint.startswith("Did you mean"):
        return f"It belongs under {' or '.join(homes)}."
    return hint


def _tables(model: type[BaseModel]) -> Iterator[tuple[str, type[BaseModel]]]:
    for name, field in model.model_fields.items():
        for option in (field.annotation, *get_args(field.annotation)):
            if isinstance(option, type) and issubclass(option, BaseModel):
                yield name, option


def _line_of(text: str, location: Location) -> int | None:
    """The line that comes closest to defining `location`."""
    wanted = [part for part in location if isinstance(part, str)]
    place = next((at for at, part in enumerate(location) if isinstance(part, int)), None)
    array, index = (list(location[:place]), location[place]) if place else (None, None)
    table: list[str] = []
    best, best_depth, seen = None, 0, -1
    for number, line in enumerate(text.lower().replace("-", "_").split("\n"), 1):
        if heading := re.match(r"\s*\[\[?\s*([\w.]+)\s*\]\]?\s*(#.*)?$", line):
            table = name = heading[1].split(".")
            seen += table == array
        elif key := re.match(r'\s*"?([\w.]+)"?\s*=', line):
            name = table + key[1].split(".")
        elif best and best_depth == place and line.lstrip().startswith("{"):
            seen += 1  # a list of inline tables, one a line
            if seen == index:
                return number
            continue
        else:
            continue
        in_entry = table[:place] != array or seen == index
        if name == wanted[: len(name)] and len(name) > best_depth and in_entry:
            best, best_depth = number, len(name)
        elif best is None and name[: len(wanted)] == wanted:
            best = number  # a table that only the heading of an inner one brings about
    return best
