"""Reading a target file, with errors that name the line and the nearest valid spelling."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from as4cert.errors import UsageError
from as4cert.extension import market_module
from as4cert.files import read_text, suggestion
from as4cert.profiles.registry import check_edition, check_role, load_profile, profile_names
from as4cert.target.model import FORMAT, T, Table, Target

Location = Sequence[str | int]


def load_target(path: Path) -> Target:
    path = path / "target.toml" if path.is_dir() else path
    text = read_text(path)
    try:
        data = _lower_keys(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "Use straight quotes. " if re.search("[\u201c\u201d\u201e]", text) else ""
        hint += "Write paths with / or in 'single quotes'." if "\\" in text else ""
        raise UsageError(f"{path} is not valid TOML: {error}. {hint}".strip()) from error
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise UsageError(f"{path} has format {data['format']}. It needs a newer as4cert")
    table = str(data.get("profile")).strip().lower().replace("-", "_")
    model = _settings_model(table)
    own = data.pop(table, {}) if model else None
    target = _validated(Target, data, path)
    target._path = path
    target._settings = _validated(model, own, path, table) if model else None
    _check_meaning(target)
    return target


def _settings_model(table: str) -> type[Table] | None:
    known = table.replace("_", "-") in profile_names()
    return getattr(market_module("as4cert.target", table), "Settings", None) if known else None


def _validated(model: type[T], data: object, path: Path, *table: str) -> T:
    try:
        return model.model_validate(data, context={"folder": path.resolve().parent})
    except ValidationError as error:
        # A mistyped key also makes the right one missing; the typo says more.
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        raise fault_in(path, (*table, *first["loc"]), _explain(model, first)) from error


def fault_in(path: Path, location: Location, problem: str) -> UsageError:
    line = _line_of(read_text(path), location)
    name = ".".join(part for part in location if isinstance(part, str))
    return UsageError(f"{path}{f', line {line}' if line else ''}: {name}: {problem}")


def _check_meaning(target: Target) -> None:
    location = "profile"
    try:
        profile = load_profile(target.profile)
        location = "roles"
        for role in target.roles:
            check_role(profile, role)
        location = "edition"
        check_edition(profile, target.edition)
    except UsageError as error:
        raise fault_in(target.path, [location], str(error)) from error
    if target.lab and not target.in_lab:
        problem = f"a {target.environment} environment must not trust a test CA. Remove this table"
        raise fault_in(target.path, ["lab"], problem)
    for number, declaration in enumerate(target.declarations):
        if declaration.evidence and not declaration.evidence.is_file():
            problem = f"there is no file {declaration.evidence}"
            raise fault_in(target.path, ["declarations", number, "evidence"], problem)


def _lower_keys(value: Any) -> Any:
    if isinstance(value, dict):
        lowered = {key.lower().replace("-", "_"): _lower_keys(item) for key, item in value.items()}
        if len(lowered) < len(value):
            raise tomllib.TOMLDecodeError(f"a key stands twice among {', '.join(value)}")
        return lowered
    return [_lower_keys(item) for item in value] if isinstance(value, list) else value


def _explain(model: type[BaseModel], error: ErrorDetails) -> str:
    if error["type"] == "extra_forbidden":
        *table, key = error["loc"]
        return f"unknown key. {suggestion(str(key), _keys(model, table))}"
    if error["type"] == "missing":
        return "this key is required"
    if error["type"] == "literal_error":
        choices = re.findall(r"[\w-]+", error["ctx"]["expected"].replace(" or ", " "))
        return f"{error['input']!r} is not allowed. {suggestion(str(error['input']), choices)}"
    problem = error["msg"].removeprefix("Value error, ").replace("tuple", "list")
    return problem[:1].lower() + problem[1:]


def _keys(model: type[BaseModel], location: Location) -> list[str]:
    for part in location:
        if isinstance(part, str) and part in model.model_fields:
            annotation = model.model_fields[part].annotation
            options = (annotation, *get_args(annotation))
            model = next(o for o in options if isinstance(o, type) and issubclass(o, BaseModel))
    return list(model.model_fields)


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
        else:
            continue
        in_entry = table != array or seen == index
        if name == wanted[: len(name)] and len(name) > best_depth and in_entry:
            best, best_depth = number, len(name)
    return best
