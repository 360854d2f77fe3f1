"""The sweep's designs, as far as their numbers."""

import json

import pytest

from benchmarks.designs import random_design
from gearforge import DesignError
from gearforge.building import plan_for
from gearforge.io.designs import all_options, design_from
from gearforge.report.document import report_of


def test_the_sweep_gives_every_option_a_value():
    used = {name for number in range(1000) for name in random_design(number)[0]}
    assert all_options().keys() - used == {"name", "material_file"}  # neither has a bearing on the parts


@pytest.mark.slow
@pytest.mark.parametrize("number", range(12, 30))
def test_a_design_works_or_its_remedy_does_and_its_report_gives_the_same_teeth(number):
    options, is_ordinary = random_design(number, seed=7)
    try:
        plan = plan_for(design_from(options), dry_run=False)
    except DesignError as error:
        assert error.remedy and not is_ordinary, error
        plan = plan_for(design_from(options | error.remedy), dry_run=False)
    again = plan_for(design_from(json.loads(json.dumps(report_of(plan), allow_nan=False))["design"]), dry_run=False)
    assert again.design == plan.design
    assert [own.flank for own in again.gearset.toothings] == [own.flank for own in plan.gearset.toothings]
