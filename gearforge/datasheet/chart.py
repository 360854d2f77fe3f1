"""Plotly figures as plain data, in one style."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearforge.core.arrays import Array

INK, FAINT, GRID, RED, BLUE = "#1d2733", "#66727f", "#e6eaee", "#c0392b", "#1f4e8c"
CENTRE_LINE = "14px,3px,2px,3px"
_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
_AS_ENTITIES = {ord(letter): f"&#{ord(letter)};" for letter in "<>&%$"}

Plot = dict[str, Any]


def label(text: str, longest: int = 32) -> str:
    """Users' text for a figure. Plotly reads tags, entities and %{…} in any text, so none may reach it.

    >>> label("<b>&")
    '&#60;b&#62;&#38;'
    """
    half = longest // 2
    short = text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}"  # names often differ at the end
    return short.translate(_AS_ENTITIES)


def values(numbers: ArrayLike, digits: int = 4) -> list[Any]:
    """As JSON can hold them, with a gap for each that is missing."""
    array = np.asarray(numbers, dtype=float)
    return list(np.where(np.isfinite(array), array.round(digits).astype(object), np.array(None)).tolist())


def tint(colour: str, strength: float) -> str:
    """A colour mixed with white.

    >>> tint("#000000", 0.2)
    '#cccccc'
    """
    return "#" + bytes(round(255 - strength * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def line(x: ArrayLike, y: ArrayLike, colour: str, name: str = "", width: float = 2, dash: str = "solid") -> Plot:
    """A curve. One without a name is no data: it is neither in the legend nor read out under the pointer."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": values(x),
        "y": values(y),
        "line": {"color": colour, "width": width, "dash": dash, "simplify": False},
        **({"name": name} if name else {"showlegend": False, "hoverinfo": "skip"}),
    }


def through(points: Array, colour: str, name: str = "", width: float = 2, dash: str = "solid") -> Plot:
    """A `line` through points (2, n)."""
    return line(points[0], points[1], colour, name, width, dash)


def axis(title: str = "", **more: Any) -> Plot:
    style = {"gridcolor": GRID, "zerolinecolor": "#b8c0c8", "linecolor": "#b8c0c8", "showline": True}
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 12, "color": FAINT}},
        "automargin": True,
        **style,
        **more,
    }


def plot(traces: list[Plot], x: Plot, y: Plot, **layout: Any) -> Plot:
    style = {
        "font": {"family": _FONT, "size": 12, "color": INK},
        "margin": {"l": 10, "r": 10, "t": 28, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "showlegend": True,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hoverlabel": {"namelength": -1},
    }
    return {"data": traces, "layout": {**style, "xaxis": x, "yaxis": y, **layout}}


def drawing(traces: list[Plot], x: ArrayLike, y: ArrayLike, **layout: Any) -> Plot:
    """True to scale, showing these two ranges, in mm."""
    plain = {"showgrid": False, "zeroline": False, "constrain": "domain", "mirror": True}
    across, up = axis("mm", range=values(x), **plain), axis("mm", range=values(y), scaleanchor="x", **plain)
    return plot(traces, across, up, **layout)
