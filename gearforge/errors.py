"""What gearforge has to say about a design: errors that stop it and findings that do not."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Change = Mapping[str, Any]
"""New values for some options of a design; None takes an option away."""


class GearforgeError(Exception):
    """Base of every error that gearforge raises on purpose."""


class DesignError(GearforgeError, ValueError):
    """The input is wrong. The message names the option, the cause and a way out.

    `remedy`, where there is one, is a change of options. For options that contradict each other it settles that; for
    a design that cannot be made it has been tried, and gives one that works.
    """

    def __init__(self, message: str, remedy: Change | None = None) -> None:
        super().__init__(message)
        self.remedy = dict(remedy or {})


class BuildError(GearforgeError):
    """The design was accepted, but a build, a check or a write failed."""


class Refusal(DesignError):
    """A design that cannot be made, with changes that may cure it, the best first.

    The planner tries them, and turns this into a DesignError that recommends one that works. An `adjustment` is
    a change that the planner makes by itself, with a warning: it touches only what the user left to a preset.
    """

    def __init__(self, cause: str, candidates: Iterable[Change] = (), adjustment: Change | None = None) -> None:
        super().__init__(cause)
        self.candidates, self.adjustment = list(candidates), adjustment


def unexpected(error: Exception) -> str:
    """What to say of a failure that is a fault in gearforge."""
    return f"gearforge failed unexpectedly: {error!r}. GEARFORGE_DEBUG=1 shows where."


@dataclass(frozen=True)
class Finding:
    """A warning: a stable code for programs, and a message with its remedy for people.

    `remedy` is that remedy as a change of options, or empty where no option cures the cause.
    """

    code: str
    message: str
    remedy: Change = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Concern:
    """A warning whose remedy is still to be found: the planner tries the `candidates`, and makes a Finding of it."""

    code: str
    cause: str  # a sentence without its full stop
    otherwise: str  # what to advise if no candidate works
    candidates: Sequence[Change] = ()
    subject: str = ""  # tells two concerns of one code apart
    follows: Sequence[str] = ()  # the codes of concerns that can be its cause, and then speak for it

    @property
    def key(self) -> tuple[str, str]:
        return self.code, self.subject

    def __str__(self) -> str:
        return f"{self.cause}: {self.otherwise}."
