"""Printers, and the options that fit a gear to one."""

from collections.abc import Mapping, Sequence
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from gearforge.core.errors import DesignError
from gearforge.design.gearing import Gearing
from gearforge.design.model import Model
from gearforge.design.options import (
    LONGEST_NAME,
    Numbers,
    Option,
    Reader,
    choice,
    number,
    read_as,
    shown,
    text,
    unknown_word,
    whole,
)
from gearforge.design.per_gear import check_units, each
from gearforge.design.presets import table
from gearforge.design.text import read_document, tidy_keys

DEFAULT_PRINTER = "fdm-0.4"
MAX_TOLERANCE = 0.5
FINEST_MODULE = 1.75
"""In line widths. The tooth then holds a perimeter on each flank and something between."""
PRESETS = table("printers")
_WHOLE = {"name", "process", "backlash", "bore_allowance", "foot_chamfer"}
_BACKLASH, _BORE, _CHAMFER = number(0, 20, "mm"), number(-1, 3, "mm"), number(0, 5, "mm")
_SHRINKAGE = number(-10, 30, "%")
_USUAL_PERIMETERS, _USUAL_INFILL = 2, 15.0  # those of PrusaSlicer's profiles for Prusa's printers
LINE_SPACING = 0.9
"""Of the line width: neighbouring lines overlap at their rounded sides."""


class Filling(NamedTuple):
    """How a filament print is filled."""

    perimeters: int
    infill: float  # in per cent
    wall: float  # in mm


def _enlargement(shrinkage: float) -> float:
    """1/(1 − s): the size of the files over that of parts which shrink by so many per cent."""
    return 1 / (1 - shrinkage / 100)


def read_box(value: Any, side: Reader, counts: Sequence[int], example: str) -> tuple[float, ...]:
    """The sides of a box in mm, as a list or with colons or an x between them."""
    sides = value.lower().replace("×", "x").replace(":", "x").split("x") if isinstance(value, str) else value
    if not isinstance(sides, list | tuple) or len(sides) not in counts:
        raise ValueError(f"{shown(value)} will not do; give the width, depth and height, as in {example}")
    if isinstance(value, str):
        check_units(sides, "mm", "x")
    return tuple(map(side.read, sides))


def _read_bed(value: Any) -> tuple[float, ...]:
    return read_box(value, number(10, 10_000, "mm"), (2, 3), "[220, 220, 250]")


def _usual_base(keys: Mapping[str, Any]) -> str:
    process = str(keys.get("process", "")).strip().lower()
    return process if process in PRESETS else DEFAULT_PRINTER


class Printer(Model):
    """What a printer does to a part. A printer file holds these keys, and a preset supplies those left out."""

    on_command_line = False

    base: Annotated[
        str | None, Option("Printer", choice(*PRESETS), "The preset for what is left out.", "the one for its process")
    ] = None
    name: Annotated[str, Option("Printer", text(), "Shown in the summary.")] = "custom"
    process: Annotated[
        str, Option("Printer", choice("fdm", "resin", "sls", "none"), "Only fdm gets the printable heel and overhangs.")
    ] = "fdm"
    backlash: Annotated[float, Option("Printer", _BACKLASH, "The backlash that a pair needs.")] = 0.0
    bore_allowance: Annotated[float, Option("Printer", _BORE, "Added to the diameter of a hole.")] = 0.0
    foot_chamfer: Annotated[float, Option("Printer", _CHAMFER, "Chamfer at the bed.")] = 0.0
    shrinkage: Annotated[float | None, Option("Printer", _SHRINKAGE, "By how much its parts come out small.")] = None
    line_width: Annotated[float | None, Option("Printer", number(0.005, 5, "mm"), "The finest line it lays.")] = None
    bed: Annotated[
        Sequence[float] | None, Option("Printer", Reader(_read_bed, "X:Y:Z", "mm"), "Width, depth and height.")
    ] = None

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        """The base is used up here. A whole printer, as a report holds it, takes nothing from a preset."""
        options = super()._normalised(options)
        if "base" not in options and options.keys() >= _WHOLE:
            return options
        base = read_as("base", choice(*PRESETS).read, options.pop("base", _usual_base(options)))
        return {"name": "custom", **PRESETS[base], **options}  # whole, so that a copy takes no preset again

    @property
    def enlargement(self) -> float:
        """The size of the files over that of the parts."""
        return _enlargement(self.shrinkage or 0.0)


