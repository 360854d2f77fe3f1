"""Help that fits a screen, and completion in the shells."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gearforge.core.dialect import long_flag
from gearforge.kinds import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_the_help_fits_a_screen_and_the_whole_help_has_every_option(run, monkeypatch, kind):
    monkeypatch.setenv("COLUMNS", "80")
    short, whole = run(f"{kind} -h").out, run(f"{kind} --help-all").out
    assert len(short.splitlines()) <= 40 and max(map(len, (short + whole).splitlines())) <= 80
    assert short.index("Examples:") < short.index("--module MM") < short.index("--help-all")
    assert 10 <= len(re.findall(r"^  -", short, re.MULTILINE)) <= 14
    pasted = re.findall(rf"^  gearforge {kind} (.*)", short.replace("\\\n", ""), re.MULTILINE)
    assert list(map(shlex.split, pasted)) == list(map(shlex.split, KINDS[kind].examples))
    flags = {flag.replace("--no-", "--") for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", whole, re.MULTILINE)}
    assert {long_flag(name) for name, option in KINDS[kind].options().items() if not option.is_hidden} <= flags


def test_the_program_alone_lists_its_commands(run):
    ran = run("")
    assert ran.status == 2 and all(f"\n  {name} " in ran.out for name in (*KINDS, "build", "--install-completion"))


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
@pytest.mark.parametrize(
    ("line", "offered", "not_offered"),
    [
        ("pla", "planetary", "spur"),
        ("helical -m 2 --heli", "--helix-angle", "--bore"),
        ("bevel --trace s", "spiral", "zerol"),
        ("train --trace her", "herringbone", "zerol"),
        ("spur --material pom:pa", "pom:pa66", "pla"),
        ("build a.toml -f s", "step", "3mf"),
    ],
)
def test_what_each_shell_is_offered(run, monkeypatch, shell, line, offered, not_offered):
    monkeypatch.setenv("_GEARFORGE_COMPLETE", f"complete_{shell}")
    monkeypatch.setenv("_TYPER_COMPLETE_FISH_ACTION", "get-args")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    for name in ("COMP_WORDS", "_TYPER_COMPLETE_ARGS"):
        monkeypatch.setenv(name, f"gearforge {line}")
    words = re.findall(r'(?:^|\(\()"?([^"\s]+)', run("").out.replace("\\", ""), re.MULTILINE)
    assert offered in words and not_offered not in words


@pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs bash")
def test_completion_installs_and_works_in_bash(tmp_path):
    program = tmp_path / "gearforge"
    program.write_text(f"#!{sys.executable}\nfrom gearforge.__main__ import start\nstart()\n", encoding="utf-8")
    program.chmod(0o755)
    script = """
        gearforge --install-completion >&2 && source ~/.bashrc
        COMP_WORDS=(gearforge spur -z 20 : 40 --bore-shape d : ke) COMP_CWORD=9
        $(complete -p gearforge | sed 's/.*-F //') && echo "${COMPREPLY[@]}"
    """
    places = {"HOME": tmp_path, "PATH": f"{tmp_path}:{os.environ['PATH']}", "PYTHONPATH": Path(__file__).parents[2]}
    environment = os.environ | {name: str(place) for name, place in places.items()}
    done = subprocess.run(["bash", "--norc", "-c", script], env=environment, capture_output=True, text=True)
    assert done.stdout.split() == ["keyway"], done.stderr
