"""What import-linter cannot hold: no cycles, one class for each name, and a quick start."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

import grimp

from as4cert.bundle import ROOT, STEPS

PACKAGE = ROOT / "harness" / "as4cert"
CORE = {PACKAGE / name for name in ("ebms", "wss", "pki", "transport")}


def assert_no_cycle(imports):
    TopologicalSorter(imports).prepare()  # raises with the modules of a cycle


def test_the_package_has_no_import_cycle():
    """grimp also counts imports inside functions and under TYPE_CHECKING."""
    graph = grimp.build_graph("as4cert", cache_dir=None)
    assert len(graph.modules) > 300
    assert_no_cycle({name: graph.find_modules_directly_imported_by(name) for name in graph.modules})


def step_imports(file):
    """The steps import each other by relative names, since their package has no fixed one."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for path in (base, *(base / alias.name for alias in node.names)):
                yield from filter(lambda p: p.is_file(), [path.with_suffix(".py")])


def test_the_steps_have_no_import_cycle():
    imports = {file: set(step_imports(file)) for file in STEPS.rglob("*.py")}
    assert any(imports.values())
    assert_no_cycle(imports)


def test_no_class_name_is_defined_twice():
    """The protocol core follows the names of several standards, so it may repeat its own."""
    places = defaultdict(list)
    for file in (*PACKAGE.rglob("*.py"), *STEPS.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ClassDef):
                places[node.name].append(file)
    twice = {
        name: [str(file.relative_to(ROOT)) for file in files]
        for name, files in places.items()
        if len(files) > 1 and any(CORE.isdisjoint(file.parents) for file in files)
    }
    assert twice == {}


def test_help_loads_only_the_standard_library_and_the_commands():
    script = """import sys
before = set(sys.modules)
from as4cert.cli.main import parser
parser().format_help()
print(*set(sys.modules) - before)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"as4cert"}
    heavy = {"profile", "profiles", "target", "tester", "reference", "suite", "report", "ebms"}
    assert [name for name in loaded if heavy.intersection(name.split("."))] == []
