import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from gearforge import BuildError
from gearforge.io.formats import WRITERS
from gearforge.io.staging import STAGING_PREFIX, staged

# Each mishap meets a real export in a process of its own, forked from one that has built the gears. A limit on the
# size of files stands in for the disk: the write that passes it fails or, if its signal is let through, kills.
MISHAPS = """
import json, os, resource, signal, sys
from pathlib import Path
from gearforge import BuildError, Spur, build

def meet(mishap, name, limit):
    os.chdir(f"{name}-{mishap}")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if mishap == "unwritable":
        os.chmod(".", 0o555)
        if os.getuid() == 0:
            os.setuid(65534)
    else:
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if mishap == "kill" else signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    try:
        result.export(".", [name])
    except BuildError as error:
        return 1 if "another output" in str(error) else 3
    return 0

result, statuses = build(Spur(module=1, teeth=(12, 13), width=2, printer="none", name="pair")), {}
for name in sys.argv[1:]:
    files = result.export(name, [name])
    largest = max(path.stat().st_size for path in files)
    for mishap in ("full", "kill", "unwritable"):
        os.mkdir(f"{name}-{mishap}")
        for path in files:
            Path(f"{name}-{mishap}", path.name).write_text("earlier")
        if not (child := os.fork()):
            os._exit(meet(mishap, name, largest - 500))  # near the end, where a writer's last flush is
        statuses[f"{name}-{mishap}"] = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        os.chmod(f"{name}-{mishap}", 0o755)
print(json.dumps(statuses | {"cadquery": "cadquery" in sys.modules}))
"""


@pytest.fixture(scope="module")
def mishaps(tmp_path_factory):
    if not hasattr(os, "fork"):
        pytest.skip("needs fork and a limit on the size of files")
    folder = tmp_path_factory.mktemp("mishaps")
    return folder, json.loads(subprocess.check_output([sys.executable, "-c", MISHAPS, *WRITERS], cwd=folder))


@pytest.mark.parametrize("name", WRITERS)
def test_a_full_disk_a_kill_or_an_unwritable_folder_leaves_earlier_files_intact(name, mishaps):
    from signal import SIGXFSZ

    folder, statuses = mishaps
    earlier = {path.name: "earlier" for path in (folder / name).iterdir()}
    for mishap, status in {"full": 1, "kill": -SIGXFSZ, "unwritable": 1}.items():
        left = list((folder / f"{name}-{mishap}").iterdir())
        assert statuses[f"{name}-{mishap}"] == status
        assert {path.name: path.read_text() for path in left if path.is_file()} == earlier
        assert [path.name.startswith(STAGING_PREFIX) for path in left if path.is_dir()] == [True] * (mishap == "kill")


def test_no_format_imports_cadquery(mishaps):
    assert mishaps[1]["cadquery"] is False


def write(folder, **texts):
    with staged(folder) as stage:
        for name, text in texts.items():
            (stage / name).write_text(text)


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_that_cannot_be_replaced_brings_back_the_others(has_links, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    write(tmp_path, a="old", c="old")
    replace = Path.replace
    monkeypatch.setattr(Path, "replace", lambda path, to: (refuse if to.name == "c" else replace)(path, to))
    monkeypatch.setattr(os, "link", os.link if has_links else refuse)
    with pytest.raises(BuildError, match="c is protected, or open in another program"):
        write(tmp_path, a="new", b="new", c="new")
    assert contents(tmp_path) == {"a": "old", "c": "old"}


def test_a_folder_in_the_way_stops_every_file(tmp_path):
    (tmp_path / "b").mkdir()
    with pytest.raises(BuildError, match="b is a folder"):
        write(tmp_path, a="new", b="new")
    assert contents(tmp_path) == {"b": False}


def test_only_what_a_killed_run_left_long_ago_is_cleared(tmp_path):
    old, busy, other = (tmp_path / (STAGING_PREFIX + name) for name in ("0" * 12, "1" * 12, "notes"))
    for folder in (old, busy, other):
        folder.mkdir()
    for folder in (old, other):
        os.utime(folder, (0, 0))
    write(tmp_path, a="new")
    assert set(contents(tmp_path)) == {"a", busy.name, other.name}


def test_an_output_that_is_a_file_is_exit_1(run):
    Path("taken").write_text("mine")
    ran = run("spur -m 1 -z 20 -o taken/parts")
    assert ran.status == 1 and "taken is a file" in ran.err and Path("taken").read_text() == "mine"
