"""What there is to say of an identification, in sentences."""

from collections.abc import Iterator

from gearforge.advice.identify.doubts import Decider, Suspect, is_strained, likelier_count, spans_off_flank
from gearforge.advice.identify.priors import may_be_rounded, plain_module
from gearforge.advice.identify.ranking import Ranked
from gearforge.advice.identify.replacement import Replacement
from gearforge.advice.identify.specimen import Unknown
from gearforge.core.dialect import flag, listed, words
from gearforge.core.errors import DesignError, Finding
from gearforge.design.gearing import MAX_MODULE, MIN_MODULE
from gearforge.design.readings import Measure, Readings, as_given
from gearforge.formulas.measuring import calliper_share

_MICROMETER = 0.01  # mm, its accuracy over teeth; estimated
_HEAVY_WEAR = 0.25  # modules: backlash and the 0.1 of wear at which VDI 2736 ends a gear's life come to less
_FINE = 5  # accuracies; a larger difference is hidden by wear or by what is unknown, not by the instrument


def size_of(gear: Replacement) -> str:
    """The size and the depth of the teeth, as the trade names them."""
    system = gear.system
    if system.depth_pitch:
        return f"{system.diametral_pitch:g}/{system.depth_pitch:g} DP stub"
    size = f"{system.diametral_pitch:g} DP" if system.diametral_pitch else f"module {gear.values[Unknown.MODULE]:g}"
    return size + (" stub" if system.is_stub else "")


def _described(gear: Replacement) -> str:
    shift = gear.values[Unknown.SHIFT]
    return f"{size_of(gear)} at {gear.system.pressure_angle:g}°" + (f" with a shift of {shift:g}" if shift else "")


def _named(measure: Measure) -> str:
    if measure.teeth:
        return f"the span over {measure.teeth} {'teeth' if measure.teeth > 1 else 'tooth'}"
    return "the " + measure.name.replace("mate_", "mate's ").replace("_", " ")


def _figure(measure: Measure, value: float) -> str:
    return f"{value:.2f} mm" if measure.is_length else f"{value:.1f}°"


def deciding(readings: Readings, decider: Decider) -> str:
    """That the first two candidates are close, and what to measure."""
    measure = decider.measure
    outcomes = f"about {_figure(measure, decider.first)} on the first, {_figure(measure, decider.second)} on the second"
    if decider.is_decisive:
        return f"The first two are close. To decide, measure {_named(measure)} ({flag(measure.name)}): {outcomes}."
    text = (
        "The first two are close, and no one measurement is sure to decide. "
        f"The best is {_named(measure)} ({flag(measure.name)}): {outcomes}."
    )
    is_fine = abs(decider.first - decider.second) < _FINE * readings.accuracy
    if measure.is_length and is_fine and readings.accuracy > _MICROMETER:
        text += words(" With a micrometer, give {@accuracy=}.", accuracy=_MICROMETER)
    return text


def _if_helical(readings: Readings) -> str:
    """Helical teeth that are taken for straight ones fit badly, or fit another gear."""
    is_untold = readings.tip_helix_angle is None
    return words(" If the teeth are helical, give the {@tip_helix_angle}.") if is_untold else ""


def _doubts(readings: Readings, best: Ranked) -> Iterator[Finding]:
    gear, helical = best.replacement, _if_helical(readings)
    if teeth := likelier_count(readings, best):
        text = f"A gear of {teeth} teeth would fit these readings far better: count them again."
        yield Finding("miscounted", text + helical)
    if best.replacement.system.module is None:
        text = f"No standard size fits as well as {size_of(best.replacement)}, which is fitted and is no standard one."
        yield Finding("no-standard-size", f"{text}{helical} Count the teeth again before you print.")
    lost = max(gear.values[Unknown.THINNING], gear.values[Unknown.TIP_LOSS]) - 2 * readings.accuracy
    if is_strained(readings, best) or lost > _HEAVY_WEAR * gear.values[Unknown.MODULE]:
        text = "Even the first candidate fits poorly, unless the gear is badly worn: count the teeth and measure again."
        yield Finding("poor-fit", text + helical)
    for count in spans_off_flank(readings, best):
        yield Finding(
            "span-off-flank",
            words(
                "Over {count} teeth the jaws would miss the working flanks: take that {@span} over another number.",
                count=count,
            ),
        )


