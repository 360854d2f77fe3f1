"""Parts laid out on a printer's bed: close together, apart from each other, and inside a ring where there is room."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import affinity

from gearforge.building import CheckedPart
from gearforge.core.arrays import Array
from gearforge.core.dialect import listed
from gearforge.core.poses import move, turn
from gearforge.io.job import Job
from gearforge.parts.part import Part
from gearforge.parts.shapes import Revolved

GAP = 5.0  # mm between two parts
_SEGMENTS = 32  # in a quarter of a circle


@dataclass(frozen=True)
class Bed:
    """Where a printer can print."""

    area: shapely.Polygon
    height: float = np.inf

    def __str__(self) -> str:
        left, front, right, back = self.area.bounds
        sides = (right - left, back - front, self.height)
        return " × ".join(f"{side:.0f}" for side in sides if side < np.inf) + " mm"


@dataclass
class Plate:
    """What is printed in one go."""

    poses: dict[int, Array] = field(default_factory=dict)  # from a part's file onto the bed, by the member's number
    taken: shapely.Geometry = field(default_factory=shapely.Polygon)
    fits: bool = True  # if not, it holds one part, which is larger than the bed

    def add(self, number: int, pose: Array, footprint: shapely.Polygon) -> None:
        self.poses[number] = pose
        self.taken = self.taken | _moved(footprint, pose)

    def shifted(self, x: float, y: float) -> "Plate":
        poses = {number: move(x, y) @ pose for number, pose in self.poses.items()}
        return Plate(poses, affinity.translate(self.taken, x, y), self.fits)


def _moved(footprint: shapely.Polygon, pose: Array) -> shapely.Polygon:
    return affinity.affine_transform(footprint, [*pose[:2, :2].ravel(), *pose[:2, 3]])


def _is_disc(part: Part) -> bool:
    return part.is_round and not part.body.plan_view and isinstance(part.body.stock, Revolved)


def _footprint(part: CheckedPart) -> shapely.Polygon:
    """The rectangle of a rack, a sector or a housing, the annulus of a ring, or any other part's disc."""
    if not _is_disc(part.part):
        return shapely.box(*part.file_mesh.bounds[:, :2].ravel())
    radii, axis = np.hypot(*part.file_mesh.vertices[:, :2].T), shapely.Point(0, 0)
    disc = axis.buffer(radii.max(), _SEGMENTS)
    stock = part.part.body.stock
    assert isinstance(stock, Revolved)
    return disc - axis.buffer(radii.min(), _SEGMENTS) if min(radius for radius, _ in stock.outline) else disc


def _place_box(footprint: shapely.Polygon, bed: Bed, plate: Plate) -> Array | None:
    """At the front of a bed that holds only boxes so far, or along its side."""
    for pose in (turn(0.0), turn(np.pi / 2)):
        corners = shapely.get_coordinates(_moved(footprint, pose))
        free = shapely.intersection_all([affinity.translate(bed.area, -x, -y) for x, y in corners])
        for low, high in shapely.bounds(shapely.get_parts(plate.taken)).reshape(-1, 2, 2) if plate.poses else ():
            free -= shapely.box(*(low - corners.max(axis=0) - GAP), *(high - corners.min(axis=0) + GAP))
        if len(spots := shapely.get_coordinates(free)):
            return move(*spots[spots.sum(axis=1).argmin()]) @ pose
    return None


def _place_disc(radius: float, bed: Bed, plate: Plate) -> Array | None:
    """Where it makes the whole group the smallest share of the bed."""
    free = bed.area.buffer(-radius) - plate.taken.buffer(radius + GAP, _SEGMENTS)
    spots = shapely.get_coordinates(free)
    if not len(spots):
        return None
    shares = np.zeros(len(spots))
    if plate.poses:
        (low, high), room = np.reshape(plate.taken.bounds, (2, 2)), np.ptp(np.reshape(bed.area.bounds, (2, 2)), axis=0)
        shares = ((np.maximum(high, spots + radius) - np.minimum(low, spots - radius)) / room).max(axis=1)
    return move(*spots[np.lexsort([spots.sum(axis=1), shares.round(6)])[0]])


def _place(part: CheckedPart, footprint: shapely.Polygon, bed: Bed, plate: Plate) -> Array | None:
    if not plate.fits or part.file_mesh.bounds[1, 2] > bed.height:
        return None
    return _place_disc(footprint.bounds[2], bed, plate) if _is_disc(part.part) else _place_box(footprint, bed, plate)


def _centred(plate: Plate, bed: Bed) -> Plate:
    start, end = (shape.envelope.centroid for shape in (plate.taken, bed.area))
    centred = plate.shifted(end.x - start.x, end.y - start.y)
    return centred if not plate.fits or bed.area.buffer(1e-6).contains(centred.taken) else plate


def plates(job: Job, bed: Bed) -> list[Plate]:
    """Every printed part of the design, each planet too, on as few beds as it finds room on."""
    printers = {stage.design.machine for stage in job.plan.gearset.stages}
    if len(printers) > 1 and not any(warning["code"] == "mixed-printers" for warning in job.report["warnings"]):
        names = listed(sorted(printer.name for printer in printers))
        job.warn("mixed-printers", f"The parts are for {names}, but are laid out for one printer: use their STL files.")
    footprints, found = [_footprint(part) for part in job.printed], list[Plate]()
    # the boxes first, and of each sort the largest first
    order = sorted(
        (item for item in enumerate(job.members) if not item[1].part.bought),
        key=lambda item: (_is_disc(item[1].part), -footprints[job.index(item[1])].bounds[2]),
    )
    for number, member in order:
        part, footprint = job.parts[job.index(member)], footprints[job.index(member)]
        for plate in (*found, Plate()):
            if (pose := _place(part, footprint, bed, plate)) is not None:
                break
        else:
            plate.fits, pose = False, np.eye(4)
        if not plate.poses:
            found.append(plate)
        plate.add(number, pose, footprint)
    return [_centred(plate, bed) for plate in sorted(found, key=lambda plate: not plate.fits)]
