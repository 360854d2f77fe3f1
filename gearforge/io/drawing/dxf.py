"""A sheet as DXF. Model space has the part at its true size, with the frame scaled round it; a layout plots that."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import StringIO

import numpy as np
from ezdxf import const, filemanagement, units, zoom
from ezdxf._options import options
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout

from gearforge.io.drawing.dimensioning import PLACES
from gearforge.io.drawing.lettering import HEIGHT, width
from gearforge.io.drawing.marks import CHAIN, HATCH_SPACING, LINE_WIDTHS, Dimension, Hatch, Line, Points, Sheet, Text

_STYLE = "GEARFORGE"  # of the text and the dimensions, and the owner of the dimensions' names
_INSIDE_A_CODE = re.compile(r"(?<=%)(?=[%<])|(?<=\\)(?=.)")
_TEXT_IS_PLACED = 128  # a flag of a dimension's type
_ANSI31_SPACING = 3.175


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 9) + 0.0, round(point.imag, 9) + 0.0


def _circle(points: Points) -> tuple[complex, float] | None:
    """The centre and the radius of a closed line that is round."""
    if len(points) < 20 or abs(points[0] - points[-1]) > 1e-6:
        return None
    near = points - points.mean()
    x, y, _ = np.linalg.lstsq(np.column_stack([2 * near.real, 2 * near.imag, np.ones(len(near))]), abs(near) ** 2)[0]
    radii = abs(near - complex(x, y))
    is_round = np.ptp(radii) < 2e-3 * radii.max() and abs(np.diff(points)).max() < 0.35 * radii.max()
    goes_round = np.ptp(near.real) > radii.max()  # a flat loop lies on any large circle
    return (complex(points.mean() + complex(x, y)), float(np.median(radii))) if is_round and goes_round else None


def _add_line(space: BaseLayout, line: Line, scale: float) -> None:
    points, layer = line.points / scale, {"layer": line.layer}
    if line.is_filled:
        space.add_solid([_xy(point) for point in points], layer)
    elif len(points) == 2:
        space.add_line(_xy(points[0]), _xy(points[1]), layer)
    elif circle := _circle(points):
        space.add_circle(_xy(circle[0]), round(circle[1], 6), layer)
    else:
        polyline = space.add_lwpolyline([], dxfattribs={**layer, "flags": const.LWPOLYLINE_PLINEGEN})
        polyline.lwpoints.set([(*_xy(point), 0, 0, 0) for point in points.tolist()])


def _add_text(space: BaseLayout, text: Text, scale: float) -> None:
    """As TEXT, which knows none of MTEXT's codes.

    What looks like one of its own, as %%c does, is parted between two entities, since programs differ on the escapes.
    """
    align = TextEntityAlignment.CENTER if text.is_centred else TextEntityAlignment.LEFT
    for piece in _INSIDE_A_CODE.split(text.text):
        attributes = {"layer": text.layer, "style": _STYLE}
        entity = space.add_text(
            piece.replace("^", "^ "), height=text.height / scale, rotation=text.degrees, dxfattribs=attributes
        )
        entity.set_placement(_xy(text.at / scale), align=align)
        text = replace(text, at=text.at + text.along * width(piece, text.height))


def _add_hatch(space: BaseLayout, hatch: Hatch, scale: float) -> None:
    entity = space.add_hatch(const.BYLAYER, {"layer": "HATCH"})
    entity.set_pattern_fill("ANSI31", const.BYLAYER, scale=HATCH_SPACING / _ANSI31_SPACING / scale)
    for number, ring in enumerate(hatch.rings):
        flags = const.BOUNDARY_PATH_DEFAULT if number else const.BOUNDARY_PATH_EXTERNAL
        entity.paths.add_polyline_path([_xy(point / scale) for point in ring[:-1]], flags=flags)


def _add_dimension(document: Drawing, dimension: Dimension, scale: float) -> None:
    """Its block holds the very lines of the PDF. A CAD program that draws it again measures the same."""
    space, (start, end) = document.modelspace(), (_xy(point / scale) for point in dimension.ends)
    through, text = _xy(dimension.through / scale), dimension.text
    if dimension.vertex is None:
        angle = float(np.angle(dimension.along or 1, deg=True))
        entity = space.add_linear_dim(through, start, end, angle=angle, dimstyle=_STYLE).dimension
    else:
        entity = space.add_angular_dim_3p(through, _xy(dimension.vertex / scale), start, end, dimstyle=_STYLE).dimension
    block = document.blocks.new_anonymous_block("D")
    for line in dimension.lines:
        _add_line(block, line, scale)
    _add_text(block, text, scale)
    entity.dxf.layer, entity.dxf.geometry = "DIMENSIONS", block.name
    entity.dxf.text = dimension.wording.replace("Ø", "%%c")
    entity.dxf.text_midpoint = _xy((text.at + 0.5j * text.along * text.height) / scale)
    entity.dxf.dimtype |= _TEXT_IS_PLACED
    entity.set_xdata(_STYLE, [(1000, dimension.name)])


def _new(sheet: Sheet) -> Drawing:
    """R2010 is in UTF-8. Arial is on most machines, and narrower than the font that the sheet is laid out for."""
    document, size, scale = filemanagement.new("R2010", units=units.MM), sheet.size, sheet.scale
    document.appids.add(_STYLE)
    document.styles.add(_STYLE, font="arial.ttf")
    dashes = [(-length if number % 2 else length) / scale for number, length in enumerate(CHAIN)]
    document.linetypes.add("CHAIN", [sum(CHAIN) / scale, *dashes], description="Centre line")
    for layer, thickness in LINE_WIDTHS.items():
        kind = "CHAIN" if layer == "CENTRE" else "Continuous"
        document.layers.add(layer, linetype=kind, lineweight=round(100 * thickness))
    sizes = {"dimscale": 1 / scale, "dimtxt": HEIGHT, "dimasz": 3.0, "dimexo": 0.0, "dimexe": 1.5, "dimtad": 1}
    figures = {"dimlfac": 1.0, "dimdec": PLACES, "dimzin": 0, "dimdsep": ord("."), "dimaunit": 1, "dimadec": 4}
    document.dimstyles.add(_STYLE, dxfattribs={**sizes, **figures, "dimtxsty": _STYLE})
    document.header["$PSLTSCALE"] = 0
    layout = document.paperspace("Layout1")
    layout.page_setup(size=(round(size.real), round(size.imag)), margins=(0, 0, 0, 0), units="mm")
    layout.add_viewport(_xy(size / 2), _xy(size), _xy(size / 2 / scale), size.imag / scale)
    zoom.window(document.modelspace(), (0, 0), _xy(size / scale))
    return document


@contextmanager
def _undated() -> Iterator[None]:
    """ezdxf then writes a fixed time, and no random identifiers."""
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def dxf_bytes(sheet: Sheet) -> bytes:
    with _undated(), StringIO() as file:
        document = _new(sheet)
        space = document.modelspace()
        for mark in sheet.marks:
            if isinstance(mark, Line):
                _add_line(space, mark, sheet.scale)
            elif isinstance(mark, Text):
                _add_text(space, mark, sheet.scale)
            elif isinstance(mark, Hatch):
                _add_hatch(space, mark, sheet.scale)
            else:
                _add_dimension(document, mark, sheet.scale)
        for name in sorted(document.entitydb.dxf_types_in_use()):  # which ezdxf would list in the order of a set
            document.classes.add_class(name)
        document.write(file)
        return file.getvalue().encode()
