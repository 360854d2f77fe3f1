"""What is amiss with a design, as data. `gearforge.wording` has the words for each code."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from gearforge.core.errors import Change, DesignError


@dataclass(frozen=True)
class Phrase:
    """Something to be said: the code of its words, and the values that go into them."""

    code: str
    values: Mapping[str, object] = field(default_factory=dict)


def phrase(code: str, /, **values: object) -> Phrase:
    return Phrase(code, values)


@dataclass(frozen=True)
class Fault(Phrase):
    """A cause for a refusal or a warning, with changes of options that may cure it, the best first.

    The changes are to the options of one `stage`, counted from 0, or without one to those of the whole design. An
    `adjustment` touches only what the user left to a preset, and the planner makes it by itself.
    """

    remedies: tuple[Change, ...] = ()
    stage: int | None = None
    adjustment: Change | None = None
    severity: float = 0.0  # by what share a warning's limit is missed; a remedy for another must not raise it

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for the same fault in another design, whatever its figures."""
        return self.code, self.stage, self.values.get("subject")

    def of_stage(self, stage: int) -> "Fault":
        """The fault as one of this stage, unless it names its own."""
        return replace(self, stage=stage) if self.stage is None else self


def fault(code: str, remedies: Iterable[Change] = (), /, *, severity: float = 0.0, **values: object) -> Fault:
    return Fault(code, values, tuple(remedies), severity=severity)


class Refusal(DesignError):
    """A design that cannot be made. The planner finds its remedy, and turns it into a DesignError with words."""

    def __init__(self, cause: Fault) -> None:
        super().__init__(cause.code)
        self.fault = cause


def refusal(code: str, remedies: Iterable[Change] = (), /, **values: object) -> Refusal:
    return Refusal(Fault(code, values, tuple(remedies)))


@contextmanager
def in_stage(stage: int) -> Iterator[None]:
    """Charges a refusal in the block to this stage."""
    try:
        yield
    except Refusal as refused:
        raise Refusal(refused.fault.of_stage(stage)) from None
