"""A sheet as a PDF page of its true size, with lines as vectors and text that can be searched."""

from io import BytesIO

import numpy as np
import shapely
from matplotlib import style
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from gearforge.io.drawing.lettering import CAPITAL, FONT, printable
from gearforge.io.drawing.marks import (
    CHAIN,
    HATCH_SPACING,
    LINE_WIDTHS,
    Hatch,
    Layer,
    Line,
    Sheet,
    Text,
    as_points,
    as_xy,
    flattened,
)

_INCH = 25.4
_POINTS = 72 / _INCH  # in a mm
_SETTINGS = {"pdf.fonttype": 42, "path.simplify": False, "path.snap": False, "lines.scale_dashes": False}


def _hatching(hatch: Hatch) -> list[Line]:
    """At 45°, and in step over the whole sheet."""
    along = np.exp(0.25j * np.pi)
    turned = hatch.rings[0] / along
    levels = HATCH_SPACING * np.arange(turned.imag.min() // HATCH_SPACING, turned.imag.max() / HATCH_SPACING + 1)
    ends = np.array([turned.real.min() - 1, turned.real.max() + 1])
    lines = shapely.MultiLineString([as_xy((ends + 1j * level) * along) for level in levels])
    return [Line(as_points(own.coords), "HATCH") for own in shapely.get_parts(lines & hatch.shape) if own.length]


def _page(sheet: Sheet) -> Figure:
    page = Figure(figsize=(sheet.size.real / _INCH, sheet.size.imag / _INCH))
    in_mm = Affine2D().scale(1 / _INCH) + page.dpi_scale_trans
    paths: dict[tuple[Layer, bool], list[Path]] = {}
    for mark in flattened(sheet.marks):
        if isinstance(mark, Text):
            page.text(
                mark.at.real,
                mark.at.imag,
                printable(mark.text),
                transform=in_mm,
                fontproperties=FontProperties(fname=FONT, size=mark.height / CAPITAL * _POINTS),
                horizontalalignment="center" if mark.is_centred else "left",
                verticalalignment="baseline",
                rotation=mark.degrees,
                rotation_mode="anchor",
                parse_math=False,
            )
        else:
            for line in _hatching(mark) if isinstance(mark, Hatch) else [mark]:
                paths.setdefault((line.layer, line.is_filled), []).append(Path(as_xy(line.points)))
    for (layer, is_filled), own in paths.items():
        patch = PathPatch(
            Path.make_compound_path(*own),
            transform=in_mm,
            color="black",
            fill=is_filled,
            linewidth=0.0 if is_filled else LINE_WIDTHS[layer] * _POINTS,
            linestyle=(0, [length * _POINTS for length in CHAIN]) if layer == "CENTRE" else "solid",
            capstyle="round",
            joinstyle="round",
        )
        page.add_artist(patch)
    return page


def pdf_bytes(sheet: Sheet) -> bytes:
    """The user's own settings of Matplotlib have no effect on it, and it holds no date."""
    with style.context(["default", _SETTINGS]), BytesIO() as file:
        metadata = {"Title": sheet.title, "Creator": "gearforge", "CreationDate": None}
        FigureCanvasPdf(_page(sheet)).print_figure(file, format="pdf", metadata=metadata)
        return file.getvalue()
