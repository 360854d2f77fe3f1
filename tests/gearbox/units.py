"""Gearboxes for the tests, and their pieces as solids."""

from functools import cache

from gearforge import build
from gearforge.verify.unit.pieces import Pieces
from tests.measuring import design

PAIR = "spur -m 1.5 -z 18:27 -b 6 --tolerance 0.01"
PLANETARY = "planetary -m 1 -z 18:21 -b 6 --motor nema17 --tolerance 0.01"
KEYED_SUN = "train -m 2 --stage '18:30 bore=8 bore_shape=keyway' --stage 'planetary 18:18'"
TWO_ALIKE = "train -m 1 -b 6 --stage 'planetary 18:21' --stage 'planetary 18:21' --tolerance 0.01"
LOAD = "--speed 300 --material petg --lubrication grease"


def housed(line, **changes):
    return design(line, gearbox=True, **changes)


def numbers(line, **changes):
    return build(housed(line, **changes), dry_run=True).report


@cache
def built(line):
    return build(housed(line))


def pieces_of(result, gearset=None):
    triangles = {part.part: (part.built.vertices, part.built.faces) for part in result._parts}
    return Pieces(gearset or result._plan.gearset, triangles)


def names(report):
    return [part["name"] for part in report["parts"]]


def shaft(report, name):
    return next(own for own in report["gearbox"]["shafts"] if own["part"].startswith(name))
