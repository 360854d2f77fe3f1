"""From a plan's parts to what the rating needs of them."""

from collections.abc import Sequence

import numpy as np

from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.errors import Refusal
from gearforge.geometry.assembly import transformed
from gearforge.plan.plan import Plan, Recipe
from gearforge.rating.train import KeySeat, Train


def _key_seat(design: Design, index: int, recipe: Recipe) -> KeySeat | None:
    bore, blank = recipe.body.bore, recipe.body.blank
    if not (bore and bore.key) or recipe.gear.role == "planet":  # a planet passes no torque to its shaft
        return None
    on_axis = [z for radius, z in blank.outline if radius == 0]  # a bevel gear's toe is hollow
    room = max(on_axis) - min(on_axis) if len(on_axis) > 1 else blank.height
    length = design.each("key_length")[index] or round_down(max(room - bore.key.width, room / 2), 4)
    if length > room + 1e-9:
        raise Refusal(
            f"--key-length {length:g} is more than the {recipe.gear.role}'s bore, which is {room:.4g} mm long.",
            [design.change_for(index, "key_length", round_down(room))],
        )
    return KeySeat(bore.diameter, length, bore.key.height - bore.key.shaft_depth)


def train_of(design: Design, recipes: Sequence[Recipe]) -> Train:
    """The gears as they are built, with their keys."""
    keys = [_key_seat(design, index, recipe) for index, recipe in enumerate(recipes)]
    idle = [length and not key for length, key in zip(design.each("key_length"), keys, strict=True)]
    if any(idle) if isinstance(design.key_length, tuple) else all(idle):
        raise Refusal("--key-length applies only to a gear whose keyway carries torque.", [{"key_length": None}])
    tooth = recipes[0].tooth
    return Train([recipe.gear for recipe in recipes], keys, getattr(design, "planets", 1), tooth.thinning, tooth.groove)


def box_area(plan: Plan) -> float:
    """The surface in m² of the box that just holds the gears in mesh, without their hubs."""
    corners = []
    for member in plan.members:
        gear, wrap = member.recipe.gear, member.recipe.tooth.wrap
        heights, places = np.meshgrid([gear.addendum, -gear.dedendum], [0.0, gear.width])
        radius, z = (values.reshape(-1, 1) for values in wrap.meridian(heights, places))
        sweep = np.array([-0.5, gear.teeth - 0.5]) * gear.pitch if gear.is_rack else np.radians(np.arange(0, 360, 5))
        points = wrap.cartesian(np.stack(np.broadcast_arrays(radius, z, sweep), axis=-1))
        corners.append(transformed(points.reshape(-1, 3), member.placement))
    sides = np.ptp(np.concatenate(corners), axis=0)
    return max(round_down(2e-6 * float(sides @ np.roll(sides, 1))), 1e-7)
