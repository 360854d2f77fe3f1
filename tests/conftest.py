import json
import os
import shlex
import shutil
from dataclasses import dataclass

import pytest
from hypothesis import settings

from gearforge.cli.main import main
from gearforge.core.dialect import speaking

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _as_on_the_command_line():
    """Most tests give designs as command lines, and so expect flags in what comes back."""
    with speaking("command"):
        yield


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def report(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """Runs a command line in this process, with an empty folder as the working directory."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GEARFORGE_DEBUG", "1")
    monkeypatch.setenv("COLUMNS", "200")

    def run(line, *more):
        with pytest.raises(SystemExit) as stop:
            main([*shlex.split(line), *map(str, more)])
        return Ran(stop.value.code, *capfd.readouterr())

    return run


def _program(name, package=None):
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"{name} is not installed: apt-get install {package or name}"
        )
    return path


@pytest.fixture(scope="session")
def slicer():
    return _program("prusa-slicer")


@pytest.fixture(scope="session")
def chromium():
    return _program("chromium")


@pytest.fixture(scope="session")
def freecad():
    return _program("freecadcmd", "freecad-python3")
