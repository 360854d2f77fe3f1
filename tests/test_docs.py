"""Every command and Python example in the README and docs/ runs, and every link leads somewhere."""

import re
import shutil
from pathlib import Path

import pytest

from tools import materials, reference, running_tests

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


_SLOW = ("gallery.md", "families.md", "gearbox.md", "rig.md", "walk-replace.md", "walk-gearbox.md", "walk-samples.md")


@pytest.mark.parametrize(
    "page", [pytest.param(page, marks=[pytest.mark.slow] * (page.name in _SLOW), id=page.name) for page in PAGES]
)
def test_examples_run(page, run, tmp_path):
    if not page.name.startswith("walk-"):  # a walk starts in an empty folder
        shutil.copytree(ROOT / "profiles", tmp_path / "profiles")
    names = {}
    for language, code in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                if line.startswith("gearforge "):
                    ran = run(line.removeprefix("gearforge "))
                    assert ran.status == 0, f"{line}\n{ran.err}"
        elif file := re.match(r"# (\S+\.\w+)\n", code):
            (tmp_path / file[1]).write_text(code[file.end() :], encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("writer", [reference, materials, running_tests], ids=lambda writer: writer.PAGE.name)
def test_a_page_that_a_script_writes_is_current(writer):
    assert writer.PAGE.read_text(encoding="utf-8") == writer.page(), "run `make docs`"
