"""`identify` and what it gives: from readings to ranked candidates, with their words and their commands."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gearforge.advice.identify.doubts import Decider, decider, suspect
from gearforge.advice.identify.ranking import Ranked, ranked
from gearforge.advice.identify.specimen import Unknown
from gearforge.core.errors import Finding
from gearforge.design.design import Design
from gearforge.design.readings import Readings, Spans
from gearforge.wording.commands import command_for, table_of, typed_options
from gearforge.wording.identification import deciding, no_gear_fits, notes_on, size_of

_PLACES = 4  # of the lengths and the probabilities that are reported


@dataclass(frozen=True)
class Candidate:
    """A gear that the readings may come from. Lengths are mm and angles degrees."""

    size: str
    """Such as "module 2", "16 DP" or "6/8 DP stub"."""
    module: float
    """The normal module, also of an inch gear."""
    diametral_pitch: float | None
    is_standard: bool
    """Whether the size is one of a series. If not, the module is fitted."""
    pressure_angle: float
    shift: float
    mate_shift: float | None
    helix_angle: float
    misfit: float
    """The root mean square of the measured lengths less those of the new gear, so with any wear."""
    probability: float
    """By the misfit and by an estimate of how common such a gear is. The candidates are ranked by it."""
    design: Design
    """The new gear, and its mate if that was given."""
    command: str


@dataclass(frozen=True)
class Identification:
    """The candidates, the best first, and what to know of them."""

    candidates: tuple[Candidate, ...]
    advice: str | None
    """If the first two are close, the measurement that would decide."""
    notes: tuple[Finding, ...]
    """On the first candidate."""
    report: Mapping[str, Any] = field(repr=False, compare=False)
    """All of this as the command's JSON."""


def _candidate(found: Ranked) -> Candidate:
    gear = found.replacement
    return Candidate(
        size=size_of(gear),
        module=round(gear.values[Unknown.MODULE], 9),
        diametral_pitch=gear.system.diametral_pitch,
        is_standard=gear.system.module is not None,
        pressure_angle=gear.system.pressure_angle,
        shift=gear.values[Unknown.SHIFT],
        mate_shift=gear.mate_shift,
        helix_angle=gear.values[Unknown.HELIX],
        misfit=round(gear.misfit, _PLACES),
        probability=round(found.probability, _PLACES),
        design=gear.design,
        command=command_for(typed_options(gear.design)) or "",
    )


def _entry(candidate: Candidate) -> dict[str, Any]:
    """A candidate as JSON holds it."""
    return {**vars(candidate), "design": table_of(typed_options(candidate.design))}


def _decider_entry(next_step: Decider, advice: str | None) -> dict[str, Any]:
    return {
        "measure": next_step.measure.name,
        "span_teeth": next_step.measure.teeth or None,
        "expected": [round(next_step.first, _PLACES), round(next_step.second, _PLACES)],
        "is_decisive": next_step.is_decisive,
        "message": advice,
    }


def identify_from(readings: Readings) -> Identification:
    """Raises DesignError if the readings contradict each other."""
    found = ranked(readings)
    if not found:
        raise no_gear_fits(readings, suspect(readings))
    candidates, notes = tuple(map(_candidate, found)), tuple(notes_on(readings, found[0]))
    next_step = decider(readings, found)
    advice = deciding(readings, next_step) if next_step else None
    report = {
        "candidates": [_entry(candidate) for candidate in candidates],
        "close": _decider_entry(next_step, advice) if next_step else None,
        "notes": [{"code": note.code, "message": note.message} for note in notes],
    }
    return Identification(candidates, advice, notes, report)


def identify(
    *,
    teeth: int,
    tip_diameter: float | str | None = None,
    span: Spans | None = None,
    root_diameter: float | str | None = None,
    tip_helix_angle: float | str | None = None,
    mate_teeth: int | None = None,
    mate_tip_diameter: float | str | None = None,
    centre_distance: float | str | None = None,
    center_distance: float | str | None = None,
    accuracy: float | str | None = None,
) -> Identification:
    """The external spur or helical gears that these readings may come from. At least one length is needed.

    Lengths are mm and angles degrees. `span` has the length over each number of teeth, and `accuracy` is the standard
    deviation of a length. Raises DesignError if the readings contradict each other.

    >>> identify(teeth=20, span={3: 15.321, 4: 21.225}).candidates[0].command
    'gearforge spur -m 2 -z 20'
    """
    options: dict[str, Any] = {
        "teeth": teeth,
        "tip_diameter": tip_diameter,
        "span": span,
        "root_diameter": root_diameter,
        "tip_helix_angle": tip_helix_angle,
        "mate_teeth": mate_teeth,
        "mate_tip_diameter": mate_tip_diameter,
        "centre_distance": centre_distance,
        "center_distance": center_distance,
        "accuracy": accuracy,
    }
    return identify_from(Readings(**options))
