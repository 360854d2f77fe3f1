"""All the checks of a gearbox together."""

from collections.abc import Mapping
from typing import NamedTuple

from gearforge.core.arrays import Array
from gearforge.gearset.gearset import Gearset
from gearforge.parts.part import Part
from gearforge.solid.triangles import Indices
from gearforge.verify.unit import holding, order, overlaps, screws
from gearforge.verify.unit.pieces import Pieces


class Proof(NamedTuple):
    faults: list[str]  # in words
    end_floats: dict[str, float]  # of each piece that turns: how far it slides from one stop to the other, in mm


def prove_unit(gearset: Gearset, triangles: Mapping[Part, tuple[Array, Indices]]) -> Proof:
    """Given the vertices and the faces of each different part."""
    pieces = Pieces(gearset, triangles)
    travels = holding.travels(pieces)
    faults = [*overlaps.at_rest(pieces), *overlaps.in_a_turn(pieces), *holding.loose(pieces, travels)]
    faults += [*holding.unsupported(pieces), *screws.faults(pieces), *order.faults(pieces)]
    return Proof(faults, {name: sum(both) for name, both in travels.items()})
