"""What a worker does with a batch of samples. All that goes in and out is plain data, so no disk need be shared."""

import os
import tempfile
import threading
import traceback
from dataclasses import dataclass, field
from pathlib import Path

from gearforge.building import CheckedPart, make_parts, plan_for
from gearforge.core.dialect import Dialect, speaking
from gearforge.core.errors import DesignError, GearforgeError, unexpected
from gearforge.design.design import Design
from gearforge.plan import Plan
from gearforge.report.document import report_of
from gearforge.report.types import Report
from gearforge.result import result_of

_last = threading.local()  # the parts of this worker's last geometry


@dataclass(frozen=True)
class Order:
    """What is wanted of every sample."""

    formats: tuple[str, ...]
    dry_run: bool = False
    slicing: str = ""  # a digest of the slicer's settings, if G-code is wanted
    slicer_config: tuple[str, bytes] | None = None  # the file's name and contents
    dialect: Dialect = "python"  # in which its messages spell options


@dataclass(frozen=True)
class Batch:
    """Samples of one geometry, by their number in the family."""

    geometry: str
    designs: dict[int, Design]

    def singly(self) -> list["Batch"]:
        return [Batch(self.geometry, {number: design}) for number, design in self.designs.items()]


@dataclass(frozen=True)
class Done:
    """A sample's report and the contents of its files, or else why it has none."""

    report: Report | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    error: str | None = None
    refused: bool = False  # the input was wrong, as against a build that failed


def _parts(geometry: str, design: Design, plan: Plan) -> list[CheckedPart]:
    geometry += repr([part.name for part in plan.gearset.all_parts])  # gears of two materials are not one part
    if getattr(_last, "geometry", None) != geometry:
        _last.geometry = _last.parts = None
        _last.parts = make_parts(design, plan)
        _last.geometry = geometry
    return list(_last.parts)


def _one(design: Design, geometry: str, order: Order) -> Done:
    plan = plan_for(design, order.dry_run)
    if order.dry_run:
        return Done(report_of(plan))
    result = result_of(plan, _parts(geometry, design, plan))
    with tempfile.TemporaryDirectory(prefix="gearforge-") as scratch:
        config = None
        if order.slicer_config:
            config = Path(scratch, order.slicer_config[0])
            config.write_bytes(order.slicer_config[1])
        folder = tempfile.mkdtemp(dir=scratch)
        paths = result.export(folder, order.formats, slice=bool(order.slicing), slicer_config=config)
        return Done(result.report, {path.name: path.read_bytes() for path in paths})


def work(batch: Batch, order: Order) -> dict[int, Done]:
    """Builds the batch's geometry once, and each sample from it. One that fails does not stop the others."""
    results = {}
    for number, design in batch.designs.items():
        try:
            with speaking(order.dialect):
                results[number] = _one(design, batch.geometry, order)
        except GearforgeError as error:
            results[number] = Done(error=str(error), refused=isinstance(error, DesignError))
        except Exception as error:
            if os.environ.get("GEARFORGE_DEBUG"):
                traceback.print_exc()
            results[number] = Done(error=unexpected(error))
    return results
