"""What docs/architecture.md promises of the package. The order of its layers is import-linter's to hold."""

import ast
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gearforge.kinds import KINDS
from gearforge.wording.catalogue import catalogue

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "gearforge"
MODULES = {path.relative_to(PACKAGE): ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")}
NUMERICAL = ("formulas", "teeth", "parts", "fitting", "gearset", "analysis", "advice", "solid", "verify")
CLASSES = {*(model.__name__ for model in KINDS.values()), "CylindricalGear", "RackGear", "BevelGear"}


def _nodes(kind, within=None, without=()):
    for path, module in MODULES.items():
        if path.parts[0] not in without and (within is None or path.parts[0] in within):
            yield from ((f"{path}:{node.lineno}", node) for node in ast.walk(module) if isinstance(node, kind))


def _texts(node):
    return [item.value for item in ast.walk(node) if isinstance(item, ast.Constant) and isinstance(item.value, str)]


def _tests_the_kind(node):
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) == "isinstance" and bool(CLASSES & set(re.findall(r"\w+", ast.unparse(node))))
    return bool(KINDS.keys() & _texts(node))


@pytest.mark.parametrize("code", ['design.kind == "bevel"', 'role in ("ring", "rack")', "isinstance(gear, BevelGear)"])
def test_a_test_of_the_kind_is_recognised(code):
    assert _tests_the_kind(ast.parse(code).body[0].value)


def test_only_the_kinds_know_the_kind():
    found = [
        where for where, node in _nodes(ast.Compare | ast.Call | ast.Match, without=["kinds"]) if _tests_the_kind(node)
    ]
    for where, node in _nodes(ast.ImportFrom, without=["kinds", "__init__.py"]):
        found += [where] if node.module.removeprefix("gearforge.kinds.") in KINDS else []
    assert found == []


def test_no_option_is_read_by_a_string():
    options = {name for model in KINDS.values() for name in model.options()}
    reads = [
        where
        for where, node in _nodes(ast.Call)
        if re.search(r"(^getattr|\.each|given\(\)\.get)$", ast.unparse(node.func)) and options & set(_texts(node))
    ]
    assert reads == []


def test_the_numerical_layers_hold_no_flags():
    assert [where for where, node in _nodes(ast.Constant, NUMERICAL) if re.search(r"--[a-z]", str(node.value))] == []


def test_every_code_has_its_words_and_all_words_are_used():
    known = {
        "phrase": set(catalogue("phrases")),
        "refusal": set(catalogue("refusals")),
        "fault": {*catalogue("refusals"), *catalogue("warnings"), *catalogue("notices")},
    }
    for where, node in _nodes(ast.Call):
        name = ast.unparse(node.func).rpartition(".")[2].lower()
        if name in known and node.args:
            first = node.args[0]
            for choice in (first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,):
                assert not isinstance(choice, ast.Constant) or choice.value in known[name], where
    written = {node.value for _, node in _nodes(ast.Constant)}
    put_together = re.compile(r"new-\w+|\w+-is-for|(cycloid|crc)-teeth")
    assert {code for code in set().union(*known.values()) - written if not put_together.fullmatch(code)} == set()


def test_a_kind_is_one_module(tmp_path):
    """The manual's example, put into a copy of the package, is a command, a design file's kind and a stage."""
    (module,) = re.findall(
        r"```py\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.DOTALL
    )
    shutil.copytree(PACKAGE, tmp_path / "gearforge")
    (tmp_path / "gearforge" / "kinds" / "mitre.py").write_text(module, encoding="utf-8")

    def report(*words):
        done = subprocess.run([sys.executable, "-m", "gearforge", *words, "--json"], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    built = report("mitre", "-m", "2", "-z", "20", "-b", "5")
    assert built["pairs"][0]["roll"]["backlash_min"] == pytest.approx(0.2, abs=0.01)
    assert report("build", f"output/{built['name']}.json", "--dry-run")["design"] == built["design"]
    assert report("train", "-m", "2", "--stage", "mitre 20", "--stage", "20:50", "--dry-run")["ratio"] == 2.5
