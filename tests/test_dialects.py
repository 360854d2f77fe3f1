"""A Python user is told of arguments, and a user of the command of flags."""

import pytest

from gearforge import DesignError, Spur, Train, build, build_family
from gearforge.core.dialect import speaking


@pytest.fixture(autouse=True)
def _in_python(_as_on_the_command_line):
    with speaking("python"):
        yield


def test_a_warning_is_spelt_as_arguments_that_can_be_pasted():
    design = Spur(module=2, teeth=(14, 40))
    (warning,) = build(design, dry_run=True).warnings
    typed = warning.message.partition(": use ")[2].rstrip(".")
    assert typed.startswith("shift=(0.")
    assert design.replace(**eval(f"dict({typed})")) == design.replace(**warning.remedy)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Spur(teeth=20),
        lambda: Spur(module=2, teeth=20, speed=5),
        lambda: build(Spur(module=2, teeth=20, bore=40), dry_run=True),
        lambda: build(Spur(module=2, teeth=12)).export(formats=["obj"]),
        lambda: build(Train(module=1, stages=[(20, 60), {"teeth": (20, 60), "bore": 30}]), dry_run=True),
    ],
)
def test_an_error_holds_no_flag(make):
    with pytest.raises(DesignError) as error:
        make()
    assert "--" not in str(error.value)


def test_a_rated_report_holds_no_flag():
    report = build(
        Spur(module=1, teeth=(12, 40), torque=5, speed=900, material="pla", skew_error=0.3), dry_run=True
    ).report
    assert len(report["warnings"]) > 2
    assert "--" not in str(report)


def test_a_family_speaks_as_its_caller_does_even_in_its_workers(run):
    (report,) = build_family([Spur(module=2, teeth=(14, 40))], dry_run=True, jobs=1).reports()
    assert "use shift=(" in report["warnings"][0]["message"]
    assert "use --shift 0." in run("spur -m 2 -z 14:40 --dry-run").err
