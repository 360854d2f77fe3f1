"""What a page is made of, and how it is written. Templates escape all text; `chart.label` does so for Plotly."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from gearforge.version import __version__

NO_DATA = "no data"


@dataclass(frozen=True)
class Cell:
    """`tone` is "bad" for a value beyond its limit, and "faint" for one that is missing."""

    text: str
    tone: str = ""
    note: str = ""  # in smaller type, under the text
    span: int = 1


@dataclass(frozen=True)
class Row:
    label: str
    cells: list[Cell]
    symbol: str = ""  # with its subscript after an underscore
    unit: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    header: list[Cell]
    rows: list[Row]
    caption: str = ""
    wide: bool = False


@dataclass(frozen=True)
class Figure:
    """`plot` is a Plotly figure as plain data."""

    title: str
    plot: dict[str, Any]
    caption: str = ""
    wide: bool = False
    height: int = 300


@dataclass(frozen=True)
class Notes:
    """Sentences, each with a tag before it."""

    items: list[tuple[str, str]]
    tone: str = ""  # "good", "warn" or "bad"


@dataclass(frozen=True)
class Facts:
    """Names and values, set close in columns."""

    items: list[tuple[str, str]]


Block = Table | Figure | Notes | Facts


@dataclass(frozen=True)
class Section:
    """One that has no blocks is left out."""

    title: str
    blocks: list[Block]
    flows: bool = False  # its blocks fill one column and then the other, instead of row after row


def number(value: float | None, form: str, bad: bool = False) -> Cell:
    """A figure, or the words for a missing one.

    >>> number(-0.0001, ".2f").text, number(-1.5, ".2f").text, number(None, ".2f").text
    ('0.00', '−1.50', 'no data')
    """
    if value is None:
        return Cell(NO_DATA, "faint")
    return Cell(format(value, "z" + form).replace("-", "−"), "bad" if bad else "")


def write_page(path: Path, title: str, kind: str, headline: list[tuple[str, str]], sections: list[Section]) -> None:
    """Writes the page, with the installed Plotly's script inside it."""
    from plotly.offline import get_plotlyjs

    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters["kind"] = lambda block: type(block).__name__
    page = environment.get_template("page.html").render(
        title=title,
        kind=kind,
        headline=headline,
        sections=[section for section in sections if section.blocks],
        version=__version__,
        plotly=get_plotlyjs(),
    )
    path.write_text(page, encoding="utf-8", errors="replace", newline="\n")  # a file's name may hold any bytes
