"""Which samples have the same geometry, and so are built together."""

import hashlib
import json
import uuid
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from gearforge.advice.pipeline import draft
from gearforge.design.alignment import Alignment
from gearforge.design.design import Design
from gearforge.design.gearing import Gearing
from gearforge.design.load import Load
from gearforge.design.options import plain
from gearforge.family.work import Batch

BATCH_SIZE = 16  # samples whose files are in memory together
_NOT_GEOMETRY = {"name"} | (Load.model_fields.keys() | Alignment.model_fields.keys()) - Gearing.model_fields.keys()


def digest(*values: Any) -> str:
    """A short text that is the same only for the same values."""
    return hashlib.sha256(json.dumps(plain(values), sort_keys=True, default=repr).encode()).hexdigest()[:32]


def _shape(design: Design) -> str:
    left_out = {"name"} if design.gearbox else _NOT_GEOMETRY  # a gearbox is sized for its load
    return digest(design.kind, {name: value for name, value in design.given().items() if name not in left_out})


def _resolved(design: Design) -> str | None:
    """The geometry with its defaults filled in, so that a preset and its numbers count as the same."""
    try:
        return _shape(draft(design).resolved)
    except Exception:  # the worker meets the same fault, and reports it with its remedy
        return None


def batches(designs: Mapping[int, Design], *, by_geometry: bool) -> Iterator[Batch]:
    """The designs in batches, each of one geometry; without `by_geometry`, merely in order."""
    run = uuid.uuid4().hex  # what a worker keeps from one run does not serve the next
    geometries: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    alike = Counter((design.kind, design.tooth_counts) for design in designs.values())
    for number, design in designs.items():
        typed = _shape(design) if by_geometry else ""
        if by_geometry and typed not in geometries:
            geometries[typed] = (alike[design.kind, design.tooth_counts] > 1 and _resolved(design)) or typed
        groups.setdefault(geometries.get(typed, ""), []).append(number)
    for geometry, numbers in groups.items():
        for start in range(0, len(numbers), BATCH_SIZE):
            yield Batch(run + geometry, {number: designs[number] for number in numbers[start : start + BATCH_SIZE]})
