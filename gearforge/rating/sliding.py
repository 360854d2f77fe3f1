"""Integrals along the real path of contact: how the load is shared, what friction takes, how much flank wears."""

from itertools import pairwise

import numpy as np

from gearforge.geometry.contact import Contact
from gearforge.geometry.solve import Array, Values

_NODES = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])  # Gauss's three points, on 0 to 1
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


def load_share(contact: Contact, s: Values) -> Array:
    """1/n: the pairs of teeth in contact share the load evenly."""
    start, end = contact.path.travel(np.array([contact.start, contact.end]))
    travel = contact.path.travel(s)
    others = np.floor(np.abs([travel - start, end - travel]) / contact.pitch).sum(axis=0)
    return 1 / (1 + others)


def _quadrature(contact: Contact) -> tuple[Array, Array]:
    """Points `s` and weights for an integral over the travel ξ, cut where the load jumps or the sliding turns."""
    grid = np.linspace(contact.start, contact.end, 400)
    travel = contact.path.travel(grid)
    steps = contact.pitch * np.arange(int(contact.ratio) + 1)
    cuts = np.unique(np.clip([0.0, *(travel[0] + steps), *(travel[-1] - steps)], travel[0], travel[-1]))
    nodes = np.concatenate([low + (high - low) * _NODES for low, high in pairwise(cuts)])
    return np.interp(nodes, travel, grid), np.outer(np.diff(cuts), _WEIGHTS).ravel()


def friction_share(contact: Contact, s: Values) -> Array:
    """One spur tooth pair's friction power over μ times the power: |s|·(κ₁ + κ₂)/(n·cos φ)."""
    return load_share(contact, s) * contact.sliding_speed(s) / np.cos(contact.path.angle(s))


def loss_factor(contact: Contact) -> float:
    """H_V of a spur pair, the mean over a pitch of all pairs' `friction_share`.

    For involutes and 1 ≤ ε_α ≤ 2 it is π·(1/z₁ + 1/z₂)·(1 − ε_α + ε₁² + ε₂²). Under 1, the path still carries all
    the work.
    """
    s, weights = _quadrature(contact)
    return float(weights @ friction_share(contact, s)) / (contact.pitch * min(contact.ratio, 1.0))


def flank_lengths(contact: Contact) -> tuple[float, float]:
    """l_Fl, the arc of each flank that touches; of an involute, (d_a² − d_Nf²)/(4·d_b)."""
    s, weights = _quadrature(contact)
    first, second = np.abs(contact.rolling_speeds(s)) @ weights
    return float(first), float(second)
