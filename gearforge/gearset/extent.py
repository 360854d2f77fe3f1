"""How much room and how much material a gearset takes, without building it."""

import numpy as np

from gearforge.core.arrays import Array
from gearforge.gearset.gearset import Gearset
from gearforge.parts.part import Part, Toothing
from gearforge.teeth.gear import SIDES


def box_of(gearset: Gearset) -> Array:
    """The sides in mm, along the assembly's axes, of the box that its round parts sweep."""
    ends = []
    for member in gearset.members:
        radius, z = np.vstack([polygon for _, polygon in member.part.envelope]).T[..., None]
        axis, origin = member.placement[:3, 2], member.placement[:3, 3]
        across = radius * np.sqrt(np.maximum(1 - axis**2, 0.0))
        ends += [origin + z * axis - across, origin + z * axis + across]
    return np.asarray(np.ptp(np.vstack(ends), axis=0))


def _swept(polygon: Array) -> float:
    """The volume that a polygon (radius, z) sweeps about the axis (Pappus)."""
    (radius, z), (next_radius, next_z) = polygon.T, np.roll(polygon, -1, axis=0).T
    return abs(float(np.pi / 3 * (radius + next_radius) @ (radius * next_z - next_radius * z)))


def _teeth(toothing: Toothing) -> float:
    """What they fill, as at mid-face, of the ring that they sweep; and all between their roots and the blank."""
    tooth, gear, shares = toothing.flank, toothing.gear, np.linspace(0, 1, 12)
    filled = whole = volume = 0.0
    for side in SIDES:
        t, h = np.hstack([tooth.flat(piece, shares, gear.width / 2) for piece in tooth.pieces(side)])
        rings = np.diff(h) * gear.girth((h[1:] + h[:-1]) / 2, gear.width / 2)
        filled, whole = filled + rings @ (t[1:] + t[:-1]) / 2, whole + rings.sum() * gear.pitch / 2
    for outline, seat in zip(toothing.outline, toothing.seats, strict=True):
        roots = np.roll(outline, -1, axis=0)[len(outline) // 2 :]  # from the top down
        volume += filled / whole * _swept(outline) + _swept(np.vstack([roots, seat]))
    return float(volume)


def volume_of(part: Part) -> float:
    """That of a round part in mm³, solid but for its bore."""
    bore = np.pi * part.body.bore.shaft_radius**2 * part.blank.axis_height if part.body.bore else 0.0
    return _swept(np.array(part.blank.section)) - bore + sum(map(_teeth, part.toothings))