def _differences(readings: Readings, gear: Replacement) -> Iterator[Finding]:
    losses = {"thinner over a span": Unknown.THINNING, "smaller over the tips": Unknown.TIP_LOSS}
    lost = [f"{gear.values[own]:.2f} mm {how}" for how, own in losses.items() if gear.values[own] > readings.accuracy]
    if lost:
        yield Finding("worn", f"Your gear is {listed(lost)} than a new one, which is put down to backlash and wear.")
    if shortening := gear.values[Unknown.SHORTENING]:
        height = shortening * gear.values[Unknown.MODULE]
        yield Finding(
            "shortened-tips", f"The tips are {height:.2f} mm lower than standard, and the command keeps that."
        )
    short = (readings.tip_diameter or readings.root_diameter or 0.0) * (1 - calliper_share(readings.teeth))
    if gear.is_across_gap and short > readings.accuracy:
        yield Finding("odd-teeth", f"Callipers read {short:.2f} mm short across odd teeth, which is allowed for.")


def _other_mate(readings: Readings, gear: Replacement) -> Iterator[Finding]:
    """The command's mate takes up all the slack of the measured centre distance, which the real one may not."""
    if not readings.centre_distance:
        return
    mate = gear.design.nominal_gears()[0][1]
    if not readings.mate_tip_diameter:
        if abs(mate.shift - (gear.mate_shift or 0.0)) * mate.module > readings.accuracy:
            text = f"To take up the slack of those shafts, the command gives the mate a shift of {mate.shift:.2f}."
            yield Finding("other-mate", text)
        return
    made = 2 * mate.radius(mate.addendum)
    worn = gear.values[Unknown.TIP_LOSS] + _FINE * readings.accuracy + made * (1 - calliper_share(mate.teeth))
    if made - readings.mate_tip_diameter > worn:
        text = (
            "To fit those shafts, the command makes a mate of {made:.2f} mm over the tips, not your {own:g}. "
            "Print both gears, or keep your mate and its slack."
        )
        yield Finding("other-mate", words(text, made=made, own=readings.mate_tip_diameter))


def _assumptions(readings: Readings, gear: Replacement) -> Iterator[Finding]:
    if may_be_rounded(readings):
        yield Finding(
            "rounded",
            words(
                "A whole number of mm may have been rounded; if it is exact, give {@accuracy=}.",
                accuracy=readings.accuracy,
            ),
        )
    if not readings.span:
        yield Finding("no-span", words("Without a {@span} the pressure angle is only a guess."))
    if gear.values[Unknown.HELIX]:
        found = "The centre distance points to helical teeth. " if readings.tip_helix_angle is None else ""
        yield Finding("hand", found + words("The command makes a right-hand gear; for the other, add {@hand=left}."))
    if gear.mate_shift and not (readings.centre_distance or readings.mate_tip_diameter):
        yield Finding(
            "mate-shift", words("The mate's shift is assumed to be the opposite: give the {@centre_distance}.")
        )


def notes_on(readings: Readings, best: Ranked) -> list[Finding]:
    """What the user should know of the first candidate."""
    gear = best.replacement
    return [
        *_doubts(readings, best),
        *_differences(readings, gear),
        *_other_mate(readings, gear),
        *_assumptions(readings, gear),
    ]


def no_gear_fits(readings: Readings, suspect: Suspect | None) -> DesignError:
    """The error for readings that no gear gives."""
    given = {measure: as_given(measure, value) for measure, value in readings.measured.items()}
    everything, module = listed(given.values()), plain_module(readings)
    if suspect:
        cause = (
            f"{given[suspect.measure]} contradicts the other readings. "
            f"They fit {_described(suspect.others.replacement)}, "
            f"on which it would be about {_figure(suspect.measure, suspect.expected)}. Measure it again"
        )
    elif not MIN_MODULE <= module <= MAX_MODULE:
        return DesignError(
            f"With {readings.teeth} teeth, {everything} would make a module of about {module:.2g} mm, and gearforge "
            f"knows {MIN_MODULE:g} to {MAX_MODULE:g}. Check the {flag('teeth')}, and that the lengths are in mm."
        )
    elif len(given) == 1:
        cause = f"No gear of {readings.teeth} teeth that can be made has {everything}. Measure it again"
    else:
        cause = (
            f"{everything} contradict each other: no gear of {readings.teeth} teeth that can be made has them, even if "
            "it is shifted or worn. Measure them again"
        )
    counts = "the teeth" + (", and those in each span" if readings.span else "")
    rough = words(" For rough readings, raise the {@accuracy}.")
    return DesignError(f"{cause}, and count {counts}.{_if_helical(readings)}{rough}")


def chance_in_words(probability: float) -> str:
    """It rests on estimates, so it is never shown as certain."""
    return "> 99 %" if probability > 0.99 else "< 1 %" if probability < 0.01 else f"{100 * probability:.0f} %"
