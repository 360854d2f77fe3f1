"""Integrals along the real path of contact: how the load is shared, what friction takes, how much flank wears."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values, distinct
from gearforge.teeth.path_of_contact import PathOfContact

_NODES = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])  # Gauss's three points, on 0 to 1
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18
NEAR_ENDS = np.array([0.03, 0.97])  # of the path: about half the band on which plastic teeth touch
_SLICES = 256  # transverse sections in which a helical tooth's line of contact is followed
_HELICAL_STEPS = 8  # into which each stretch of the path is cut on helical teeth, whose share of the load is curved


def _contact_length(position: Array, contact_ratio: float, overlap_ratio: float) -> Array:
    """The length of all the lines of contact, over that of one which crosses the whole face.

    `position` is where one line meets the trailing end of the face, in pitches from the start of the path.
    """
    whole, extra = divmod(contact_ratio, 1.0)

    def pairs_summed(end: Array) -> Array:
        """The integral, from 0 to `end`, of the pairs of teeth in contact in one transverse section."""
        return np.asarray(whole * end + extra * np.floor(end) + np.minimum(end % 1, extra))

    return np.asarray((pairs_summed(position + overlap_ratio) - pairs_summed(position)) / overlap_ratio)


def load_share(contact: PathOfContact, s: Values, overlap_ratio: float) -> Array:
    """1/n(s), the share of the load on the pair of teeth that touches at `s`; on helical teeth, its mean over the face.

    The load is spread evenly over the lines of contact, so n is their length over that of one. From ε_α = 2 on, n is
    ε_α throughout. That is continuous at 2, errs on the warm side, and is what the figures of Boštička 2021 imply.
    """
    ratio = contact.ratio
    position = (contact.path.travel(s) - contact.path.travel(contact.start)) / contact.pitch
    if ratio >= 2:
        return np.full(np.shape(position), 1 / ratio)
    if not overlap_ratio:
        return np.asarray(1 / (1 + np.floor(np.abs([position, ratio - position])).sum(axis=0)))
    behind = overlap_ratio * (np.arange(_SLICES) + 0.5) / _SLICES
    return np.asarray(np.mean(1 / _contact_length(position[..., None] - behind, ratio, overlap_ratio), axis=-1))


def _quadrature(contact: PathOfContact, steps: int = 1) -> tuple[Array, Array]:
    """Points `s` and weights for an integral over the travel ξ, cut where the load jumps or the sliding turns."""
    grid = np.linspace(contact.start, contact.end, 400)
    travel = contact.path.travel(grid)
    pitches = contact.pitch * np.arange(int(contact.ratio) + 1)
    jumps = distinct(np.clip([0.0, *(travel[0] + pitches), *(travel[-1] - pitches)], travel[0], travel[-1]))
    cuts = distinct(np.linspace(jumps[:-1], jumps[1:], steps + 1))
    nodes = np.concatenate([low + (high - low) * _NODES for low, high in pairwise(cuts)])
    return np.interp(nodes, travel, grid), np.outer(np.diff(cuts), _WEIGHTS).ravel()


def friction_share(contact: PathOfContact, s: Values, overlap_ratio: float) -> Array:
    """One tooth pair's friction power over μ times the power, in the transverse section: |s|·(κ₁ + κ₂)/(n·cos φ)."""
    return np.asarray(load_share(contact, s, overlap_ratio) * contact.sliding_speed(s) / np.cos(contact.path.angle(s)))


def loss_factor(contact: PathOfContact, overlap_ratio: float) -> float:
    """H_V·cos β_b, the mean over a pitch of all pairs' `friction_share`.

    For straight involutes and 1 ≤ ε_α ≤ 2 it is π·(1/z₁ + 1/z₂)·(1 − ε_α + ε₁² + ε₂²). For a whole overlap ratio, or
    ε_α ≥ 2, it is π·(1/z₁ + 1/z₂)·(ε₁² + ε₂²)/ε_α. Teeth that lose contact for a moment still carry all the work.
    """
    s, weights = _quadrature(contact, _HELICAL_STEPS if overlap_ratio else 1)
    in_contact = min(contact.ratio + overlap_ratio, 1.0)
    return float(weights @ friction_share(contact, s, overlap_ratio)) / (contact.pitch * in_contact)


def flank_lengths(contact: PathOfContact) -> tuple[float, float]:
    """l_Fl, the arc of each flank that touches; of an involute, (d_a² − d_Nf²)/(4·d_b)."""
    s, weights = _quadrature(contact)
    first, second = np.abs(contact.rolling_speeds(s)) @ weights
    return float(first), float(second)


class Rubbing(NamedTuple):
    """Points that stand for the whole contact of a mesh. Lengths are in mm, and speeds over the pitch speed."""

    length: Array  # of the lines of contact that each stands for, on average
    line_load: Array  # for each N of F_t
    curvature: Array  # relative
    rolling: Array  # (2, n): how fast the contact moves over each flank
    sliding: Array


def rubbing(contact: PathOfContact, overlap_ratio: float, width: float, scale: float) -> Rubbing:
    """Those of a line contact, on teeth whose true size is `scale` times that of the path.

    Beside the points of an integral there are some that stand for no length: where the load jumps, and just inside
    the ends of the path, beyond which the band of contact runs off the tip.
    """
    (inner, weights), ends = _quadrature(contact), contact.start + (contact.end - contact.start) * NEAR_ENDS
    travel, grid = contact.path.travel, np.linspace(contact.start, contact.end, 100)
    jumps = np.interp([travel(contact.end) - contact.pitch, travel(contact.start) + contact.pitch], travel(grid), grid)
    s = np.concatenate([inner, ends, np.clip(jumps + 1e-4 * contact.pitch * np.array([1, -1]), *ends)])
    return Rubbing(
        width * np.append(weights, np.zeros(4)) / contact.pitch,
        load_share(contact, s, overlap_ratio) / (width * np.cos(contact.path.angle(s))),
        np.maximum(contact.relative_curvature(s), 1e-6) / scale,
        np.maximum(np.abs(contact.rolling_speeds(s)), 1e-6),
        contact.sliding_speed(s),
    )
