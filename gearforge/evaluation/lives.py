"""From a table of lives to the root stress, the temperature and the load cycles of each test."""

import re
from collections.abc import Iterator, Mapping
from math import isfinite, isnan
from typing import Literal, NamedTuple

from gearforge.analysis.rating.assessment import Assessment
from gearforge.analysis.rating.mesh import RatedGear
from gearforge.analysis.rating.properties import ROOM
from gearforge.core.errors import DesignError
from gearforge.design.options import shown
from gearforge.evaluation.runs import predicted_temperature
from gearforge.evaluation.specimens import Specimen, Specimens
from gearforge.evaluation.tables import Table

Ending = Literal["root", "runout", "other"]
"""A tooth broke at its root, the test was stopped, or the gear failed in another way."""

USUAL_LIFE = 1e6
"""The cycles at which strengths are compared."""
_YES, _NO = "yes|y|true|1|x", "no|n|false|0|-"
_ENDINGS: dict[Ending, str] = {
    "root": rf"{_YES}|(tooth |root )*(root|broken?|break(age)?|fractured?|cracked|fatigue|failed|failure)",
    "runout": rf"{_NO}|run ?-?out|survived|stopped|suspended|intact|unbroken|(did not|didn't|not?) (break|broken|fail)",
    "other": r"wear|worn|melted|melting|thermal|overheated|pitting|flank|deformed|hub|key|other",
}


class Life(NamedTuple):
    """One test, for the gear that broke or was likeliest to."""

    table: Table
    row: int
    specimen: Specimen
    gear: RatedGear
    torque: float
    cycles: float
    stress: float  # σ_F
    temperature: float  # at its root
    is_temperature_measured: bool
    ending: Ending


def _meant(word: str) -> Ending:
    plain = " ".join(word.lower().removesuffix(".0").split())
    if found := next((ending for ending, words in _ENDINGS.items() if re.fullmatch(words, plain)), None):
        return found
    raise DesignError(f"result: {shown(word)} is not known; write root, runout, wear, melted or other.")


def _ending(table: Table, at: int) -> Ending:
    """An empty cell means the opposite of the others, where those all say the same."""
    runout, results = table.said("runout")[at], table.said("result")
    if runout and not re.fullmatch(f"{_YES}|{_NO}", runout.lower()):
        raise DesignError(f"runout: {shown(runout)} is not known; write yes or no.")
    if table.rows[at] in table.open_ended or re.fullmatch(_YES, runout.lower()):
        return "runout"
    if results[at]:
        return _meant(results[at])
    said = {word.lower() for word in results if word}
    if said and all(re.fullmatch(_YES, word) for word in said):
        return "runout"
    if any(re.fullmatch(_ENDINGS["root"], word) for word in said):
        raise DesignError("its result is empty, and other rows have one; write root or runout.")
    return "root"


def _usage(found: Assessment, index: int) -> float:
    """A gear's root stress over its strength when cool. The predicted heat of an overload would leave neither any."""
    gear, loads = found.mesh.gears[index], found.loads[index]
    strength = gear.properties.root_fatigue(ROOM, USUAL_LIFE)
    return (loads.root_stress or 0.0) / (gear.strength_share.value * ((strength and strength.value) or 1.0))


def _gear(word: str, specimen: Specimen, found: Assessment) -> int:
    """Without a word for it, the plastic gear whose root is loaded most for its strength."""
    rated = [index for index, own in enumerate(found.mesh.gears) if own.form and not own.material.is_metal]
    if not rated:
        raise DesignError(f"{specimen.name} has no plastic gear whose root is rated, so its life gives no curve.")
    if not word:
        return max(rated, key=lambda index: _usage(found, index))
    if (index := specimen.gear_called(word)) is None or index not in rated:
        names = " or ".join(found.mesh.gears[index].gear.role for index in rated)
        raise DesignError(f"gear: {shown(word)} is no plastic gear of {specimen.name}; write {names}.")
    return index


def _root_temperature(table: Table, at: int, specimen: Specimen, found: Assessment, index: int) -> float | None:
    """From a temperature that was read there or elsewhere, in the ratio of the predicted rises."""
    ambient, root = found.service.ambient, found.loads[index].root_temperature
    keys = [key for key, own in table.numbers.items() if key[0].endswith("temperature") and isfinite(own[at])]
    if not keys:
        return None
    own = str(index + 1)  # a column that names no gear is of the one that broke
    name, gear = min(keys, key=lambda key: (specimen.gear_called(key[1] or own) != index, key[0] != "root_temperature"))
    read = float(table.numbers[name, gear][at])
    predicted = predicted_temperature(found, (name, gear or own), specimen, table.source)
    if root is None or predicted is None or predicted <= ambient:
        return read
    return ambient + (read - ambient) * (root - ambient) / (predicted - ambient)


def _life(table: Table, at: int, specimen: Specimen, friction: float | None) -> Life:
    designed = specimen.service
    torque, speed, ambient, hours, cycles = (
        float(table.get(key)[at]) for key in ("torque", "speed", "ambient", "life", "cycles")
    )
    if not abs(torque) > 0 or speed == 0 or (isnan(hours) and isnan(cycles)):
        raise DesignError("a life needs its torque, and its cycles or its life in hours at a speed above 0.")
    speed = abs(speed) if isfinite(speed) else designed.speed or 0.0
    found = specimen.at(abs(torque), speed, ambient if isfinite(ambient) else designed.ambient, friction)
    index = _gear(table.said("gear")[at], specimen, found)
    gear, loads, read = (
        found.mesh.gears[index],
        found.loads[index],
        _root_temperature(table, at, specimen, found, index),
    )
    assert loads.root_stress and loads.root_temperature is not None
    return Life(
        table,
        int(table.rows[at]),
        specimen,
        gear,
        abs(torque),
        cycles if isfinite(cycles) else max(found.mesh.cycles(gear, speed, hours), 1.0),
        loads.root_stress,
        loads.root_temperature if read is None else read,
        read is not None,
        _ending(table, at),
    )


def lives_in(table: Table, specimens: Specimens, frictions: Mapping[tuple[str, ...], float]) -> Iterator[Life]:
    """`frictions` has the measured one of each pairing, with which a temperature that was not read is predicted."""
    for at, name in enumerate(table.said("sample")):
        specimen = specimens.of(table, name)
        try:
            yield _life(table, at, specimen, frictions.get(specimen.pairing))
        except DesignError as error:
            raise DesignError(f"{table.source}, row {table.rows[at]}: {error}") from None
