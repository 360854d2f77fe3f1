"""DXF of each part's outline, in mm: closed polylines, and circles where the part is round."""

from ezdxf import filemanagement, units, zoom

from gearforge.io.job import Job
from gearforge.io.section import outline


def write(job: Job) -> None:
    for index, part in enumerate(job.gears):
        # R2000 is the oldest version with light polylines and units, so the most programs read it
        drawing = filemanagement.new("R2000", units=units.MM)
        space = drawing.modelspace()
        drawing.layers.add("OUTLINE")
        drawing.layers.add("HOLES")
        for number, loop in enumerate(outline(part)):
            layer = {"layer": "HOLES" if number else "OUTLINE"}
            if circle := loop.circle:
                centre, radius = circle
                space.add_circle((round(centre.real, 9), round(centre.imag, 9)), round(radius, 9), layer)
            else:
                polyline = space.add_lwpolyline([], close=True, dxfattribs=layer)
                # all at once, as x, y, two widths and the bulge: appended one by one, they take quadratic time
                polyline.lwpoints.set([(x, y, 0, 0, bulge) for x, y, bulge in loop.corners.round(9).tolist()])
        low, high = part.file_mesh.bounds[:, :2].tolist()
        zoom.window(space, low, high)
        drawing.saveas(job.part_file(index, "dxf"))
