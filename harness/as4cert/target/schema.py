"""The target file as a JSON Schema, for editors and for the manual."""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic import create_model
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.target.lab import target_hooks
from as4cert.target.loading import table_name
from as4cert.target.model import List, Table, Target


def target_schema() -> JsonSchemaValue:
    """It knows one spelling of each key and word, while the loader takes any letter case."""
    tables: dict[str, Any] = {
        table_name(name): (model, None)
        for name in profile_names()
        if (model := target_hooks(name).settings)
    }
    whole = create_model("Target", __base__=Target, __module__=__name__, **tables)
    schema = whole.model_json_schema(schema_generator=_ForToml)
    keys = schema["properties"]
    keys["profile"]["enum"] = list(profile_names())
    for name in profile_names():
        if table_name(name) in keys:
            keys[table_name(name)]["description"] = f"The settings of the profile `{name}`."
    head = {"$schema": _ForToml.schema_dialect, "title": "as4cert target file"}
    return head | schema | {"allOf": [_terms_of(name) for name in profile_names()]}


def _terms_of(name: str) -> JsonSchemaValue:
    profile = load_profile(name)
    role = {"enum": list(profile.roles)}
    terms: dict[str, object] = {table_name(n): False for n in profile_names() if n != name}
    terms["roles"] = {"anyOf": [{"type": "array", "items": role}, role]}
    terms["edition"] = {"enum": list(profile.editions)}
    return {
        "if": {"properties": {"profile": {"const": name}}, "required": ["profile"]},
        "then": {"properties": terms},
    }


def _descriptions(model: type) -> dict[str, str]:
    """The text below each key. Pydantic can read these too, but would at every start."""
    (definition,) = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    return {
        ast.unparse(key.target): " ".join(ast.literal_eval(text.value).split())
        for key, text in pairwise(definition.body)
        if isinstance(key, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a table's default is that of each of its keys."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        if schema.get("default") in (None, (), {}) or isinstance(schema["default"], Table):
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def function_before_schema(
        self, schema: core_schema.BeforeValidatorFunctionSchema
    ) -> JsonSchemaValue:
        inner = super().function_before_schema(schema)
        takes_one = schema["function"]["function"] is List.func
        return {"anyOf": [inner, inner["items"]]} if takes_one else inner

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        table = super().model_schema(schema)
        model = schema["cls"]
        # The docstring of a class is for those who read the code.
        table.pop("description", None)
        table.pop("title", None)
        for base in reversed(model.__mro__):
            if issubclass(base, Table) and base.__module__ != __name__:
                for key, text in _descriptions(base).items():
                    table["properties"][key]["description"] = text
        return table

    def sort(self, value: JsonSchemaValue, parent_key: str | None = None) -> JsonSchemaValue:
        return value
