"""The targets that `init` writes, against the JSON Schema and with mistakes in them."""

import json
import re
import tomllib

import pytest
from jsonschema import Draft202012Validator

from as4cert.cli.main import parser
from as4cert.cli.schema import main
from as4cert.errors import UsageError
from as4cert.extension import profile_names
from as4cert.target.loading import load_target
from as4cert.target.schema import target_schema
from labs import make_lab

SCHEMA = target_schema()


@pytest.fixture(scope="module", params=profile_names())
def lab(request, tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("lab"), profile=request.param)


def complaints(text):
    as_an_editor_sees_it = json.loads(json.dumps(tomllib.loads(text), default=str))
    validator = Draft202012Validator(SCHEMA)
    return [error.json_path for error in validator.iter_errors(as_an_editor_sees_it)]


def test_the_command_prints_a_valid_schema(capsys):
    assert main(parser().parse_args(["schema"])) == 0
    printed = json.loads(capsys.readouterr().out)
    Draft202012Validator.check_schema(printed)
    assert printed == SCHEMA


def test_every_key_is_described():
    tables = (SCHEMA, *SCHEMA["$defs"].values())
    keys = (item for table in tables for item in table["properties"].items())
    assert [key for key, value in keys if not value.get("description")] == []


def test_a_new_target_fits_the_schema(lab):
    assert complaints(lab.read_text()) == []


@pytest.mark.parametrize(
    ("pattern", "replacement", "places"),
    [
        (r"(?m)^roles = \[(.+?)[],].*", r"roles = \1", []),
        (r"(?m)^roles = .*", 'roles = ["boss"]', ["$.roles"]),
        (r"(?m)^edition = .*", 'edition = "0"', ["$.edition"]),
        ("# send = 20", "sent = 20", ["$.timeouts"]),
        ("# send = 20", "send = 0", ["$.timeouts.send"]),
    ],
)
def test_the_schema_points_at_what_is_wrong(lab, pattern, replacement, places):
    text, count = re.subn(pattern, replacement, lab.read_text(), count=1)
    assert (count, complaints(text)) == (1, places)


def test_each_mistyped_key_gets_its_line_and_its_spelling(lab):
    lines, path = lab.read_text().split("\n"), lab.with_name("changed.toml")
    keys = {
        found[1]: number
        for number, line in enumerate(lines)
        if (found := re.match(r"(?:\s+\{ |\[\[?(?:\w+\.)*)?(\w+)(?: =|\])", line))
    }
    assert len(keys) > 20
    for key, number in keys.items():
        typo = re.sub(rf"\b{key}\b", key + key[-1], lines[number], count=1)
        path.write_text("\n".join([*lines[:number], typo, *lines[number + 1 :]]))
        with pytest.raises(UsageError, match=rf"line {number + 1}: .* Did you mean {key}\?"):
            load_target(path)
