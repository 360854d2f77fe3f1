"""How options are spelt to the user: as flags on the command line, and as arguments in Python."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from string import Formatter
from typing import Any, Literal

from gearforge.core.errors import Change

Dialect = Literal["command", "search", "stage", "python"]
"""`stage` is the command line inside the text of one stage, as in '18:54 shift=0.3:-0.3'. `search` is that
command's own line, on which --stages counts the stages.
"""

_DIALECT: ContextVar[Dialect] = ContextVar("dialect", default="python")
_SINGULAR = {"stages": "stage", "formats": "format"}  # of flags that are given once for each value


def dialect() -> Dialect:
    """The spelling that is in use."""
    return _DIALECT.get()


@contextmanager
def speaking(chosen: Dialect) -> Iterator[None]:
    """Spells options in this way for the length of a block."""
    token = _DIALECT.set(chosen)
    try:
        yield
    finally:
        _DIALECT.reset(token)


def long_flag(name: str) -> str:
    """The command line's spelling of an option.

    >>> long_flag("pressure_angle")
    '--pressure-angle'
    """
    return "--" + (name if dialect() == "search" else _SINGULAR.get(name, name)).replace("_", "-")


def flag(name: str) -> str:
    """An option's name as this user writes it."""
    return {"stage": name.replace("_", "-"), "python": name}.get(dialect(), long_flag(name))


def spell(value: object) -> str:
    """A value as it is typed on the command line.

    >>> spell((0.25, None))
    '0.25:none'
    """
    if isinstance(value, tuple | list):
        return ":".join(map(spell, value))
    if isinstance(value, float):
        return f"{value:.10g}"
    return "none" if value is None else str(value)


def _literal(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"({', '.join(map(_literal, value))})"
    return spell(value) if isinstance(value, float) else repr(value)


def _setting(name: str, value: object) -> str:
    if dialect() == "python":
        return f"{name}={_literal(value)}"
    if dialect() == "stage":
        return f"{flag(name)}={spell(value).lower() if isinstance(value, bool) else spell(value)}"
    if isinstance(value, bool):
        return long_flag(name if value else f"no_{name}")
    return f"{long_flag(name)} {spell(value)}"


def as_typed(change: Change) -> str:
    """The options that a change sets, as this user writes them.

    >>> for chosen in ("command", "python"):
    ...     with speaking(chosen):
    ...         print(as_typed({"shift": (0.25, None), "bore": None, "module": 2.0}))
    --shift 0.25:none --module 2
    shift=(0.25, None), module=2
    """
    settings = (_setting(name, value) for name, value in change.items() if value is not None)
    return (", " if dialect() == "python" else " ").join(settings)


def listed(items: Iterable[str]) -> str:
    """Words as a list in a sentence, each once.

    >>> listed(["wear", "heat", "wear", "noise"])
    'wear, heat and noise'
    """
    *others, last = dict.fromkeys(items)
    return f"{', '.join(others)} and {last}" if others else last


def _constant(text: str) -> object:
    if text in ("true", "false"):
        return text == "true"
    return float(text) if text.isdigit() else text


class _Words(Formatter):
    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        name, equals, constant = str(key).removeprefix("@").partition("=")
        if str(key).startswith("@"):
            return as_typed({name: _constant(constant) if constant else kwargs[name]}) if equals else flag(name)
        return as_typed(kwargs[name]) if isinstance(kwargs[name], Mapping) else kwargs[name]

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "o":
            return listed(map(flag, [value] if isinstance(value, str) else value))
        return super().convert_field(value, conversion)


def words(template: str, /, **values: object) -> str:
    """A sentence with its values and its options filled in. The values are never read as a template.

    `{@bore}` is an option's name, `{@bore=}` the option with its value among the `values`, and `{@flank=cycloid}` the
    option with that value. `{names!o}` spells a value that names options. A change of options is spelt as it is typed.

    >>> with speaking("command"):
    ...     words("{@width=} needs {@flank=cycloid} or {others!o}.", width=3.0, others=["shift", "tip_relief"])
    '--width 3 needs --flank cycloid or --shift and --tip-relief.'
    """
    return _Words().vformat(template, (), values)
