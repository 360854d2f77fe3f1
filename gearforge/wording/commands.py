"""A design's options as a command line that can be pasted, and as the table of a design file."""

import shlex
from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any

from gearforge.core.dialect import as_typed, flag, long_flag, speaking, spell
from gearforge.core.shell import quoted
from gearforge.design.design import Design
from gearforge.design.options import plain
from gearforge.kinds import KINDS

_FIRST_OPTIONS = ("kind", "module", "diametral_pitch", "teeth")


def _in_order(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in _FIRST_OPTIONS if name in options} | dict(options)


def typed_options(design: Design) -> dict[str, Any]:
    """The kind, and the options that were set."""
    return {"kind": design.kind, **{name: value for name, value in design if name in design.model_fields_set}}


def table_of(value: Any) -> Any:
    """Options as JSON holds them, but without null, so that they can also be written as TOML."""
    if isinstance(value, Mapping):
        return {name: table_of(own) for name, own in _in_order(value).items()}
    if isinstance(value, tuple | list):
        return ["none" if own is None else table_of(own) for own in value]
    return fspath(value) if isinstance(value, PathLike) else plain(value)


def can_be_typed(value: Any) -> bool:
    """Whether a command line can hold a value."""
    if isinstance(value, tuple | list):
        return all(map(can_be_typed, value))
    return value is None or isinstance(value, str | int | float | PathLike)


def stage_text(options: Mapping[str, Any]) -> str:
    """One stage as it is typed."""
    with speaking("stage"):
        others = [
            f"{flag(name)}={shlex.quote(spell(own))}" for name, own in options.items() if name not in ("kind", "teeth")
        ]
    return " ".join([*(spell(options[name]) for name in ("kind", "teeth") if options.get(name)), *others])


def command_for(options: Mapping[str, Any]) -> str | None:
    """With each option in its shortest spelling. None if one is an object that only a file could hold."""
    kind, stages = options["kind"], options.get("stages", ())
    own = {name: value for name, value in _in_order(options).items() if name not in ("kind", "stages")}
    if not all(can_be_typed(list(table.values())) for table in (own, *stages)):
        return None
    if any(";" in stage_text(stage) for stage in stages):  # which would end the stage
        return None
    parts = ["gearforge", kind]
    with speaking("command"):
        for stage in stages:
            parts += [long_flag("stages"), stage_text(stage)]
        for name, value in own.items():
            letters = [other for other in KINDS[kind].options()[name].flags if not other.startswith("--")]
            parts += (
                [as_typed({name: value})] if isinstance(value, bool) else [*(letters[:1] or [flag(name)]), spell(value)]
            )
    return quoted(parts)
