"""Flank modifications: how much is taken off, normal to the flank, at each point of it."""

from dataclasses import dataclass

import numpy as np

from gearforge.core.arrays import Array, Values

_ROUNDED = 0.4  # the share of a rounded relief that its transition takes


@dataclass(frozen=True)
class Ramp:
    """A relief that grows to `amount` over the last `length` before an edge; the length is a share of the whole."""

    amount: float = 0.0
    length: float = 0.2
    shape: str = "linear"

    def depth(self, from_edge: Values) -> Array:
        x = np.maximum(1 - np.asarray(from_edge) / self.length, 0)
        if self.shape == "rounded":
            return np.asarray(
                self.amount * np.where(x < _ROUNDED, x**2 / (2 * _ROUNDED), x - _ROUNDED / 2) / (1 - _ROUNDED / 2)
            )
        return np.asarray(self.amount * x ** {"linear": 1, "arc": 2, "progressive": 3}[self.shape])

    @property
    def corners(self) -> list[float]:
        """Where, from the edge, it is not smooth, so that a face must end."""
        shares = (1, 1 - _ROUNDED) if self.shape == "rounded" else (1,)
        return [self.length * share for share in shares] if self.amount else []


def _slope(amount: Values, position: Values) -> Array:
    """Evenly from 0 to |amount|: toward position 1, or toward 0 if the amount is negative."""
    return np.asarray(amount * np.asarray(position) - np.minimum(amount, 0))


@dataclass(frozen=True)
class Relief:
    """All of a gear's modifications. `across` runs from the flank's start to the tip, `along` over the face: 0 to 1."""

    tip: Ramp = Ramp()
    root: Ramp = Ramp()
    ends: Ramp = Ramp()
    profile_crowning: float = 0.0
    profile_slope: float = 0.0
    lead_crowning: float = 0.0
    peak: float = 0.5
    lead_slope: float = 0.0
    twist: float = 0.0

    def __bool__(self) -> bool:
        ramps = (self.tip.amount, self.root.amount, self.ends.amount)
        return any((*ramps, self.profile_crowning, self.profile_slope, self.lead_crowning, self.lead_slope, self.twist))

    def depth(self, across: Values, along: Values) -> Array:
        """In mm. An arc this shallow is its parabola, to far less than a micrometre."""
        across, along = np.asarray(across), np.asarray(along)
        profile = self.tip.depth(1 - across) + self.root.depth(across) + _slope(self.profile_slope, across)
        profile = profile + self.profile_crowning * (2 * across - 1) ** 2
        lead = self.ends.depth(along) + self.ends.depth(1 - along) + _slope(self.lead_slope, along)
        lead = lead + self.lead_crowning * ((along - self.peak) / max(self.peak, 1 - self.peak)) ** 2
        return np.asarray(profile + lead + self.twist * (across - 0.5) * (along - 0.5) + abs(self.twist) / 4)

    @property
    def corners_across(self) -> list[float]:
        return [*self.root.corners, *(1 - share for share in self.tip.corners)]

    @property
    def corners_along(self) -> list[float]:
        return [*self.ends.corners, *(1 - share for share in self.ends.corners)]
