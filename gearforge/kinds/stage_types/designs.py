"""From the stages that a search has chosen to a design, with its options as a user would type them."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gearforge.design.design import Design
from gearforge.design.materials import split_materials
from gearforge.design.options import compact
from gearforge.kinds import KINDS
from gearforge.kinds.stage_types.base import StageType
from gearforge.kinds.stage_types.need import Need


class ChosenStage(NamedTuple):
    type: StageType
    name: str  # of its kind, as a search knows it
    options: Mapping[str, Any]


def _own_options(need: Need, stage: ChosenStage, number: int) -> dict[str, Any]:
    """A stage's options with its bores, and with its materials where the need's two are not those of its two gears."""
    options = dict(stage.options)
    if need.bore:
        options["bore"] = compact([float(own) for own in stage.type.bores(need.bore[min(number, 1)], need.bore[1])])
    given = split_materials(need.material) if isinstance(need.material, str) else need.material
    if isinstance(given, list | tuple) and len(given) == 2 and len(each := stage.type.for_each_gear(*given)) > 2:
        options["material"] = each
    return {name: value for name, value in options.items() if value is not None}


def options_of(need: Need, stages: Sequence[ChosenStage], layout: str | None) -> dict[str, Any]:
    """The table of a design file, but for its torques."""
    own = [_own_options(need, stage, number) for number, stage in enumerate(stages)]
    if len(own) == 1:
        return own[0] | {name: value for name, value in need.handed_on.items() if name not in own[0]}
    return {"kind": "train", "stages": own, **({"layout": layout} if layout else {}), **need.handed_on}


def design_of(options: Mapping[str, Any]) -> Design:
    """The design of such a table."""
    return KINDS[options["kind"]](**options)
