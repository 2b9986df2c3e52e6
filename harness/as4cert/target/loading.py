"""Reading a target file."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from as4cert.errors import UsageError
from as4cert.extension import profile_names
from as4cert.files import no_such_file, read_text, suggestion
from as4cert.profiles.registry import check_edition, check_role, load_profile
from as4cert.target.faults import Location, explain, fault_in, syntax_fault
from as4cert.target.lab import target_hooks
from as4cert.target.model import FORMAT, T, Target


def load_target(path: Path) -> Target:
    path = path / "target.toml" if path.is_dir() else path
    data = _parsed(path)
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise UsageError(f"{path} has format {data['format']}. It needs a newer as4cert")
    profile = _profile_in(data, path)
    table, model = table_name(profile), target_hooks(profile).settings
    own = data.pop(table, {}) if model else None
    target = _validated(Target, data, path, (), (table,) if model else ())
    target.completed(path, _validated(model, own, path, (table,)) if model else None)
    _check_meaning(target)
    return target


def table_name(profile: str) -> str:
    return profile.replace("-", "_")


@contextmanager
def blaming(path: Path, *location: str | int) -> Iterator[None]:
    """Give a UsageError the line of the key that led to it."""
    try:
        yield
    except UsageError as error:
        raise fault_in(path, location, str(error)) from error


def _parsed(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        # As a number, `version = 4.10` would become 4.1.
        data: dict[str, Any] = _lower_keys(tomllib.loads(text, parse_float=str))
    except (ValueError, RecursionError) as error:
        raise syntax_fault(path, text, error) from error
    if not data:
        raise UsageError(f"{path} is empty. `as4cert init` writes a target file")
    return data


def _lower_keys(value: Any) -> Any:
    if isinstance(value, dict):
        lowered = {key.lower().replace("-", "_"): _lower_keys(item) for key, item in value.items()}
        if len(lowered) < len(value):
            raise ValueError(f"a key stands twice among {', '.join(value)}")
        return lowered
    return [_lower_keys(item) for item in value] if isinstance(value, list) else value


def _profile_in(data: dict[str, Any], path: Path) -> str:
    """Checked first, because the profile decides which tables there are."""
    if not isinstance(data.get("profile"), str):
        others = set(map(table_name, profile_names()))
        _validated(Target, {key: data[key] for key in data if key not in others}, path)
    data["profile"] = name = str(data["profile"]).strip().lower().replace("_", "-")
    with blaming(path, "profile"):
        load_profile(name)
    for other in profile_names():
        if other != name and table_name(other) in data:
            problem = (
                f"this table is for the profile {other}, and the target's is {name}. Remove it"
            )
            raise fault_in(path, [table_name(other)], problem)
    return name


def _validated(
    model: type[T], data: object, path: Path, table: Location = (), more_keys: tuple[str, ...] = ()
) -> T:
    try:
        return model.model_validate(data, context={"folder": path.resolve().parent})
    except ValidationError as error:
        # A mistyped key also makes the right one missing; the typo says more.
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        problem = explain(model, first, *more_keys)
        raise fault_in(path, (*table, *first["loc"]), problem) from error


def _check_meaning(target: Target) -> None:
    path, profile = target.path, target.market
    with blaming(path, "roles"):
        for role in target.roles:
            check_role(profile, role)
    with blaming(path, "edition"):
        check_edition(profile, target.edition)
    _check_services(target)
    if target.lab and not target.in_lab:
        problem = f"a {target.environment} environment must not trust a test CA. Remove this table"
        raise fault_in(path, ["lab"], problem)
    for number, declaration in enumerate(target.declarations):
        if declaration.evidence and not declaration.evidence.is_file():
            problem = no_such_file(declaration.evidence)
            raise fault_in(path, ["declarations", number, "evidence"], problem)
    for number, waiver in enumerate(target.waivers):
        if waiver.role:
            with blaming(path, "waivers", number, "role"):
                check_role(profile, waiver.role)


def _check_services(target: Target) -> None:
    """A mistyped service would quietly make its rules not applicable."""
    known = target.market.services
    for service in target.product.services or ():
        if known and service.lower() not in map(str.lower, (*known, *known.values())):
            hint = suggestion(service.rpartition("/")[2], known)
            problem = f"there is no service {service!r}. {hint}"
            raise fault_in(target.path, ["product", "services"], problem)
