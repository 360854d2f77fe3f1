"""Materials: the presets, and users' own from TOML files."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.design.model import Model
from gearforge.design.options import (
    LONGEST_NAME,
    Option,
    Reader,
    choice,
    number,
    read_as,
    shown,
    switch,
    text,
    unknown_word,
)
from gearforge.design.per_gear import each
from gearforge.design.presets import table
from gearforge.design.text import read_document, tidy_keys

Rows = Sequence[Sequence[float]]

_STRESS, _TEMPERATURE, _WEAR = number(0.01, 5000, "MPa"), number(0, 1500, "°C"), number(1e-12, 1, "mm³/(N·m)")
_MODULUS = number(1, 1e6, "MPa")
FRICTION_RANGE = 0.001, 1.5
FRICTION = number(*FRICTION_RANGE)


def _row(value: Any, columns: Sequence[Reader], example: str) -> tuple[float, ...]:
    if not isinstance(value, list | tuple) or len(value) != len(columns):
        raise ValueError(f"{shown(value)} will not do; write it as in {example}")
    return tuple(column.read(item) for column, item in zip(columns, value, strict=True))


def _rows(value: Any, columns: Sequence[Reader], example: str) -> tuple[tuple[float, ...], ...]:
    if not isinstance(value, list | tuple) or not 1 <= len(value) <= 50:
        raise ValueError(f"{shown(value)} will not do; write it as in {example}")
    return tuple(_row(item, columns, example) for item in value)


def _read_fatigue(value: Any) -> Rows:
    if not isinstance(value, list | tuple):
        return ((_STRESS.read(value), 0.0, 0.0),)
    columns = number(-1e6, 1e6), number(0, 4), number(-2, 0)
    return _rows(value, columns, "[[26, 0, 0], [400, 0, -0.2]]: factor, power of temperature, power of cycles")


def _curve(ordinate: Reader, example: str) -> Reader:
    def read(value: Any) -> Rows:
        points = sorted(_rows(value, (number(-100, 1500, "°C"), ordinate), example))
        if len({temperature for temperature, _ in points}) < len(points):
            raise ValueError("a temperature is given twice; keep one")
        return tuple(points)

    return Reader(read, "POINTS")


def _range(bound: Reader, example: str) -> Reader:
    return Reader(lambda value: tuple(sorted(_row(value, (bound, bound), example))), "[LOW, HIGH]", bound.unit)


def _key(reader: Reader, meaning: str) -> Option:
    return Option("Material", reader, meaning)


_FATIGUE = Reader(_read_fatigue, "TERMS", "MPa")
_MODULI = _curve(_MODULUS, "[[23, 2800], [60, 1500]]: °C and MPa")
_SHARES = _curve(number(0, 2), "[[23, 1], [60, 0.6]]: °C and the share of the strength")
_PROCESS = choice("moulded", "fdm", "sls", "resin")


class Material(Model):
    """What is known of a gear's material. A material file holds these keys; the rating has stand-ins for most."""

    on_command_line = False

    base: Annotated[str | None, _key(text(), "The preset that supplies the keys that are left out.")] = None
    name: Annotated[str, _key(text(), "Shown in the summary.")] = "custom"
    source: Annotated[str | None, _key(text(1000), "Where the figures come from.")] = None
    family: Annotated[str, _key(choice("pa", "pom", "plastic", "metal"), "Sets friction and cooling.")] = "plastic"
    process: Annotated[str | None, _key(_PROCESS, "How it is made; moulded stands for machined too.")] = None
    estimate: Annotated[bool, _key(switch(), "Marks every rating as an estimate, as for a filament.")] = False
    density: Annotated[float | None, _key(number(0.05, 25, "g/cm³"), "For the mass.")] = None
    modulus: Annotated[float | None, _key(_MODULUS, "At room temperature.")] = None
    modulus_curve: Annotated[Rows | None, _key(_MODULI, "Overrides the modulus.")] = None
    poisson_ratio: Annotated[float, _key(number(0, 0.5), "For the flank pressure.")] = 0.4
    strength: Annotated[float | None, _key(_STRESS, "At yield; of a print, along its layers.")] = None
    strength_across: Annotated[float | None, _key(_STRESS, "Of a print, across its layers.")] = None
    strength_curve: Annotated[Rows | None, _key(_SHARES, "The share of its strength that heat leaves.")] = None
    temperature_limit: Annotated[float | None, _key(_TEMPERATURE, "For long use.")] = None
    short_term_limit: Annotated[float | None, _key(_TEMPERATURE, "For short use.")] = None
    melting_point: Annotated[float | None, _key(_TEMPERATURE, "No strength is left here.")] = None
    friction: Annotated[float | None, _key(FRICTION, "Dry, on itself.")] = None
    friction_on_metal: Annotated[float | None, _key(FRICTION, "Dry.")] = None
    root_fatigue: Annotated[Rows | float | None, _key(_FATIGUE, "σ_FlimN: half the root stress at failure.")] = None
    flank_fatigue_dry: Annotated[Rows | float | None, _key(_FATIGUE, "σ_HlimN, dry.")] = None
    flank_fatigue_grease: Annotated[Rows | float | None, _key(_FATIGUE, "σ_HlimN in grease.")] = None
    flank_fatigue_oil: Annotated[Rows | float | None, _key(_FATIGUE, "σ_HlimN in oil or oil mist.")] = None
    fatigue_cycles: Annotated[
        Sequence[float] | None, _key(_range(number(1, 1e12), "[1e5, 1e8]"), "Where the fatigue data hold.")
    ] = None
    fatigue_temperatures: Annotated[
        Sequence[float] | None, _key(_range(_TEMPERATURE, "[20, 120]"), "Where the fatigue data hold.")
    ] = None
    wear_on_metal: Annotated[float | None, _key(_WEAR, "k_W, dry.")] = None
    wear_on_plastic: Annotated[float | None, _key(_WEAR, "k_W, dry.")] = None
    key_pressure: Annotated[float | None, _key(_STRESS, "What a key may put on the hub.")] = None
    conductivity: Annotated[float | None, _key(number(0.02, 500, "W/(m·K)"), "Of heat.")] = None
    heat_capacity: Annotated[float | None, _key(number(100, 5000, "J/(kg·K)"), "For short runs and the flash.")] = None
    expansion: Annotated[float | None, _key(number(0, 500), "With heat, in millionths for each K.")] = None
    swelling: Annotated[float | None, _key(number(0, 10, "%"), "Its growth in room air, from dry.")] = None

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        """The base is used up here. None takes one of its figures away."""
        if options.get("base") is None:
            return super()._normalised(options)
        base = read_as("base", partial(_named, own={}, otherwise=""), options.pop("base")).given()
        if "modulus" in options:
            base.pop("modulus_curve", None)  # which would override it
        if isinstance(limit := options.get("temperature_limit"), int | float) and limit > base.get(
            "short_term_limit", limit
        ):
            del base["short_term_limit"]  # which would lie below it
        if options.get("estimate") is True and base.get("process") == "moulded":
            del base["process"]  # as for POM that is printed
        own = {"name": "custom", "source": f"The preset {base['name']}, changed."}
        return super()._normalised(base | own | options)

    @property
    def is_metal(self) -> bool:
        return self.family == "metal"

    @property
    def made_by(self) -> str:
        """Its `process`. Without one it is cautiously taken for a filament, unless it is a moulded preset or has a
        fatigue curve that is no estimate.
        """
        is_known = self.root_fatigue or _presets().get(self.name, ({},))[0].get("process") == "moulded"
        return self.process or ("moulded" if self.is_metal or (is_known and not self.estimate) else "fdm")

    @property
    def is_printed(self) -> bool:
        return self.made_by != "moulded" and not self.is_metal

    @property
    def ceiling(self) -> float | None:
        """The temperature at which its teeth are lost at once, so that no higher one means anything."""
        return self.melting_point or max(filter(None, (self.short_term_limit, self.temperature_limit)), default=None)

    def reaches(self, temperature: float) -> float:
        """As much of a temperature as it can have."""
        return min(temperature, self.ceiling or temperature)


