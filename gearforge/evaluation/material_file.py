"""The materials that the tests give, and their files."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from gearforge.core.dialect import listed
from gearforge.core.rounding import round_down, round_up
from gearforge.design.materials import Material, materials
from gearforge.design.options import LONGEST_NAME, plain
from gearforge.design.text import FORMAT_VERSION
from gearforge.evaluation.fatigue import SURVIVING, Curve
from gearforge.evaluation.friction import Pairing


class Tested(NamedTuple):
    """A material, and the keys of the file that has what the tests have found of it."""

    base: Material
    keys: dict[str, Any]
    found: Sequence[str]  # those keys that the tests gave

    @property
    def material(self) -> Material:
        return Material(**self.keys)

    @property
    def text(self) -> str:
        """As TOML, which writes these numbers, lists and printable texts as JSON does."""
        keys = {"format_version": FORMAT_VERSION, **self.keys}
        return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in keys.items())


def friction_key(pairing: Pairing) -> tuple[Material, str] | None:
    """The material and the key that can hold a pairing's friction: that of one plastic, dry on itself or on metal."""
    mesh = pairing.specimen.mesh
    plastics = [gear.material for gear in mesh.gears if not gear.material.is_metal]
    if mesh.lubrication != "dry" or len({material.name for material in plastics}) != 1:
        return None
    return plastics[0], "friction" if len(plastics) == 2 else "friction_on_metal"


def _findings(pairings: Sequence[Pairing], curves: Sequence[Curve]) -> Iterator[tuple[Material, dict[str, Any], str]]:
    for pairing in pairings:
        if place := friction_key(pairing):
            mean, how = pairing.friction, "losses" if pairing.by_losses else "temperatures"
            yield (
                place[0],
                {place[1]: float(f"{mean.value:.3g}")},
                f"{place[1]} from the {how} of {mean.points} step{'s' * (mean.points > 1)}",
            )
    for curve in (curve for curve in curves if not curve.why_not):
        cycles = [life.cycles for life in curve.broken]
        keys = {
            "root_fatigue": curve.terms,
            "fatigue_cycles": [round_down(min(cycles)), min(round_up(max(cycles)), 1e12)],
            "fatigue_temperatures": [round(curve.temperature, 2)] * 2,
        }
        yield curve.material, keys, f"root_fatigue from {len(cycles)} lives, for {100 * SURVIVING:g} % of the gears"


def tested_materials(pairings: Sequence[Pairing], curves: Sequence[Curve], is_simulated: bool) -> list[Tested]:
    """Each material of which the tests have found anything that a file can hold."""
    groups: dict[str, list[tuple[Material, dict[str, Any], str]]] = {}
    for finding in _findings(pairings, curves):
        groups.setdefault(finding[0].name, []).append(finding)
    found = []
    for name, findings in groups.items():
        base, new = findings[0][0], {key: value for _, keys, _ in findings for key, value in keys.items()}
        how, ending = ("SIMULATED, not measured", "simulated") if is_simulated else ("Measured", "tested")
        own = {
            "name": f"{name[: LONGEST_NAME - 10].removesuffix(f'-{ending}')}-{ending}",
            "source": f"{how}: {listed(said for *_, said in findings)}. The rest is {name}'s.",
            "process": base.made_by,
        }
        rest = {"base": name} if materials().get(name) == base else plain(base)
        found.append(Tested(base, {**rest, **own, **new}, list(new)))
    return found