@cache
def printers() -> dict[str, Printer]:
    """The presets, by name."""
    return {name: Printer(name=name, **values) for name, values in PRESETS.items()}


def read_printer(value: Any) -> Printer:
    """A printer from a preset's name, the path of a printer file, or that file's keys."""
    if isinstance(value, Printer):
        return value
    if isinstance(value, Mapping):
        return Printer(**tidy_keys(value))
    name = str(value).strip()
    if name.lower() in PRESETS:
        return printers()[name.lower()]
    if not name.lower().endswith(".toml"):
        raise unknown_word(value, list(PRESETS), ", or give a .toml file")
    keys = tidy_keys(read_document(Path(name)))
    if not keys:
        raise DesignError(f"{name} has no settings; write some, such as backlash = 0.2, or name a preset.")
    try:
        return Printer(**{"name": Path(name).stem[:LONGEST_NAME], "base": _usual_base(keys), **keys})
    except DesignError as error:
        raise DesignError(f"{name}: {error}") from None


class Printing(Gearing):
    """The allowances in the part, and the fineness of its mesh."""

    printer: Annotated[
        Printer | str | PathLike[str] | Mapping[str, Any] | None,
        Option(
            "Print",
            Reader(read_printer, "|".join([*PRESETS, "FILE.toml"])),
            "Whose allowances go into the part; none gives the nominal gear.",
            DEFAULT_PRINTER,
        ),
    ] = None
    backlash: Annotated[
        float | None,
        Option(
            "Print", _BACKLASH, "A mesh's total backlash on the pitch circle; each gear gives half.", "the printer's"
        ),
    ] = None
    bore_allowance: Annotated[
        float | None, Option("Print", _BORE, "Added to the diameter of bores and other holes.", "the printer's")
    ] = None
    foot_chamfer: Annotated[
        Numbers, Option("Print", each(_CHAMFER), "Chamfer at the bed, round the teeth and the bore.", "the printer's")
    ] = None
    shrinkage: Annotated[
        float | None,
        Option(
            "Print", _SHRINKAGE, "Of the print or the moulding. The files are larger to allow for it.", "the printer's"
        ),
    ] = None
    perimeters: Annotated[
        int | None,
        Option("Print", whole(1, 100), "For the rating, 3MF and G-code.", "enough for solid teeth; 2 with an infill"),
    ] = None
    infill: Annotated[
        float | None,
        Option("Print", number(0, 100, "%"), "Inside the perimeters.", "the slicer's; 15 with perimeters"),
    ] = None
    tolerance: Annotated[
        float, Option("Print", number(0.0002, MAX_TOLERANCE, "mm"), "Largest chord error of the mesh on the flanks.")
    ] = 0.002

    @property
    def machine(self) -> Printer:
        """The printer that was chosen, or the default one."""
        return read_printer(self.printer or DEFAULT_PRINTER)

    @property
    def usual_backlash(self) -> float:
        """As typed, or the printer's, which shrinks with the module below 1."""
        if self.backlash is not None:
            return self.backlash
        return round(self.machine.backlash * min(self.module_mm, 1.0), 9)

    @property
    def hole_allowance(self) -> float:
        """As typed, or the printer's."""
        return self.machine.bore_allowance if self.bore_allowance is None else self.bore_allowance

    @property
    def enlargement(self) -> float:
        """The size of the files over that of the parts, for the shrinkage that is typed or the printer's."""
        return self.machine.enlargement if self.shrinkage is None else _enlargement(self.shrinkage)

    @property
    def filling(self) -> Filling | None:
        """None if neither the perimeters nor the infill are given: the teeth are then solid."""
        if self.perimeters is None and self.infill is None:
            return None
        count, line = (
            self.perimeters or _USUAL_PERIMETERS,
            self.machine.line_width or PRESETS[DEFAULT_PRINTER]["line_width"],
        )
        return Filling(count, _USUAL_INFILL if self.infill is None else self.infill, count * LINE_SPACING * line)

    def _check(self) -> None:
        super()._check()
        if self.machine.process not in ("fdm", "none"):
            self._refuse("is for a {@printer} that lays filament", perimeters=self.perimeters, infill=self.infill)
