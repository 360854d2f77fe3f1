"""`gearforge search` on the command line."""

import json
import os
import pty
import shlex
import subprocess
import sys

import pytest

PAIR = "search --ratio 3 --stages 1 --kind spur --output-torque 0.5 --speed 200 --life 50 --material petg"
TRAIN = "search --ratio 14 --stages 2 --axes parallel --kind spur,planetary --torque 0.05 --speed 200 --life 50 --top 2"


def test_the_command_the_table_and_the_pick_are_one_design(run, tmp_path):
    (tmp_path / 'my "petg.toml').write_text('base = "petg"', encoding="utf-8")
    line = f"{TRAIN} --material 'my \"petg.toml:abs' --bore 3:4 --name \"it's $(mine)\""
    candidate = run(line, "--json").report["candidates"][1]
    picked = run(line, "--pick", 2, "--dry-run", "--json").report
    assert run(candidate["command"].removeprefix("gearforge "), "--dry-run", "--json").report == picked
    (tmp_path / "design.json").write_text(json.dumps(candidate["design"]))
    assert run("build design.json --dry-run --json").report == picked
    assert (picked["design"]["name"], picked["verdict"]["max_torque"]) == ("it's $(mine)", candidate["max_torque"])
    assert (abs(picked["ratio"]), picked["efficiency"]) == (candidate["ratio"], pytest.approx(candidate["efficiency"]))


def test_the_list_has_its_figures_and_its_commands(run):
    ran = run(PAIR, "--top", 2)
    assert all(word in ran.out for word in ("ratio", "size", "mass", "eff.", "flank", "margin"))
    assert ran.out.count("gearforge spur -m") == 2 and not ran.err
    assert "margin" not in run("search --ratio 3 --stages 1 --top 1").out


def test_a_pick_is_built(run, tmp_path):
    ran = run(PAIR, "--pick", 1, "--top", 1, "-o", "made", "--name", "mine")
    assert "Picked    gearforge spur" in ran.out
    assert {path.name for path in (tmp_path / "made").iterdir()} == {"mine.json", "mine-pinion.stl", "mine-wheel.stl"}


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("", "--ratio is missing"),
        ("--ratio 3 --stages 5", "--stages: '5' will not do"),
        ("--ratio 3 --teeth-range 60:12", "write 12:60"),
        ("--ratio 3 --max-size 30:30", "as in 160:120:70"),
        ("--ratio 3 --kind wurm", "worm"),
        ("--ratio 3 --torque 1 --output-torque 3", "give one of them"),
        ("--ratio 3 --output-torque 1", "needs a --material"),
        ("--ratio 3 --output-torque 1 --material pla", "--speed"),
        ("--ratio 3 --speed 100", "--speed needs a --torque or an --output-torque"),
        ("--ratio 3 --output-torque 2 --peak-torque 1 --speed 9 --material pla", "below the --output-torque"),
        ("--ratio 3 -z 12:60", "--teeth-range 12:60"),
        ("--ratio 3 --centre-distance 30 --kind planetary", "leave out --centre-distance"),
        ("--ratio 3 --stages 1 --kind spur --module 0.5", "too fine for a --printer"),
        (f"{PAIR[7:]} --housing closed --housing-area 1e-6", "leave out --housing-area"),
        ("--ratio 3 --life 100", "--life needs"),
        ("--ratio 3 --torque 1 --speed 9 --material steel", "steel:pom"),
        ("--ratio 3 --torque 1 --speed 9 --material pla --ambient 60", "too hot for pla"),
        ("--ratio 3 --rank efficiency", "--rank efficiency needs"),
        ("--ratio 3 --axes coaxial --center-distance 40", "leave one out"),
        ("--ratio 3 --pick 7", "add --top 7"),
        ("--ratio 3 --pick 0", "--pick"),
        ("--ratio 3 --dry-run", "add --pick 1"),
        ("--ratio 3 -f step", "add --pick 1"),
        ("--ratio 3 -o here", "writes no file"),
        ("--ratio 3 --max-sise 9:9:9", "--max-size"),
        ("--ratio 30 --kind spur --self-locking", "leave out --"),
        ("--ratio 30 --kind spur --stages 1 --teeth-range 17:60", "--stages 1:3"),
    ],
)
def test_a_wrong_need_is_refused_with_a_way_out(run, tmp_path, words, said):
    ran = run(f"search {words}")
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (2, "", [])
    assert said in ran.err


def _in_a_process(line, before="", **streams):
    code = f"import sys; from gearforge.cli import main, search; {before}\ntry: main.main(sys.argv[1:])\n"
    code += "finally: print([name for name in ('OCP', 'cadquery', 'trimesh') if name in sys.modules])"
    environment = {**os.environ, "TERM": "xterm"}
    return subprocess.run(
        [sys.executable, "-c", code, *shlex.split(line)], stdout=subprocess.PIPE, env=environment, **streams
    )


def test_it_needs_no_kernel_and_shows_progress_on_a_terminal_alone():
    reader, terminal = pty.openpty()
    _in_a_process(PAIR, "search._PATIENCE = 0", stderr=terminal)
    assert b"Searching for" in os.read(reader, 1 << 16)
    for end in (reader, terminal):
        os.close(end)
    piped = _in_a_process(PAIR, "search._PATIENCE = 0", stderr=subprocess.PIPE)
    assert (piped.stdout.splitlines()[-1], piped.stderr) == (b"[]", b"")
