"""What a gearbox cannot hold, and the options that have no place in one."""

from collections.abc import Iterator

from gearforge.core.faults import Fault, Refusal, fault, phrase, refusal
from gearforge.design.body import BOLT_OPTIONS, FLANGE_OPTIONS
from gearforge.design.hardware import BEARINGS, MOTORS
from gearforge.design.options import compact
from gearforge.gearset.gearset import Gearset, Stage

_HUB = ("hub_diameter", "hub_length", "set_screw", "set_screws", "clamp")
_OF_SUNS = (*_HUB, *FLANGE_OPTIONS)
_OF_PLANETS = (*_OF_SUNS, "key_width", "key_depth", "across_flats")
_OF_RINGS, _OF_WORMS = ("rim", "outer_diameter"), ("shaft_end_diameter", "shaft_end_length")
_ROUND_SHAPES = (None, "round", "d", "double-d", "keyway")


def has_carrier(stage: Stage) -> bool:
    return "pin" in stage.design.mountings


def first_with_carrier(gearset: Gearset) -> int:
    """The number of the first planetary stage; without any, the number of stages."""
    return next((number for number, stage in enumerate(gearset.stages) if has_carrier(stage)), len(gearset.stages))


def _unsuited(stage: Stage, index: int, follows_carrier: bool) -> Iterator[Fault]:
    """The options of one gear that a gearbox cannot honour. Its stage may follow a planetary one."""
    design, mounting = stage.design, stage.design.mountings[index]
    choice, role = design.body(index), stage.toothings[index].gear.role

    def refused(reason: str, names: tuple[str, ...], **instead: object) -> Iterator[Fault]:
        for name in (name for name in names if choice._asdict().get(name, design.given().get(name))):
            change = design.change_for(index, **{name: None}) if name in choice._fields else {name: None}
            change = {own: value if any(value or ()) else None for own, value in change.items()}
            yield fault("not-in-gearbox", [{**change, **instead}], option=name, role=role, reason=phrase(reason))

    yield from refused("motor-instead", ("shaft",), **({"motor": choice.shaft} if choice.shaft in MOTORS else {}))
    yield from refused("turns-on-rod", ("nut_pocket", "sector", *_OF_WORMS))
    if follows_carrier and not index:  # one bore for all gears is meant for those that have a rod
        yield from refused("one-with-carrier", ("bore_shape", *(("bore",) if isinstance(design.bore, tuple) else ())))
    if choice.bore_shape not in (_ROUND_SHAPES[:2] if mounting == "pin" else _ROUND_SHAPES):
        yield from refused("turns-on-rod", ("bore_shape",))
    if not choice.bore:
        yield from refused("flat-of-its-rod", ("across_flats",))
    if choice.bearing and mounting != "pin":
        bores = design.change_for(index, bore=float(BEARINGS[str(choice.bearing)].bore))["bore"]
        yield from refused("bearings-in-housing", ("bearing",), bore=compact(bores))
    if mounting == "rim":
        yield from refused("sizes-its-rings", (*_OF_RINGS, *BOLT_OPTIONS))
    elif has_carrier(stage):
        yield from refused("inside-carrier", _OF_PLANETS if index else _OF_SUNS)


def check(gearset: Gearset) -> None:
    """Raises Refusal for gears that no gearbox here can hold."""
    if not gearset.meshes:
        raise refusal("nothing-to-house", [{"gearbox": None}])
    for number, stage in enumerate(gearset.stages):
        mountings = stage.design.mountings
        if not has_carrier(stage) and set(mountings) != {"shaft"}:
            found = fault("not-on-shafts", [{"gearbox": None}], role=stage.toothings[-1].gear.role)
            raise Refusal(found.of_stage(number))
        if not has_carrier(stage) and number > first_with_carrier(gearset):
            raise Refusal(fault("pair-after-planets", [{"gearbox": None}]).of_stage(number))
        if (allowance := stage.design.hole_allowance) < 0:
            raise Refusal(fault("holes-too-tight", [{"bore_allowance": 0.0}], allowance=allowance).of_stage(number))
        if has_carrier(stage) and stage.toothings[0].gear.trace.kinks:
            raise Refusal(fault("herringbone-in-ring", [{"trace": "helical"}]).of_stage(number))
        for index in range(len(mountings)):
            for found in _unsuited(stage, index, number > first_with_carrier(gearset)):
                raise Refusal(found.of_stage(number))
