"""The sentences of a search."""

from collections.abc import Iterator
from math import ceil

from gearforge.advice.search.limits import WaysOut
from gearforge.analysis.rating.friction import LEAST_DRY
from gearforge.core.dialect import as_typed, flag, listed, spell, words
from gearforge.core.errors import Change, DesignError, Finding
from gearforge.design.printing import FINEST_MODULE
from gearforge.gearset.gearset import Stage
from gearforge.kinds.stage_types.need import Need

_LOADS = "torque", "output_torque", "peak_torque"


def stage_in_brief(stage: Stage, name: str) -> str:
    """Such as "helical 13:65 lcr, m 1.5, helix 15°", given the `name` by which a search knows its kind."""
    design, helix, diameter = stage.design, stage.defaults.get("helix_angle"), stage.defaults.get("worm_diameter")
    sizes = [f"m {design.module_mm:g}", helix and f"helix {helix:g}°", diameter and f"Ø{diameter:g}"]
    return ", ".join(filter(None, [" ".join(filter(None, [name, spell(design.tooth_counts), design.profile])), *sizes]))


def layout_in_brief(layout: str, stages: int) -> list[str]:
    """A word on how stages stand, unless they are in line. An odd number of coaxial pairs ends on the other axis."""
    if layout == "inline":
        return []
    return ["(back and forth)" if layout == "coaxial" and stages % 2 else f"({layout})"]


def _way(change: Change) -> str:
    """What to type, or to leave out."""
    same = {
        name: value[0] if name in ("stages", "module") and value and value[0] == value[1] else value
        for name, value in change.items()
    }
    dropped = (
        [f"leave out {listed(flag(name) for name, value in change.items() if value is None)}"]
        if None in change.values()
        else []
    )
    given = [f"give {as_typed(same)}"] if any(value is not None for value in change.values()) else []
    return " and ".join([*given, *dropped])


def _in_the_way(change: Change) -> str:
    names = [flag(name) for name in change if name != "peak_torque"]
    return f"{listed(names)} {'is' if len(names) == 1 else 'are'} in the way"


def nothing_fits(need: Need, ways: WaysOut) -> DesignError:
    """Which limit is in the way, and the least that it must give."""
    none = "No design was found for this need"
    said = [f"{none}."]
    for number, change in enumerate(ways.changes):
        if number:
            said.append(f"Or else {_way(change)}.")
        else:
            said[0] = f"{none}: {_in_the_way(change)}."
            said.append(f"About the least that will do: {_way(change)}.")
    if ways.part_size:
        text = "A {@printer} whose bed holds a part of {size} mm would do{too}."
        said.append(words(text, size=ceil(ways.part_size), too=" as well" if ways.changes else ""))
    if not (ways.changes or ways.part_size):
        said.append(words("No one limit is the cause. Try a {@ratio} nearer to 1, or fewer limits."))
    if need.self_locking and need.axes == "coaxial" and not need.load:
        text = "Without a load a split ring is judged at a friction of {friction:g}, and few lock so; give the load."
        said.append(words(text, friction=LEAST_DRY))
    if need.module and need.module[1] < FINEST_MODULE * (line := need.pair.machine.line_width or 0.0):
        said.append(words("That {@module} is too fine for a {@printer} whose line is {line:g} mm wide.", line=line))
    if need.lubrication in (None, "dry") and any(change.keys() & _LOADS for change in ways.changes):
        said.append(words("Dry gears mostly fail by wear, so {@lubrication=grease} or a shorter {@life} may help too."))
    return DesignError(" ".join(said), next(iter(ways.changes), None))


def notes_on(need: Need, is_exhaustive: bool, is_estimate: bool) -> Iterator[Finding]:
    """What a list does not show of itself."""
    if not is_exhaustive:
        text = (
            "There were too many designs to try all, so a better one may exist. Limits on the {@stages}, the {@kind} "
        )
        yield Finding("narrowed", words(text + "or the {@teeth_range} let the search look closer."))
    if not need.load:
        text = "Without a load these are the smallest gears that print. {@output_torque}, {@speed} and {@material} "
        yield Finding("not-rated", words(text + "size them to last."))
    if is_estimate:
        yield Finding("estimate", "The ratings of prints and of worms are estimates, and so is each margin.")
    if not all(own and own.density for own in need.pair.materials):
        yield Finding("mass-of-pla", "Where no material gives a density, the mass is that of solid PLA.")
