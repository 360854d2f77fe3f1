"""Numbers as they are typed: with a decimal comma, a fraction or a unit.

An option declares its own unit by one of the names here, and then takes every unit of the same quantity.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from gearforge.design.guesses import Misspelt, either, nearest

# Exact by definition: the international inch and pound of 1959, and standard gravity.
INCH, _POUND, _GRAVITY = 25.4, 0.45359237, 9.80665
_POUND_INCH = _POUND * _GRAVITY * INCH / 1000
_DIGITS = 12  # significant ones, that a conversion keeps: 3/8 in is 9.525 mm, and not 9.524999999999999
_LONGEST = 100  # characters of a number with its unit


class Unit(NamedTuple):
    """A unit. A value v in it is (v + zero) · size in the first unit of its quantity."""

    name: str  # as a message spells it: in ASCII where that is usual, so that it can be typed
    size: float = 1.0
    others: str = ""  # further spellings. Letter case, spaces, dots and dashes never count.
    zero: float = 0.0


_INCHES = Unit("in", INCH, "inch inches \" '' ″ ” “ ’’")
_NO_UNIT = ("[-]", "(-)")
QUANTITIES: dict[str, tuple[Unit, ...]] = {
    "a length": (
        Unit("mm", 1, "millimetre millimetres millimeter millimeters"),
        Unit("cm", 10, "centimetre centimetres centimeter centimeters"),
        Unit("m", 1000, "metre metres meter meters"),
        Unit("um", 0.001, "µm micron microns micrometre micrometres micrometer micrometers"),
        _INCHES,
        Unit("thou", INCH / 1000),
        Unit("ft", 12 * INCH, "foot feet"),
    ),
    "an angle": (
        Unit("deg", 1, "° o degree degrees"),
        Unit("rad", 180 / math.pi, "radian radians"),
        Unit("mrad", 0.18 / math.pi),
        Unit("arcmin", 1 / 60),
    ),
    "a torque": (
        Unit("Nm", 1, "newton-metre newton-metres newton-meter newton-meters"),
        Unit("kNm", 1000),
        Unit("Ncm", 0.01, "cNm"),
        Unit("Nmm", 0.001),
        Unit("mNm", 0.001),
        Unit("kgf.cm", _GRAVITY / 100, "kg·cm"),
        Unit("kgf.m", _GRAVITY, "kg·m"),
        Unit("gf.cm", _GRAVITY / 100_000, "g·cm"),
        Unit("oz.in", _POUND_INCH / 16, "in·oz ozf·in in·ozf oz·inch inch·oz"),
        Unit("lb.in", _POUND_INCH, "in·lb lbf·in in·lbf lbs·in in·lbs"),
        Unit("lb.ft", 12 * _POUND_INCH, "ft·lb lbf·ft ft·lbf lbs·ft ft·lbs"),
    ),
    "a speed": (
        Unit("rpm", 1, "1/min /min min⁻¹ r/min rev/min U/min"),
        Unit("krpm", 1000),
        Unit("rps", 60, "r/s rev/s"),
        Unit("rad/s", 30 / math.pi),
        Unit("deg/s", 1 / 6, "°/s"),
    ),
    "a time": (
        Unit("s", 1, "sec second seconds"),
        Unit("min", 60, "minute minutes"),
        Unit("h", 3600, "hr hrs hour hours"),
        Unit("days", 86_400, "d day"),
        Unit("ms", 0.001),
    ),
    "a temperature": (
        Unit("°C", 1, "C oC degC celsius"),
        Unit("°F", 5 / 9, "F oF degF fahrenheit", -32),
        Unit("K", 1, "kelvin", -273.15),
    ),
    "an area": (
        Unit("m²", 1, "sqm"),
        Unit("cm²", 1e-4, "sqcm"),
        Unit("mm²", 1e-6, "sqmm"),
        Unit("in²", (INCH / 1000) ** 2, "sqin"),
        Unit("ft²", (12 * INCH / 1000) ** 2, "sqft"),
    ),
    "a stress": (
        Unit("MPa", 1, "N/mm²"),
        Unit("GPa", 1000),
        Unit("kPa", 0.001),
        Unit("Pa", 1e-6),
        Unit("psi", _POUND * _GRAVITY / INCH**2),
        Unit("ksi", 1000 * _POUND * _GRAVITY / INCH**2),
    ),
    "a density": (
        Unit("g/cm³", 1, "g/cc g/ml kg/dm³"),
        Unit("kg/m³", 0.001),
        Unit("lb/in³", 1e6 * _POUND / INCH**3),
    ),
    "a wear coefficient": (Unit("mm³/(N·m)"),),
    "a share": (Unit("share", 1, "[-]"), Unit("%", 0.01, "percent")),
    "a number of modules": (Unit("modules", 1, "module m mn xm ×m [-]"),),
}
# What sellers write that is no unit of torque, and a word that is a thousandth of an inch to some and 1 mm to others.
_MISSPELT = {
    **dict.fromkeys(("kg", "kgf", "kg/cm", "kgf/cm"), ("kgf.cm",)),
    **dict.fromkeys(("oz", "oz/in", "in/oz"), ("oz.in",)),
    **dict.fromkeys(("lb", "lbs", "lbf"), ("lb.in", "lb.ft")),
    **dict.fromkeys(("mil", "mils"), ("thou", "mm")),
    **dict.fromkeys(("°", "deg", "degrees"), ("°C", "°F")),
    "n": ("Nm", "Ncm"),
}

_DECIMAL = re.compile(r"[+-]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)
_VULGAR = "¼-¾⅐-⅞"
_AMOUNT = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<whole>[0-9]++)(?:\s++|-|(?=[{_VULGAR}])))?"
    rf"(?:(?P<vulgar>[{_VULGAR}])|(?P<over>[0-9]++)[/⁄∕](?P<under>[0-9]++))"
    r"|[+-]?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)(?:[eE][+-]?[0-9]++)?"
)
_MIXED_WITH_POINT = re.compile(r"(\d{1,3})\.(\d{1,2}/\d{1,2})\s?(\D{1,6})", re.ASCII)  # 1.1/4in
_IDLE = re.compile(r"[\s·⋅∙•.*^_−()\[\]-]")
_LOOSE_MINUS = re.compile(r"\W*[−-]")  # at either end, as against the one inside N-m or min-1
_LIKE_A_UNIT = re.compile(r"[(\[]?(?:[^\W\d_⁰-⁹²³¹]|[°%\"'″”])[^:;,\d]*+\d?")


class Doubtful(Misspelt):
    """A number that was understood and is refused all the same, so that its message must not be dropped."""


@lru_cache(maxsize=256)
def _key(spelling: str) -> str:
    return _IDLE.sub("", unicodedata.normalize("NFKC", spelling).lower())


@cache
def _spellings(quantity: str) -> dict[str, Unit]:
    return {_key(spelling): unit for unit in QUANTITIES[quantity] for spelling in (unit.name, *unit.others.split())}


@cache
def _declared(own: str) -> tuple[str, dict[str, Unit]]:
    """The quantity of an option's own unit, and its units by their spellings. A unit not listed stands alone."""
    for quantity in QUANTITIES if own else ():
        if _key(own) in _spellings(quantity):
            return quantity, _spellings(quantity)
    return "", {_key(own): Unit(own)} if own else {}


