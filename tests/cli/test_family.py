import csv
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from gearforge.family import dispatch
from tests.family.mishaps import unlucky

TABLE = "name,kind,module,teeth\n[red]a,spur,2,20:40\nbad,spur,2,3\nb,bevel,2,25:50\n"
SWEEP = 'kind = "spur"\nmodule = 2\nteeth = 17\n[sweep]\nwidth = {}\n'


def test_a_bad_row_is_named_and_the_rest_compared(run):
    Path("t.csv").write_text(TABLE)
    ran = run("build t.csv --dry-run")
    assert ran.status == 2 and "bad (row 3): --teeth" in ran.err
    assert ["[red]a", "20:40", "2", "20", "1.64", "-4.26"] in [line.split() for line in ran.out.splitlines()]
    assert list(Path().iterdir()) == [Path("t.csv")]


def test_json_holds_every_sample_and_can_be_built_again(run):
    Path("t.csv").write_text(TABLE)
    document = json.loads(out := run("build t.csv --dry-run --json").out)
    assert document["format_version"] == 1
    assert document["samples"][1].keys() == {"name", "error"} and document["samples"][1]["error"].startswith("row 3")
    assert document["samples"][2] == run("bevel -m 2 -z 25:50 --name b --dry-run --json").report
    Path("again.json").write_text(out)
    assert json.loads(run("build again.json --dry-run --json").out)["samples"][::2] == document["samples"][::2]


def test_the_name_of_a_family_begins_its_samples(run):
    Path("f.toml").write_text(SWEEP.format([5, 6.5]))
    for option, base in (("", "spur-m2-z17"), ("--name w", "w")):
        samples = run(f"build f.toml --dry-run --json {option}").report["samples"]
        assert [sample["name"] for sample in samples] == [f"{base}-5", f"{base}-6.5"]


def test_a_crash_is_exit_status_1(run, monkeypatch):
    monkeypatch.setattr(dispatch, "work", unlucky)
    Path("t.csv").write_text("name,kind,module,teeth\ncrash,spur,2,20\n")
    ran = run("build t.csv --dry-run --jobs 1")
    assert ran.status == 1 and "crash (row 2): Its worker died" in ran.err


def test_one_design(run):
    Path("d.toml").write_text('kind = "spur"\nmodule = 2\nteeth = 40\nname = "é"', encoding="cp1252")
    ran = run("build d.toml --dry-run --json --labels")
    assert ran.report["design"]["label"] == "é" and "--encoding" in ran.err
    assert "--encoding" not in run("build d.toml --dry-run --encoding cp1252").err
    assert "--jobs is for a family" in run("build d.toml --jobs 2").err


def test_the_summary_does_not_replace_its_table(run):
    Path("summary.csv").write_text(TABLE)
    assert run("build summary.csv -o .").status == 2 and Path("summary.csv").read_text() == TABLE


def test_a_sample_that_fails_its_rating_is_never_ok(run):
    loads = "light,0.1,pom\nheavy,50,pom\nmetal,1,steel\nidle,,"
    lines = [f"{line},spur,2,20:20,4,{'' if 'idle' in line else 100}" for line in loads.splitlines()]
    Path("t.csv").write_text("\n".join(["name,torque,material,kind,module,teeth,width,speed", *lines]))

    def last_words(out):
        return {words[0]: words[-1] for line in out.splitlines() if "20:20" in (words := line.split())}

    assert last_words(run("build t.csv --dry-run").out)["heavy"] == "fails"
    ran = run("build t.csv -f stl -f html --jobs 1")
    assert ran.status == 0 and "Will not carry the load: heavy." in ran.out
    assert last_words(ran.out) == {"light": "ok", "heavy": "fails", "metal": "unrated", "idle": "ok"}
    with Path("output/summary.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["rating"] for row in rows] == ["passes", "fails", "unknown", ""]
    assert [(row["checks"], row["passes"]) for row in rows[:2]] == [("passed", "true"), ("passed", "false")]
    assert rows[1]["verdict"].startswith("Will not carry 50 N·m")
    page = Path("output/summary.html").read_text(encoding="utf-8")
    assert "<b>heavy</b> Will not carry 50 N·m" in page and "<b>light</b>" not in page


def test_a_leftover_is_named_once(run):
    Path("t.csv").write_text("name,kind,module,teeth\na,spur,2,20\n")
    Path("output").mkdir()
    Path("output/a.gcode").write_text("earlier")
    ran = run("build t.csv")
    assert (ran.status, ran.err.count("a.gcode")) == (0, 1)


def test_a_dry_run_imports_no_kernel(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    command = [sys.executable, "-X", "importtime", "-m", "gearforge", "build", "t.csv", "--dry-run"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    modules = {line.split("|")[-1].strip() for line in said.splitlines()}
    assert "gearforge.family.run" in modules
    assert not modules & {"OCP", "cadquery", "trimesh", "scipy", "plotly", "openpyxl", "shapely", "distributed"}


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_leaves_whole_samples_and_no_process_and_the_next_run_goes_on(run, tmp_path):
    Path("f.toml").write_text(SWEEP.format(list(range(4, 60))))
    scratch, output = tmp_path / "scratch", Path("output")
    scratch.mkdir()
    process = psutil.Popen(
        [sys.executable, "-m", "gearforge", "build", "f.toml", "--jobs", "1"],
        env={**os.environ, "TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    )
    while process.poll() is None and not (output / "spur-m2-z17-5.json").exists():
        time.sleep(0.01)
    workers = process.children(recursive=True)
    process.send_signal(signal.SIGINT)
    assert b"goes on from here" in process.communicate()[1] and process.returncode == 130
    assert workers and not any(worker.is_running() for worker in workers) and not any(scratch.iterdir())
    stems = [path.stem for path in output.glob("*.json")]
    whole = {".built.jsonl", *(f"{stem}.{suffix}" for stem in stems for suffix in ("json", "stl"))}
    assert {path.name for path in output.iterdir()} == whole and len(stems) < 56
    Path("f.toml").write_text(SWEEP.format([4]))
    assert "1 unchanged" in run("build f.toml").out
