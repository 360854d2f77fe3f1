"""How the stages of a train are written: as designs, as tables of options, or as text."""

import re
import shlex
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.design.design import Design
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.design.options import read_as, read_kind, shown, suggestion
from gearforge.design.text import tidy_keys
from gearforge.kinds import KINDS
from gearforge.kinds.helical import Helical
from gearforge.kinds.stage import OneStage

MOST_STAGES = 6
OF_THE_WHOLE = (
    "name",
    "torque",
    "speed",
    "life",
    "ambient",
    "housing",
    "housing_area",
    "duty",
    "heat_model",
    "shrinkage",
    "application_factor",
    "peak_torque",
    *GEARBOX_OPTIONS,
)
"""The options that one stage cannot have for itself."""


class StageOptions(Mapping[str, Any]):
    """One stage's own options, with its `kind` if it names one. None takes away an option that the train has."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = dict(options)

    def __getitem__(self, name: str) -> Any:
        return self._options[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._options)

    def __len__(self) -> int:
        return len(self._options)

    def __hash__(self) -> int:
        return hash(frozenset(self._options.items()))

    def __repr__(self) -> str:
        return repr(self._options)


def stage_kinds() -> dict[str, type[OneStage]]:
    """The kinds that a stage can be."""
    return {kind: model for kind, model in KINDS.items() if issubclass(model, OneStage)}


def _from_text(text: str) -> dict[str, Any]:
    """The options in a text such as "bevel 20:40 trace=spiral"."""
    # "bevel:20:40" will do too, and so will "--module 2"
    text = re.sub(r"(?<!\S)--([\w-]+)\s+", r"\1=", re.sub(r"^\s*([A-Za-z]+):(?=\d)", r"\1 ", text))
    text = re.sub(r"=[\d.¼-¾⅐-⅞][^\s']*", lambda value: value[0].replace('"', "″"), text)  # inches, not a quotation
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", ""
    given = [word.partition("=") for word in lexer]
    named = [(name, value) for name, equals, value in given if equals]
    bare = [("teeth" if word[:1].isdigit() else "kind", word) for word, equals, _ in given if not equals]
    is_stray = any(name == "kind" and word != given[0][0] and word not in KINDS for name, word in bare)
    if is_stray or len(dict(named)) < len(named) or len(dict(bare)) < len(bare):
        raise ValueError(
            f"{shown(text)} will not do; write a stage as 18:54, or as bevel 20:40 module=2, with each option once"
        )
    return dict(bare + named)


def raw_options(stage: object) -> dict[str, Any]:
    """One stage's options, as they were given."""
    if isinstance(stage, Design):
        own = {name: value for name, value in stage.given().items() if name in stage.model_fields_set}
        return {"kind": stage.kind, **own}
    if isinstance(stage, Mapping):
        return tidy_keys(stage)
    return tidy_keys(_from_text(stage)) if isinstance(stage, str) else {"teeth": stage}


def raw_stages(value: object) -> list[dict[str, Any]]:
    """Each stage's options, as they were given. In one text, semicolons part the stages."""
    items = value if isinstance(value, list | tuple) else [value]
    if any(isinstance(item, Real) for item in items):
        raise ValueError(f"{shown(value)} will not do; give the teeth of each stage, as in 18:54")
    parts = [part for item in items for part in (item.split(";") if isinstance(item, str) else [item])]
    is_empty = [part is None or (isinstance(part, str) and not part.strip()) for part in parts]
    if is_empty != sorted(is_empty):
        raise ValueError(f"stage {is_empty.index(True) + 1} is empty; give its teeth, or move the later stages up")
    stages = []
    for number, part in enumerate(parts[: is_empty.count(False)], 1):
        try:
            stages.append(raw_options(part))
        except ValueError as error:
            raise ValueError(f"in stage {number}, {error}") from None
    if not 1 <= len(stages) <= MOST_STAGES:
        raise ValueError(f"a train has 1 to {MOST_STAGES} stages, and this one has {len(stages)}")
    return stages


def model_of(options: Mapping[str, Any]) -> type[OneStage]:
    """The class that reads a stage's options. One without a kind is spur or helical, and the latter has them all."""
    if options.get("kind") is None:
        return Helical
    if str(options["kind"]) in KINDS.keys() - stage_kinds().keys():
        raise DesignError(
            f"a {options['kind']} cannot be a stage. "
            "Give the meshes: two gears on one shaft become one part by themselves."
        )
    return stage_kinds()[read_kind(options["kind"], list(stage_kinds()))]


def _read(options: dict[str, Any]) -> StageOptions:
    model = model_of(options)
    read: dict[str, Any] = {"kind": model.kind} if options.pop("kind", None) else {}
    nothing = [name for name, value in options.items() if value is None or (isinstance(value, str) and not value)]
    for name, value in {
        **dict.fromkeys(nothing),
        **model._normalised({name: value for name, value in options.items() if name not in nothing}),
    }.items():
        if name in OF_THE_WHOLE:
            raise DesignError(f"{flag(name)} is the whole train's; give it there, outside the stages.")
        if name not in model.model_fields:
            hint = suggestion(name, model.model_fields) or " Remove it, or name the stage's kind."
            raise DesignError(f"{shown(name)} is not an option of a {read.get('kind', 'spur or helical')} stage.{hint}")
        read[name] = None if value is None else read_as(flag(name), model.options()[name].reader.read, value)
    return StageOptions(read)


def read_stages(value: object) -> tuple[StageOptions, ...]:
    """A train's stages, with their values read. Raises DesignError under the number of the one that is wrong."""
    stages = []
    for number, options in enumerate(raw_stages(value), 1):
        try:
            stages.append(_read(options))
        except DesignError as error:
            raise DesignError(f"Stage {number}: {error}") from None
    return tuple(stages)