def unit_named(spelling: str, own: str) -> Unit | None:
    """The unit that is spelt so, among those that an option in the unit `own` takes.

    >>> unit_named("kg·cm", "Nm").name, unit_named("kg·cm", "mm")
    ('kgf.cm', None)
    """
    return None if spelling.startswith("MN") and "m" in spelling else _declared(own)[1].get(_key(spelling))


@lru_cache(maxsize=256)
def is_own(spelling: str, own: str) -> bool:
    """Whether this is a way to write the unit `own` itself."""
    return bool(own) and unit_named(spelling, own) == unit_named(own, own)


def quantity_of(spelling: str) -> str:
    """What a unit measures, such as "a torque"; nothing if it is not known."""
    return _declared(spelling)[0] if _key(spelling) else ""


def units_for(own: str) -> list[str]:
    """The names of the units that an option in this one takes."""
    return list(dict.fromkeys(unit.name for unit in _declared(own)[1].values()))


def wrong_unit(spelling: str, own: str, amount: str = "") -> Misspelt:
    """Why an option does not take a unit, and what to write after `amount`. The sentence lacks its subject."""
    quantity, known = _declared(own)
    if not own:
        return Misspelt(f"takes no unit; write {amount or 'the number'} alone")
    meant = [name for name in _MISSPELT.get(_key(spelling), ()) if name in units_for(own)]
    other = "" if meant or quantity_of(spelling) == quantity else quantity_of(spelling)
    if not (meant or other):
        keys = [key for key in known if key.isalnum()]
        meant = [known[key].name for key in [_key(spelling).replace("/", "")] if key in keys]
        if not (meant or any(_key(spelling).endswith(key) for key in keys if len(key) > 1)):  # that may be a prefix
            meant = [known[key].name for key in nearest(_key(spelling), keys, 0.75)]
    cause = f"is {other}, and {quantity or own} is needed" if other else "has an unknown unit"
    if meant:
        spelt = [amount + name for name in meant]
        return Misspelt(f"{cause}; write {either(spelt)}", spelt[0] if len(spelt) == 1 else None)
    example = f", as in {amount}{own}" if amount and len(units_for(own)) > 1 else ""
    return Misspelt(f"{cause}; give it in {either(units_for(own))}{example}")


