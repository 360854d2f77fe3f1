"""Plans one screened train in full: laid out, rated and rolled, as the command would do it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gearforge.advice.pipeline import CollisionFree, Pipeline, draft, gears_alone
from gearforge.advice.search.goals import Figures, excess
from gearforge.advice.search.measures import Measured
from gearforge.advice.search.space import Space, density_of
from gearforge.analysis.printability import bed_faults
from gearforge.analysis.rating.checks import TEMPERATURE
from gearforge.analysis.rating.drive import drive_of, locking_friction
from gearforge.analysis.rating.rating import Rating
from gearforge.core.arrays import rows
from gearforge.core.faults import Fault, Refusal
from gearforge.core.rounding import round_up
from gearforge.design.design import Design
from gearforge.design.load import LEAST_TORQUE
from gearforge.gearset.extent import box_of, volume_of
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.motion import Motion
from gearforge.kinds.stage_types.base import Choices
from gearforge.kinds.stage_types.designs import ChosenStage, design_of, options_of
from gearforge.kinds.stage_types.schemes import TYPES

_TOLERATED = "outside-range", "old-preset"  # these tell how sure the rating is, and are no fault of the gears


class Proof(NamedTuple):
    """A design that keeps every limit."""

    options: Mapping[str, Any]
    design: Design
    gearset: Gearset
    rating: Rating | None
    ratio: float
    figures: Figures
    remarks: Sequence[Fault]
    kinds: Sequence[str] = ()  # of its stages, as a search knows them


class Failure(NamedTuple):
    """Why a train that passed the screen does not pass its plan."""

    stage: int | None = None  # whose teeth or body are at fault
    margin: float | None = None  # if it is too weak
    tightness: float | None = None  # if it is too large


def _chosen_stages(space: Space, train: Measured) -> list[ChosenStage]:
    scheme, chosen = space.schemes[int(train.trains.scheme)], []
    for number in range(len(scheme.types)):
        stage = rows(train.trains.stages, number)
        own, module, choice = TYPES[stage.type], float(space.modules[stage.module]), stage.choices
        if scheme.doubles_back:  # the pairs are then made to the same typed distance
            distance = train.trains.stages.room.distance[0] * space.modules[train.trains.stages.module[0]]
            choice = choice._replace(distance=np.round(distance, 4) / module)
        settings = own.stages(Choices(*(np.asarray(field)[..., None] for field in choice)), space.friction).settings
        chosen.append(ChosenStage(own, own.style_of(choice).kind, own.options(choice, settings[:, 0].tolist(), module)))
    return chosen


def _loaded(space: Space, options: Mapping[str, Any], gain: float) -> dict[str, Any]:
    """With the torques at the input, given the output's over the input's."""
    need = space.need
    torques = {"torque": need.load, "peak_torque": need.peak_torque}
    given = {name: value for name, value in torques.items() if value}
    return {
        **options,
        **{
            name: max(round_up(value / gain), LEAST_TORQUE) if need.output_torque else value
            for name, value in given.items()
        },
    }


def _with_backlash(options: Mapping[str, Any], faults: Sequence[Fault]) -> dict[str, Any]:
    """With what heat and moisture ask for in each stage."""
    stages = list(options.get("stages", [options]))
    for found in faults:
        stages[found.stage or 0] = {**stages[found.stage or 0], **found.remedies[0]}
    return {**options, "stages": stages} if "stages" in options else stages[0]


def _locks(space: Space, gearset: Gearset, rating: Rating | None) -> bool:
    if rating:
        return any(own and own.locks for own in rating.drive.efficiencies)
    return (locking_friction(gearset, Motion(gearset)) or np.inf) <= space.friction.least


def _mass(gearset: Gearset) -> float:
    total = 0.0
    for part in (member.part for member in gearset.members):
        material = gearset.stages[part.toothings[0].stage].design.materials[part.toothings[0].index]
        total += volume_of(part) * density_of(material)
    return total


def _rated_figures(screened: Figures, rating: Rating) -> Figures:
    verdict, service = rating.verdict, rating.service
    assert verdict and verdict.capacity
    heats = [check.value for check in verdict.checks if check.name == TEMPERATURE and check.value is not None]
    return screened._replace(
        efficiency=np.asarray(rating.drive.passed_on(len(rating.drive.efficiencies))),
        warming=np.asarray(max(heats, default=service.ambient) - service.ambient),
        margin=np.asarray(verdict.capacity.torque / service.torque),
    )


def _ratio_of(gearset: Gearset) -> float:
    return abs(Motion(gearset).ratio(gearset.stages[0].input, gearset.stages[-1].output))


def _laid_out(space: Space, options: Mapping[str, Any]) -> tuple[dict[str, Any], Design, Gearset]:
    """With its load. The torque at the input may follow from the gears' losses, and a gearbox from that torque."""
    gearset = gears_alone(design := design_of(loaded := _loaded(space, options, space.need.ratio)))
    if space.need.output_torque:
        gain = _ratio_of(gearset) * drive_of(gearset).passed_on(len(gearset.stages))
        gearset = gearset.running_as(design := design_of(loaded := _loaded(space, options, gain)))
    return loaded, design, draft(design) if design.gearbox else gearset


def _judged(space: Space, options: Mapping[str, Any], screened: Figures, pipeline: Pipeline) -> Proof | Failure:
    """Lays a design out, rates it and rolls it. The roll comes last, since it takes longest."""
    need, (options, design, gearset) = space.need, _laid_out(space, options)
    sides, ratio = np.array(gearset.unit.size) if gearset.unit else box_of(gearset), _ratio_of(gearset)
    if need.max_size and (tightness := float(excess(sides, need.max_size))) > 1 + 1e-9:
        return Failure(tightness=tightness)
    if faults := [*Pipeline().faults(CollisionFree(gearset, [])), *(bed_faults(gearset) if space.bed else ())]:
        return Failure(faults[0].stage)
    figures, rating, remarks = screened._replace(sides=sides, mass=np.asarray(_mass(gearset))), None, []
    if need.load:
        rating = Rating.of(gearset)
        if not (rating.verdict and rating.verdict.capacity):
            return Failure()
        figures = _rated_figures(figures, rating)
        if not rating.verdict.passes:
            return Failure(margin=min(check.reserve for check in rating.verdict.checks))
        if binding := list(rating.binding(design)):
            is_open = not any(
                own.backlash is not None for own in (design.stage_designs()[it.stage or 0] for it in binding)
            )
            return _judged(space, _with_backlash(options, binding), screened, pipeline) if is_open else Failure()
        remarks = list(rating.faults(design))
    if any(found.code not in _TOLERATED for found in remarks) or (
        need.self_locking and not _locks(space, gearset, rating)
    ):
        return Failure()
    running = pipeline.buildable(design, gearset)
    if running.faults or running.gearset is not gearset:
        return Failure()
    return Proof(options, design, gearset, rating, ratio, figures, remarks)


def proved(space: Space, train: Measured, pipeline: Pipeline) -> Proof | Failure:
    """The design of one screened train, if its plan keeps every limit. Raises DesignError for a value out of range."""
    doubles_back = space.schemes[int(train.trains.scheme)].doubles_back
    layout = "coaxial" if doubles_back else "folded" if train.is_folded else None
    stages = _chosen_stages(space, train)
    try:
        outcome = _judged(space, options_of(space.need, stages, layout), train.figures, pipeline)
    except Refusal as refused:
        return Failure(refused.fault.stage)
    return outcome._replace(kinds=[stage.name for stage in stages]) if isinstance(outcome, Proof) else outcome
