"""What gearforge has to say about a design: errors that stop it and findings that do not."""

from collections.abc import Mapping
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
