"""SVG of each part's outline at true size: one path, in which a unit is a millimetre."""

from xml.sax.saxutils import escape

from gearforge.io.job import Job
from gearforge.io.loop import Loop, arc
from gearforge.io.section import outline

_MARGIN = 1.0  # mm of page round the part
_STROKE = 0.025  # mm: a hairline, which laser drivers cut where they would engrave a wider one


def _point(point: complex) -> str:
    return f"{point.real:z.6f} {-point.imag:z.6f}"  # SVG's y runs down the page


def _subpath(loop: Loop) -> str:
    steps = ["M" + _point(complex(*loop.corners[0, :2]))]
    for start, end, bulge in loop.sides():
        if bulge:
            radius = arc(start, end, bulge)[1]
            steps.append(f"A{radius:.6f} {radius:.6f} 0 0 {int(bulge < 0)} {_point(end)}")
        else:
            steps.append("L" + _point(end))
    return "\n".join([*steps, "Z"])


def write(job: Job) -> None:
    for index, part in enumerate(job.gears):
        path = "\n".join(map(_subpath, outline(part)))
        (left, bottom, _), (right, top, _) = part.file_mesh.bounds
        width, height = (f"{side + 2 * _MARGIN:.3f}" for side in (right - left, top - bottom))
        text = (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
            f'viewBox="{left - _MARGIN:.3f} {-top - _MARGIN:.3f} {width} {height}">\n'
            f"<title>{escape(job.stem(index))}</title>\n"
            f'<path fill="none" fill-rule="evenodd" stroke="#000" stroke-width="{_STROKE}" d="{path}"/>\n</svg>\n'
        )
        job.part_file(index, "svg").write_text(text, encoding="utf-8")