class Origin(NamedTuple):
    """Where some of a preset's figures come from, and how that was seen."""

    text: str
    seen: str  # first hand, second hand, recalled or estimated
    figures: Mapping[str, Any]


@cache
def _presets() -> dict[str, tuple[dict[str, Any], list[Origin]]]:
    found = {}
    for name, keys in table("materials").items():
        found[name] = keys, [Origin(own.pop("origin"), own.pop("seen"), own) for own in keys.pop("figures")]
    return found


def origins(name: str) -> list[Origin]:
    """Those of all the figures of a preset."""
    return _presets()[name][1]


@cache
def materials() -> dict[str, Material]:
    """The presets, by name."""
    return {
        name: Material(name=name, **keys, **{key: value for origin in own for key, value in origin.figures.items()})
        for name, (keys, own) in _presets().items()
    }


def _squeezed(name: Any) -> str:
    return re.sub(r"[\s_-]", "", str(name).lower())


def _named(name: Any, own: Mapping[str, Material], otherwise: str = ", or give a .toml file") -> Material:
    known = {**materials(), **own}
    found = {_squeezed(key): material for key, material in known.items()}.get(_squeezed(name))
    if found is None:
        raise unknown_word(name, list(known), otherwise)
    return found


def read_library(path: Path) -> dict[str, Material]:
    """The materials of a file, by name: one at its top level, or one in each table."""
    document = read_document(path)
    tables = {name: keys for name, keys in document.items() if isinstance(keys, dict)}
    if not document:
        raise DesignError(f"{path} holds no material; give its figures, such as modulus = 2800.")
    if tables and len(tables) < len(document):
        stray = next(key for key in document if key not in tables)
        raise DesignError(f"{path}: {shown(stray)} stands outside the materials' tables; move it into one.")
    found = {}
    for name, keys in (tables or {path.stem[:LONGEST_NAME]: document}).items():
        try:
            material = Material(**{"name": name, **tidy_keys(keys)})
        except DesignError as error:
            raise DesignError(f"{path}{f', [{name}]' if tables else ''}: {error}") from None
        found[name if tables else material.name] = material
    return found


def _read_one(value: Any, own: Mapping[str, Material]) -> Material:
    if isinstance(value, Material):
        return value
    if isinstance(value, Mapping):
        return Material(**tidy_keys(value))
    name = str(value).strip()
    if not name.lower().endswith(".toml"):
        return _named(name, own)
    library = read_library(Path(name))
    if len(library) > 1:
        raise ValueError(
            f"{name} holds several; give it as {flag('material_file')}, and choose from {', '.join(library)}"
        )
    return next(iter(library.values()))


def split_materials(value: str) -> list[str]:
    r"""Each gear's part of a typed value. A Windows drive stays with its path.

    >>> split_materials(r"pom:C:\gears\a.toml")
    ['pom', 'C:\\gears\\a.toml']
    """
    return re.findall(r"(?:^|:)\s*((?:[A-Za-z]:(?=[\\/]))?[^:]*)", value)


def read_materials(value: Any, own: Mapping[str, Material] | None = None) -> Any:
    """One material for all gears or one for each: names, paths of material files, or such a file's keys."""
    reader = each(Reader(lambda item: _read_one(item, own or {}), ""))
    return reader.read(split_materials(value) if isinstance(value, str) else value)
