"""The keys of a target file, from its JSON Schema."""

import json
from collections.abc import Iterator
from typing import Any

from as4cert.target.schema import target_schema

Schema = dict[str, Any]

SCHEMA = target_schema()
KEY_FILES = SCHEMA["$defs"]["KeyFiles"]
KINDS = {
    "string": "text",
    "boolean": "true or false",
    "integer": "whole number",
    "number": "number",
    "object": "table",
}


def table(part: str) -> str:
    if part == "key-files":
        return "\n".join(rows(KEY_FILES, {}))
    return "\n\n".join(sections(SCHEMA, "", "Top level", {id(KEY_FILES): ""}))


def sections(schema: Schema, path: str, title: str, shown: dict[int, str]) -> Iterator[str]:
    """`shown` has the heading of each table so far, so that none is listed twice."""
    shown[id(schema)] = title
    yield f"### {title}\n\n" + "\n".join(rows(schema, shown))
    keys = schema["properties"]
    for key, value in keys.items():
        inner = table_in(value)
        if inner and id(inner) not in shown:
            alike = [name for name in keys if table_in(keys[name]) is inner]
            title = " and ".join(heading(path + name, keys[name]) for name in alike)
            yield from sections(inner, f"{path}{key}.", title, shown)


def heading(name: str, value: Schema) -> str:
    if "items" in value:
        return f"`[[{name}]]`"
    return f"`[{name}.NAME]`" if "additionalProperties" in value else f"`[{name}]`"


def table_in(value: Schema) -> Schema | None:
    value = value.get("items") or value.get("additionalProperties") or value
    return SCHEMA["$defs"][value["$ref"].rpartition("/")[2]] if "$ref" in value else None


def rows(schema: Schema, shown: dict[int, str]) -> Iterator[str]:
    yield "| Key | Value | Default | Meaning |\n|---|---|---|---|"
    for key, value in schema["properties"].items():
        default = "required" if key in schema.get("required", ()) else ""
        if "default" in value:
            default = f"`{json.dumps(value['default'])}`"
        meaning = value.get("description", "").removesuffix(".")
        yield f"| `{key}` | {kind(value, shown)} | {default} | {meaning} |"


def kind(value: Schema, shown: dict[int, str]) -> str:
    value = value.get("anyOf", [value])[0]
    if inner := table_in(value):
        name = "key files" if inner is KEY_FILES else "table" if "$ref" in value else "tables"
        return f"{name}, as {shown[id(inner)].split()[0]}" if shown.get(id(inner)) else name
    if "items" in value:
        return f"list: {kind(value['items'], shown)}"
    if "enum" in value or "const" in value:
        return ", ".join(f"`{word}`" for word in value.get("enum") or [value["const"]])
    return str(value.get("format") or KINDS[value["type"]])
