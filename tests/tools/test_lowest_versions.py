"""What `make lowest` installs and tries follows the project."""

import shlex

import pytest

from gearforge.kinds import KINDS
from tools.every_kind import COMMANDS
from tools.lowest_versions import lowest

EXAMPLE = """
build-system.requires = ["maker>=1.25"]
project.dependencies = ["kernel>=2.8,<3", "late-bound <4, >= 3.1", "old>=1; python_version < '3.12'"]
project.optional-dependencies = { cluster = ["many[more]>=2025.1"], dev = ["tester"] }
"""


def test_each_requirement_of_a_user_is_held_to_its_lower_bound():
    assert lowest(EXAMPLE) == [
        "maker==1.25",
        "kernel==2.8",
        "late-bound==3.1",
        "old==1; python_version < '3.12'",
        "many[more]==2025.1",
    ]


def test_a_requirement_without_a_lower_bound_is_refused():
    with pytest.raises(ValueError, match="'kernel<3' no lower bound"):
        lowest(EXAMPLE.replace(">=2.8,", ""))


def test_every_kind_is_tried():
    tried = {shlex.split(command)[0] for command in COMMANDS}
    assert KINDS.keys() <= tried
