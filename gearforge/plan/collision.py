"""Finds out, before anything is built, whether teeth or hubs would run into each other."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from gearforge.design.options import round_down, round_up
from gearforge.errors import Change, Concern, Refusal
from gearforge.geometry.assembly import transformed
from gearforge.geometry.contact import active
from gearforge.geometry.fitting import lower, plainer
from gearforge.geometry.gear import Gear
from gearforge.plan.plan import Member, Plan
from gearforge.tooth.rolling import exact_play

_UNEVEN = 0.005  # mm of transmission error
_MOST_POINTS = 5000  # along a hub's outline


def allowed_overlap(gear: Gear) -> float:
    """What counts as touching, not as collision: the error of rolling outlines that are polygons."""
    return 0.001 + 0.0003 * gear.module


def _teeth(plan: Plan) -> Iterator[Refusal | Concern]:
    design = plan.design
    for mating in plan.distinct_matings:
        pair, play = mating.pair, exact_play(*mating.teeth, mating.relative)
        gear = pair.first
        on_back_cone = gear.cone is not None and gear.is_involute and not gear.cone.spherical
        if play.overlap > allowed_overlap(gear):
            cures: list[Change] = [{"shorten_tips": True}, {"root_radius": None}]
            cures += [{"backlash": round_up((design.backlash or 0.0) + 2.2 * play.overlap, 2)}]
            yield Refusal(
                f"The teeth of the {gear.role} and the {pair.second.role} collide by {play.overlap:.3f} mm.",
                [*cures, *lower(design, "addendum"), *plainer(design)],
            )
        elif on_back_cone and play.transmission_error > _UNEVEN:
            in_contact = all(active(pair, side).ratio > 1 for side in gear.sides)
            if in_contact and not any(tooth.relief for tooth in mating.teeth):
                yield Concern(
                    "back-cone-error",
                    "On teeth this large and few, the back-cone involute runs unevenly by "
                    f"{play.transmission_error:.3f} mm",
                    "use --flank spherical",
                    [{"flank": "spherical"}],
                )


def _hub_hits(member: Member, other: Member) -> bool:
    import shapely

    blank, tooth = member.recipe.body.blank, other.recipe.tooth
    line = shapely.LineString(blank.outline)
    outline = shapely.get_coordinates(line.segmentize(max(0.1 * tooth.gear.module, line.length / _MOST_POINTS)))
    outline = outline[outline[:, 0] > blank.seat_radii[0]]
    relative = np.linalg.inv(other.placement) @ member.placement
    angles = np.linspace(0, 2 * np.pi, 360)[:, None]
    turned = np.stack(np.broadcast_arrays(*outline.T, angles), axis=-1)
    x, y, z = transformed(member.recipe.tooth.wrap.cartesian(turned).reshape(-1, 3), relative).T
    ends = [
        tooth.patch(tooth.pieces(0)[-1], (row[0], row[-1]), np.ones(1), np.arange(2.0))[0, :, :2] for row in tooth.rows
    ]
    body = other.recipe.body.blank
    swept = [shapely.Polygon([low, *tips, high]) for (low, high), tips in zip(body.seats, ends, strict=True)]
    radius = y if tooth.gear.is_rack else np.hypot(x, y)
    return any(shapely.contains_xy(shape, radius, z).any() for shape in [shapely.Polygon(body.outline), *swept])


def _hubs(plan: Plan) -> Iterator[Refusal]:
    for member, other in permutations(plan.members, 2):
        blank = member.recipe.body.blank
        if blank.hub and blank.hub.radius > blank.seat_radii[0] and _hub_hits(member, other):
            sizes = np.linspace(2 * blank.hub.radius, 2 * blank.seat_radii[0], 6)[1:]
            yield Refusal(
                f"The {member.name}'s hub, with a --hub-diameter of {2 * blank.hub.radius:g}, "
                f"runs into the {other.name}.",
                [plan.design.change_for(member.index, "hub_diameter", round_down(float(size))) for size in sizes],
            )
            return


def collisions(plan: Plan) -> list[Refusal | Concern]:
    """A Refusal for each collision, and a Concern for teeth that merely run unevenly."""
    return [*_teeth(plan), *_hubs(plan)]
