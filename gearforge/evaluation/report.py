"""The report of an evaluation, and its types. docs/evaluate.md says what each key means."""

from collections.abc import Sequence
from typing import Any, TypedDict

from gearforge.evaluation.fatigue import Curve
from gearforge.evaluation.friction import Pairing
from gearforge.evaluation.lives import USUAL_LIFE, Life
from gearforge.evaluation.runs import Heat, Run, Step
from gearforge.evaluation.scatter import Mean
from gearforge.report.types import WarningEntry


class TemperatureEntry(TypedDict):
    column: str
    state: str
    temperature: float
    error: float | None
    time_constant: float | None
    predicted: float | None


class StepEntry(TypedDict):
    log: str
    sample: str
    step: int
    start: float
    duration: float
    readings: int
    idle: bool
    speed: float
    input_torque: float
    torque: float
    ambient: float
    efficiency: float | None
    efficiency_error: float | None
    predicted_efficiency: float | None
    friction_by_losses: float | None
    friction_by_heat: float | None
    temperatures: list[TemperatureEntry]


class MeanEntry(TypedDict):
    mean: float
    scatter: float | None
    points: int


class FrictionEntry(MeanEntry):
    materials: list[str]
    lubrication: str
    predicted: float | None
    by_losses: MeanEntry | None
    by_heat: MeanEntry | None


class LifeEntry(TypedDict):
    table: str
    row: int
    sample: str
    gear: str
    ending: str
    torque: float
    cycles: float
    root_stress: float
    root_temperature: float
    temperature_measured: bool
    reduced_stress: float | None


class CurveEntry(TypedDict):
    points: int
    slope: float
    slope_error: float
    scatter: float
    median: float
    lower: float


class FatigueEntry(TypedDict):
    material: str
    temperature: float
    predicted: float | None
    curve: CurveEntry | None
    lives: list[LifeEntry]


class EvaluationReport(TypedDict):
    format_version: int
    name: str
    simulated: bool
    losses: dict[str, float]
    steps: list[StepEntry]
    friction: list[FrictionEntry]
    fatigue: list[FatigueEntry]
    materials: list[dict[str, Any]]
    notes: list[str]
    warnings: list[WarningEntry]
    files: list[str]


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _temperature(heat: Heat) -> TemperatureEntry:
    own = heat.settling
    return {
        "column": "_".join(filter(None, heat.key)),
        "state": own.state,
        "temperature": own.temperature,
        "error": own.error,
        "time_constant": own.time_constant,
        "predicted": heat.predicted,
    }


def _step(run: Run, number: int, step: Step) -> StepEntry:
    time, mesh = run.time[step.place], step.specimen.mesh
    return {
        "log": run.table.source,
        "sample": step.specimen.name,
        "step": number,
        "start": float(time[0]),
        "duration": float(time[-1] - time[0]),
        "readings": len(time),
        "idle": step.is_idle,
        "speed": step.speed,
        "input_torque": step.sensed,
        "torque": max(step.torque, 0.0),
        "ambient": step.ambient,
        "efficiency": _percent(step.efficiency),
        "efficiency_error": _percent(step.efficiency_error),
        "predicted_efficiency": 100 * mesh.efficiency_at(mesh.coefficient, True) if mesh.friction else None,
        "friction_by_losses": step.friction_by_losses,
        "friction_by_heat": step.friction_by_heat,
        "temperatures": list(map(_temperature, step.heats)),
    }


def step_entries(runs: Sequence[Run]) -> list[StepEntry]:
    return [_step(run, number, step) for run in runs for number, step in enumerate(run.steps, 1)]


def _mean(mean: Mean) -> MeanEntry:
    return {"mean": mean.value, "scatter": mean.scatter, "points": mean.points}


def friction_entry(pairing: Pairing) -> FrictionEntry:
    *materials, lubrication = pairing.specimen.pairing
    return {
        "materials": materials,
        "lubrication": lubrication,
        **_mean(pairing.friction),
        "predicted": pairing.specimen.mesh.coefficient or None,
        "by_losses": _mean(pairing.by_losses) if pairing.by_losses else None,
        "by_heat": _mean(pairing.by_heat) if pairing.by_heat else None,
    }


def _life(life: Life, curve: Curve) -> LifeEntry:
    return {
        "table": life.table.source,
        "row": life.row,
        "sample": life.specimen.name,
        "gear": life.gear.gear.role,
        "ending": life.ending,
        "torque": life.torque,
        "cycles": life.cycles,
        "root_stress": life.stress,
        "root_temperature": life.temperature,
        "temperature_measured": life.is_temperature_measured,
        "reduced_stress": curve.stress_of(life),
    }


def _curve(curve: Curve) -> CurveEntry:
    return {
        "points": len(curve.broken),
        "slope": curve.slope,
        "slope_error": curve.slope_error,
        "scatter": curve.scatter,
        "median": float(curve.median(USUAL_LIFE)),
        "lower": float(curve.lower(USUAL_LIFE)),
    }


def fatigue_entry(curve: Curve) -> FatigueEntry:
    return {
        "material": curve.material.name,
        "temperature": curve.temperature,
        "predicted": curve.predicted(USUAL_LIFE),
        "curve": None if curve.why_not else _curve(curve),
        "lives": [_life(life, curve) for life in curve.lives],
    }
