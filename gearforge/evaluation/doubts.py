"""Where the measurements are too few, unsettled, or at odds with each other or with the design."""

from collections.abc import Iterator, Sequence

from gearforge.core.dialect import flag, listed
from gearforge.core.errors import Finding
from gearforge.evaluation.fatigue import ADVISED, Curve
from gearforge.evaluation.friction import FEWEST_STEPS, Pairing
from gearforge.evaluation.runs import Run, Step
from gearforge.formulas.stand import power

# These limits are judgements.
_LEAST_IN_STEPS = 0.7  # of a run's readings
_RATIO_ERROR = 0.02
_MOST_SCATTER = 0.25  # of the friction, over its mean
_MOST_DISAGREEMENT = 1.5  # between the two ways to the friction
_LEAST_WARMING_SHARE = 0.9
_IDLE_ERROR = 0.01  # of the designed power


def _at(run: Run, steps: Sequence[Step]) -> str:
    numbers = [str(run.steps.index(step) + 1) for step in steps]
    return f"{run.table.source}, step{'s' * (len(steps) > 1)} {listed([*numbers[:8], *['more'][: len(steps) > 8]])}"


def _of_losses(run: Run) -> Iterator[Finding]:
    if steps := [step for step in run.steps if step.efficiency is not None and step.friction_by_losses is None]:
        share = 100 * (steps[0].efficiency or 0.0)
        less, more = ("lower", "raise") if share > 99 else ("raise", "lower")
        cure = f"{less} {flag('seal_loss')} or {more} {flag('bearing_efficiency')}, and "
        message = f"{_at(run, steps)}: an efficiency of {share:.1f} % fits no friction, and is left out; {cure}"
        yield Finding("impossible-efficiency", f"{message}check the torques' zero and unit, and which is which.")
    designed = run.specimen.service
    for step in [step for step in run.steps if step.is_idle][:1]:
        taken = float(power(step.sensed, step.speed))
        if abs(taken - 4 * step.seal_loss) > _IDLE_ERROR * float(power(designed.torque, step.speed)) + 0.15 * taken:
            fitting = taken / 4 * (designed.speed or 0.0) / step.speed
            yield Finding(
                "idle-losses",
                f"{_at(run, [step])}: without load the stand takes {taken:.3g} W, and its seals are assumed to take "
                f"{4 * step.seal_loss:.3g}. Unless a sensor's zero is off, {flag('seal_loss')} should be "
                f"{fitting:.2g}.",
                {"seal_loss": float(f"{fitting:.2g}")},
            )


def of_run(run: Run) -> Iterator[Finding]:
    """What is doubtful in one run."""
    loaded, specimen = [step for step in run.steps if not step.is_idle], run.specimen
    if run.share_in_steps < _LEAST_IN_STEPS:
        message = (
            f"{run.table.source}: only {100 * run.share_in_steps:.0f} % of the readings lie in steps of a steady load"
        )
        yield Finding("unsteady", f"{message}. Hold each load longer, and check the unit of the time.")
    if steps := [step for step in loaded if not all(heat.settling.is_known for heat in step.heats)]:
        is_sparse = all(heat.settling.state != "unsettled" for step in steps for heat in step.heats)
        cause = "has too few readings to tell whether it has settled" if is_sparse else "has not settled"
        cure = "Read it five times or more in a step" if is_sparse else "Hold the load longer"
        yield Finding("unsettled", f"{_at(run, steps)}: the temperature {cause}, and is left out. {cure}.")
    ratios = {step: step.speed / step.output_speed for step in run.steps if step.output_speed}
    if steps := [step for step, ratio in ratios.items() if abs(ratio / specimen.ratio - 1) > _RATIO_ERROR]:
        yield Finding(
            "other-ratio",
            f"{_at(run, steps)}: the speeds are in the ratio {ratios[steps[0]]:.4g}, and the teeth of "
            f"{specimen.name} in {specimen.ratio:.4g}. See that this is the right sample, and that its first gear "
            "drives.",
        )
    yield from _of_losses(run)


def of_pairing(pairing: Pairing) -> Iterator[Finding]:
    """What is doubtful in one friction."""
    mean, title = pairing.friction, f"The friction of {pairing.title},"
    if mean.points < FEWEST_STEPS:
        steps = "one step" if mean.points == 1 else f"{mean.points} steps"
        yield Finding(
            "too-few-points", f"{title} rests on {steps}, which is too few to trust: run {FEWEST_STEPS} or more."
        )
    if mean.scatter and mean.scatter > _MOST_SCATTER * mean.value:
        message = f"{title} scatters by {100 * mean.scatter / mean.value:.0f} % from step to step"
        yield Finding("wide-scatter", f"{message}. If it falls as the load rises, {flag('seal_loss')} may be too low.")
    if pairing.by_losses and pairing.by_heat:
        losses, heat = pairing.by_losses.value, pairing.by_heat.value
        if max(losses / heat, heat / losses) > _MOST_DISAGREEMENT:
            yield Finding(
                "heat-disagrees",
                f"{title} is {losses:.2g} by the losses and {heat:.2g} by the temperatures, so the gears run "
                f"{'hotter' if heat > losses else 'cooler'} than the rating will say. Check the stand's losses, "
                "and the design's housing and housing_area.",
            )


def of_curve(curve: Curve) -> Iterator[Finding]:
    """What is doubtful in one material's lives."""
    name, count = curve.material.name, len(curve.broken)
    if hot := [life for life in curve.lives if life.ending == "root" and curve.is_too_hot(life)]:
        where = f"{hot[0].table.source}, row {hot[0].row}{' and others' * (len(hot) > 1)}"
        message = f"{where}: at {hot[0].temperature:.0f} °C in its root, {name} has hardly any strength"
        yield Finding("too-hot-for-fatigue", f"{message}, so this is left out. Give the temperature if you read it.")
    if reason := curve.why_not:
        yield Finding("too-few-points", f"The lives of {name} give no fatigue curve: {reason}.")
    elif count < ADVISED or curve.slope_error >= curve.slope:
        message = f"The fatigue curve of {name} rests on {count} broken teeth, and its slope is {curve.slope:.2g}"
        cure = f"test {max(ADVISED, 2 * count)} or more, at loads that lie far apart"
        yield Finding("too-few-points", f"{message} ± {curve.slope_error:.2g}, which is too few to trust: {cure}.")
    if not reason and (share := min(map(curve.warming_share, curve.broken))) < _LEAST_WARMING_SHARE:
        coolest = min(life.temperature for life in curve.broken)
        yield Finding(
            "temperatures-differ",
            f"The teeth of {name} broke at {coolest:.0f} to {curve.temperature:.0f} °C. The curve is for the hottest, "
            f"so it lies up to {100 * (1 - share):.0f} % under the cooler tests. To lose less, keep the temperature "
            "even, as by running higher torques more slowly.",
        )
    if not reason and (strength := curve.material.strength):
        highest = float(curve.lower(min(life.cycles for life in curve.broken))) / 2
        if highest > strength:
            yield Finding(
                "above-yield",
                f"The lives of {name} give a fatigue strength of up to {highest:.3g} MPa, and the rating takes none "
                f"above its yield strength of {strength:g}. Check the torques and the infill, or raise strength in the "
                "material's file.",
            )
