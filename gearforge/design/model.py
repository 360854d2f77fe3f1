"""The base of everything that a user fills in: frozen, strict about its keys, and plain in its messages."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from gearforge.core.dialect import flag, spell
from gearforge.core.errors import DesignError
from gearforge.design.commas import Commas
from gearforge.design.guesses import option_hint
from gearforge.design.options import Option, shown

COMMON = (
    *("module", "teeth", "stages", "width", "length", "layout", "planets", "shaft_angle", "helix_angle", "trace"),
    *("bore", "bore_shape", "printer", "backlash", "rim", "ratio", "pressure_angle", "shift", "centre_distance"),
)
"""The options that most people need, from the most needed on."""
_MOST_COMMON = 10


class Model(BaseModel):
    """A set of options. None, given for any of them, means its default."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    on_command_line: ClassVar[bool] = True
    _commas: Commas = Commas()

    if not TYPE_CHECKING:  # type checkers keep the signature that the fields give

        def __init__(self, /, **options: Any) -> None:
            try:
                super().__init__(**self._normalised(options))
            except ValidationError as error:
                raise DesignError("\n".join(map(self._describe, error.errors()))) from None
            self._commas = Commas.among(options)
            self._check()
            self._check_last()

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in options.items() if value is not None or key not in cls.model_fields}

    def _check(self) -> None:
        """Refuse options that contradict each other. A group of options extends this and calls super()."""

    def _check_last(self) -> None:
        """Refuse what can be worked out only from options that agree with each other."""

    @classmethod
    def _describe(cls, problem: Mapping[str, Any]) -> str:
        key = str(problem["loc"][0]) if problem["loc"] else ""
        if problem["type"] == "extra_forbidden":
            return cls._unknown(key)
        name = flag(key) if cls.on_command_line else key
        if problem["type"] == "missing":
            return f"{name} is missing. {cls.options()[key].help}"
        return f"{name}: {problem.get('ctx', {}).get('error', problem['msg'])}".rstrip(".") + "."

    @classmethod
    def _unknown(cls, key: str) -> str:
        hint = option_hint(key, choices_of(cls.options())) or " Remove it."
        return f"{shown(key)} is not an option of a {cls.__name__.lower()}.{hint}"

    @classmethod
    def options(cls) -> dict[str, Option]:
        """The declaration of each option, by name."""
        return _declared(cls)

    @classmethod
    def usual(cls, name: str) -> str:
        """An option's default in words; nothing if it has none, or is a switch."""
        default = cls.model_fields[name].default
        return cls.options()[name].default or (spell(default) if type(default) in (str, int, float) else "")

    def given(self) -> dict[str, Any]:
        """The options that have a value."""
        return {name: value for name, value in self if value is not None}

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some options changed; None takes one away."""
        copy = type(self)(**{**{name: value for name, value in self if name in self.model_fields_set}, **changes})
        kept = {name: text for name, text in self._commas.typed.items() if name not in changes}
        copy._commas = Commas({**kept, **copy._commas.typed})
        return copy


def common_options(model: type[Model]) -> list[str]:
    """The first few of `COMMON` that a kind of design has, which its help and its form show before the rest."""
    options = model.options()
    return [name for name in COMMON if name in options and not options[name].is_hidden][:_MOST_COMMON]


def choices_of(options: Mapping[str, Option]) -> dict[str, list[str]]:
    """The words that each option takes, for the guesses. A hidden option is never offered."""
    return {name: option.reader.choices for name, option in options.items() if not option.is_hidden}


@cache
def _declared(model: type[Model]) -> dict[str, Option]:
    fields = model.model_fields.items()
    return {name: note for name, field in fields for note in field.metadata if isinstance(note, Option)}
