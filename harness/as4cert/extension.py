"""Finding the parts of a market. Each is loaded only when it is needed, to start quickly."""

import importlib
import pkgutil
from collections.abc import Callable, Collection
from functools import cache
from inspect import get_annotations
from pathlib import Path
from typing import Any, Literal, TypeVar, cast, get_args

from as4cert.errors import As4certError
from as4cert.files import suggestion

Layer = Literal["profile", "target", "tester", "reference", "cli"]
T = TypeVar("T")
_MARKETS = Path(__file__).with_name("markets")


class MarketError(As4certError):
    """A market's package does not fit the hooks that as4cert has."""


class Extensible:
    """The base of a class whose members a market overrides.

    A subclass names its own public members in `adds`, so that a misspelt override is an error.
    """

    def __init_subclass__(cls, adds: Collection[str] = ()) -> None:
        if Extensible in cls.__bases__:
            return
        known = {name for base in cls.__mro__[1:] for name in _public_members(base)}
        for name in _public_members(cls) - known - set(adds):
            hint = suggestion(name, sorted(known))
            raise MarketError(f"{cls.__name__}.{name} overrides no hook. {hint}".strip())


def _public_members(kind: type) -> set[str]:
    return {name for name in (*vars(kind), *get_annotations(kind)) if not name.startswith("_")}


@cache
def profile_names() -> tuple[str, ...]:
    return tuple(name.replace("_", "-") for name in _modules_in(_MARKETS))


@cache
def market_hooks(profile: str, layer: Layer) -> Any:
    """What `as4cert.markets.<profile>.<layer>` exports; None if the market has no such part."""
    package = profile.replace("-", "_")
    layers = _modules_in(_MARKETS / package)
    for stray in set(layers).difference(get_args(Layer)):
        hint = suggestion(stray, get_args(Layer))
        raise MarketError(f"the market {profile} has a part named {stray}. {hint}")
    if layer not in layers:
        return None
    try:
        module = importlib.import_module(f"as4cert.markets.{package}.{layer}")
    except TypeError as error:  # a hook that is unknown or missing
        raise MarketError(f"the {layer} part of the market {profile} is faulty: {error}") from error
    if not hasattr(module, name := "PROFILE" if layer == "profile" else "HOOKS"):
        raise MarketError(f"{module.__name__} must define {name}")
    return getattr(module, name)


def hooks_of(profile: str, layer: Layer, kind: Callable[..., T], default: T | None = None) -> T:
    """Without a default, every market must have this part."""
    hooks = market_hooks(profile, layer) or default
    if not isinstance(hooks, cast(type, kind)):
        raise MarketError(f"the market {profile} needs a part {layer} with a {kind.__name__}")
    return cast(T, hooks)


def _modules_in(folder: Path) -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(folder)])]
