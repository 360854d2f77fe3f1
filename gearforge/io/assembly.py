"""The gears in mesh as a CadQuery assembly, with the names and the colours of the STEP one."""

from typing import TYPE_CHECKING

from gearforge.building import CheckedPart, loading_kernel
from gearforge.io.colours import colour
from gearforge.plan import Plan

if TYPE_CHECKING:
    import cadquery


def assembly(plan: Plan, parts: list[CheckedPart]) -> "cadquery.Assembly":
    """It holds copies of the solids; the planets share one."""
    with loading_kernel():
        import cadquery
    from gearforge.solid.kernel import transform

    solids, whole = [cadquery.Solid(part.file_shape).copy() for part in parts], cadquery.Assembly(name=plan.name)
    if any(
        member.name == plan.name for member in plan.gearset.all_members
    ):  # CadQuery wants every name to be different
        whole = cadquery.Assembly(name=f"{plan.name} assembly")
    for member in plan.gearset.all_members:
        index = plan.gearset.part_number(member)
        location, paint = (
            cadquery.Location(transform(plan.placement(member))),
            cadquery.Color(*colour(index, member.part)),
        )
        whole.add(solids[index], name=member.name, loc=location, color=paint)
    return whole
