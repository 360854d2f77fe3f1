"""Each sample as the stand meets it: two gears on two shafts, with their forces and their speeds."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearforge.advice.pipeline import gears_alone
from gearforge.advice.remedy import remedy_for
from gearforge.analysis.rating.drive import drive_of
from gearforge.core.errors import DesignError
from gearforge.core.faults import Refusal, refusal
from gearforge.core.poses import Pose, are_parallel, move, transformed
from gearforge.design.design import Design
from gearforge.design.hardware import RODS
from gearforge.formulas.shafts import shaft_stress
from gearforge.gearbox import rules
from gearforge.gearbox.bores import with_bores
from gearforge.gearbox.line import Carried, carried
from gearforge.gearbox.loads import Loads, Push
from gearforge.gearbox.shapes import FLIP, along
from gearforge.gearset.gearset import Gearset, Member
from gearforge.parts.bore import Bore
from gearforge.wording.findings import error_for

_ROD_SHARE = 0.25  # of the smallest gear's pitch diameter, as on the polymer study's stand
_MOST_ROD_SHARE = 0.4  # of a gear's own
# By these a rod is chosen before its stand is known:
_LIKELY_OVERHANG = 4.0  # rod diameters
_LIKELY_STRESS = 90.0  # MPa


class Overhung(NamedTuple):
    """One gear at the end of its shaft."""

    gear: Member
    bore: Bore
    frame: Pose  # at mid-face, with Z pointing away from the bearings
    seat: Carried  # along that Z
    pushes: Sequence[Push]  # under the design's own torque
    speed: float


@dataclass(frozen=True, eq=False)
class Mounted:
    """A sample whose gears have their bores. The first of its `ends` drives."""

    design: Design
    gearset: Gearset
    loads: Loads
    torque: float
    ends: Sequence[Overhung]
    efficiency: float | None  # of its teeth, as the rating predicts it

    @property
    def centre_distance(self) -> float | None:
        """None unless its axes are parallel."""
        relative = self.gearset.meshes[0].relative
        return float(np.hypot(*relative[:2, 3])) if are_parallel(relative) else None


def _pair_of(design: Design) -> Gearset:
    """The gears of a design that a stand can run. Raises Refusal for any other."""
    if design.gearbox:
        raise refusal("stand-has-its-box", [{"gearbox": None, "motor": None, "output_shaft": None}])
    gearset = gears_alone(design)
    if len(gearset.meshes) != 1 or gearset.stages[0].design.mountings != ("shaft", "shaft"):
        raise DesignError("A test stand runs one pair of gears on two shafts. Test each such pair by itself.")
    return gearset


@contextmanager
def _worded(design: Design, is_one_of_many: bool) -> Iterator[None]:
    """Gives a refusal its words, its remedy and the name of its sample."""
    try:
        try:
            yield
        except Refusal as refused:
            remedy = remedy_for(design, refused.fault, lambda changed: _bored(changed, _rods([_pair_of(changed)]))[1])
            raise error_for(design, refused.fault, remedy) from None
    except DesignError as error:
        raise DesignError(f"{design.name}: {error}" if is_one_of_many else str(error), error.remedy) from None


def loaded_pair(design: Design, is_one_of_many: bool) -> Gearset:
    """The gears of a sample. Raises DesignError unless they are one pair with a load."""
    with _worded(design, is_one_of_many):
        gearset = _pair_of(design)
        if not (design.torque and design.speed):
            raise DesignError("A test is planned for a load: give the design a torque and a speed.")
        return gearset


def _rod_for(gearsets: Sequence[Gearset], index: int) -> float:
    """For one gear of each sample: a share of the smallest gear of all, or as much more as its load needs."""
    usual = _ROD_SHARE * min(2 * row.gear.pitch_radius for gearset in gearsets for row in gearset.toothings)
    room = _MOST_ROD_SHARE * min(2 * gearset.toothings[index].gear.pitch_radius for gearset in gearsets)
    first = max((size for size in RODS if size <= usual), default=min(RODS))
    pushes = [push for gearset in gearsets for push in Loads(gearset).pushes([gearset.members[index]])]

    def carries(size: float) -> bool:
        moments = [
            ((_LIKELY_OVERHANG * size * own.across + own.radius * own.axial), own.radius * own.tangential)
            for own in pushes
        ]
        return all(
            shaft_stress(bending / 1000, twist / 1000, RODS[size].flats) <= _LIKELY_STRESS for bending, twist in moments
        )

    sizes = [size for size in RODS if first <= size <= max(room, first)]
    return next(filter(carries, sizes), sizes[-1])


def _rods(gearsets: Sequence[Gearset]) -> list[float]:
    return [_rod_for(gearsets, index) for index in (0, 1)]


def _bored(design: Design, rods: Sequence[float]) -> tuple[Design, Gearset]:
    """A gear without a bore gets one for its rod, and a bore without a shape gets a flat."""
    rules.check(_pair_of(design))
    for index, rod in enumerate(rods):
        if not (own := design.stage_designs()[0]).body(index).bore:
            design = design.replace(**design.for_whole(0, own.change_for(index, bore=rod)))
    design = with_bores(gears_alone(design), False, {})[0]
    return design, gears_alone(design)


def mounted(design: Design, gearset: Gearset) -> Mounted:
    """A pair whose gears have their bores."""
    loads, ends = Loads(gearset), []
    assert design.torque
    share, first = design.torque / loads.torque, gearset.members[0]  # a stand's load is steady
    for gear in gearset.members:
        pushes = [
            push._replace(tangential=share * push.tangential, across=share * push.across, axial=share * push.axial)
            for push in loads.pushes([gear])
        ]
        frame = gear.placement @ move(z=transformed(pushes[0].point, np.linalg.inv(gear.placement))[2])
        frame = frame @ FLIP if along(frame) @ along(first.placement) < -1 + 1e-9 else frame
        bore, speed = gear.part.body.bore, loads.speed(gear.shaft)
        assert bore and speed
        ends.append(Overhung(gear, bore, frame, carried(gear, frame, gearset), pushes, speed))
    (predicted,) = drive_of(gearset).efficiencies
    return Mounted(design, gearset, loads, design.torque, ends, predicted.forward if predicted else None)


def _fit(bore: Bore) -> tuple[object, ...]:
    return bore.diameter, bore.shape, bore.flats, bore.key and (bore.key.width, bore.key.shaft_depth)


def mount(designs: Sequence[Design]) -> list[Mounted]:
    """Raises DesignError unless all of them go on the same two shafts."""
    samples, are_many = [], len(designs) > 1
    rods = _rods([loaded_pair(design, are_many) for design in designs])
    for design in designs:
        with _worded(design, are_many):
            samples.append(mounted(*_bored(design, rods)))
    for sample in samples:
        if any(_fit(own.bore) != _fit(first.bore) for own, first in zip(sample.ends, samples[0].ends, strict=True)):
            raise DesignError(
                f"{sample.design.name} and {samples[0].design.name} have different bores, and so need different "
                "shafts. Give all samples the same bore and bore_shape, or split the family."
            )
    return samples
