"""The way into this package: any design's gears."""

from typing import Any

from gearforge.design.kinds import Bevel, Design
from gearforge.errors import Refusal
from gearforge.geometry.bevel import bevel_gears
from gearforge.geometry.cylindrical import cylindrical_gears, other_teeth
from gearforge.geometry.fitting import plainer
from gearforge.geometry.gear import Gear
from gearforge.geometry.solve import NoRoot


def lay_out(design: Design) -> tuple[list[Gear], dict[str, Any]]:
    """The design's different gears, in the order of --teeth, and the options that were resolved on the way."""
    try:
        return bevel_gears(design) if isinstance(design, Bevel) else cylindrical_gears(design)
    except Refusal as refusal:
        refusal.candidates += other_teeth(design)
        raise
    except NoRoot:
        raise Refusal("No tooth has this --profile with this --shift and these --teeth.", plainer(design)) from None
