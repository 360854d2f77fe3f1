"""The sweep's designs, as far as their numbers."""

import json

import pytest

from benchmarks.designs import random_design
from gearforge import DesignError
from gearforge.design.files import all_options, design_from
from gearforge.plan.planner import make_plan
from gearforge.plan.report import report


def test_the_sweep_gives_every_option_a_value():
    used = {name for number in range(1000) for name in random_design(number)[0]}
    assert all_options().keys() - used == {"name", "material_file"}  # neither has a bearing on the parts


@pytest.mark.parametrize("number", range(30))
def test_a_design_works_or_its_remedy_does_and_its_report_gives_the_same_teeth(number):
    options, is_ordinary = random_design(number, seed=7)
    try:
        plan = make_plan(design_from(options), to_build=True)
    except DesignError as error:
        assert error.remedy and not is_ordinary, error
        plan = make_plan(design_from(options | error.remedy), to_build=True)
    again = make_plan(design_from(json.loads(json.dumps(report(plan), allow_nan=False))["design"]), to_build=True)
    assert again.design == plan.design
    assert [recipe.tooth for recipe in again.recipes] == [recipe.tooth for recipe in plan.recipes]