def split(text: str) -> tuple[str, str]:
    """The number that a text begins with, and what follows it.

    >>> split("1 1/4 in"), split("900 1/min"), split("auto")
    (('1 1/4', 'in'), ('900', '1/min'), ('', 'auto'))
    """
    text = text.strip()
    found = _AMOUNT.match(text.replace("−", "-")) if len(text) <= _LONGEST else None
    return (text[: found.end()], text[found.end() :].lstrip()) if found else ("", text)


def is_suffix(text: str) -> bool:
    """Whether what follows a number may be its unit. A minus sign is never taken for a part of one."""
    return text in _NO_UNIT or bool(_key(text) and not any(map(_LOOSE_MINUS.match, (text, text[::-1]))))


def _fraction(found: re.Match[str], unit: Unit | None, own: str) -> float:
    """The value of a fraction. Outside inches, 10/12 is more likely two values than one."""
    over, under = (
        (unicodedata.numeric(found["vulgar"]), 1) if found["vulgar"] else map(int, found.group("over", "under"))
    )
    if not under or (found["whole"] and over >= under):
        return math.nan
    value = (int(found["whole"] or 0) + over / under) * (-1 if found["sign"] == "-" else 1)
    if unit is None and _INCHES in _declared(own)[1].values():
        inches = "-".join(found[0].split()) + "in"
        is_usual = over < under and under in (1, 2, 4, 8, 16, 32, 64)
        raise Doubtful(
            f"is a fraction without a unit; write {inches} for inches, or {value:.6g} for {own}",
            inches if is_usual else None,
        )
    if not (unit is _INCHES or found["whole"] or found["vulgar"] or (unit and over == 1)):
        raise Doubtful(f"is a fraction; write it as {value:.6g}{unit.name if unit else ''}")
    return value


def measure(text: str, own: str) -> float:
    """A typed number in the unit `own`, or NaN if it is none. Raises Misspelt with a sentence that lacks its subject.

    >>> measure('3/8"', "mm"), measure("45 N·cm", "Nm"), measure("68°F", "°C"), measure("14½", "deg")
    (9.525, 0.45, 20.0, 14.5)
    """
    plain = text.strip().replace(",", ".").replace("−", "-")
    if _DECIMAL.fullmatch(plain):
        return float(plain)
    if (mixed := _MIXED_WITH_POINT.fullmatch(plain)) and unit_named(mixed[3], own) is _INCHES:
        raise Doubtful(f"has a point before its fraction; write {mixed[1]}-{mixed[2]}in", f"{mixed[1]}-{mixed[2]}in")
    amount, suffix = split(text)
    found = _AMOUNT.fullmatch(amount.replace("−", "-"))
    if not found or (suffix and not is_suffix(suffix)):
        return math.nan
    unit = unit_named(suffix, own) if suffix else None
    if suffix and unit is None:
        if _LIKE_A_UNIT.fullmatch(suffix):
            raise wrong_unit(suffix, own, amount)
        return math.nan
    value = _fraction(found, unit, own) if found["vulgar"] or found["over"] else float(found[0].replace(",", "."))
    target = unit_named(own, own)
    if unit is None or target is None or unit == target:
        return value
    return float(f"{(value + unit.zero) * unit.size / target.size - target.zero:.{_DIGITS}g}")


def check_each_has_unit(parts: Sequence[str], own: str, between: str = ":") -> None:
    """Refuses a text such as 1/4:3/8in, where one value's unit may or may not be meant for the others."""
    spelt = [split(part) for part in parts]
    other = next((unit for _, unit in spelt[::-1] if unit and unit_named(unit, own) and not is_own(unit, own)), None)
    bare = [amount for amount, unit in spelt if amount and not unit and amount.strip("+-−0.,")]
    if not (other and bare):
        return

    def filled(name: str) -> str:
        return between.join(amount + (unit or name) if amount else unit for amount, unit in spelt)

    cause = f"has a unit on only some of its values; write {filled(other)}"
    if any(_DECIMAL.fullmatch(amount.replace(",", ".").replace("−", "-")) for amount in bare):
        raise Doubtful(f"{cause} or {filled(own)}")
    raise Doubtful(cause, filled(other))
