"""Rolls two gears through a pitch, section by section, and measures the play between them.

A section is a plane across parallel axes, or a sphere about a bevel pair's apex: each gear's cut through it stays in
it while they turn. There, one gear's flanks are functions t(h), so the play at a point of the mate is a lookup.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gearforge.geometry.assembly import transformed
from gearforge.geometry.gear import COAST, DRIVE, SIDES
from gearforge.geometry.solve import Array
from gearforge.tooth.tooth import Tooth
from gearforge.tooth.wrap import Wrap

STEPS = 24
SPACING = 0.03  # modules between the mate's points; a flank falls 0.00005 modules short of its chord over that


@dataclass(frozen=True)
class Section:
    """One cut through a pair."""

    flanks: tuple[Array, Array]  # points (n, 3) on the first gear's drive and coast flanks, of any of its teeth
    segments: Array  # (m, 2, 3): the mate's outline, in its own frame
    floor: float = np.inf  # the height of the first gear's roots, if its flanks do not reach down to them


@dataclass(frozen=True)
class Play:
    """How far the first gear can turn each way at each step, in mm along its pitch circle. Negative is collision."""

    forward: Array
    back: Array

    @property
    def backlash(self) -> Array:
        return self.forward + self.back

    @property
    def transmission_error(self) -> float:
        """Peak to peak, on the worse flank."""
        return float(max(np.ptp(self.forward), np.ptp(self.back)))

    @property
    def overlap(self) -> float:
        """How deep the teeth are in each other at worst, as placed or however they are turned; 0 if they are not."""
        return float(max(0, -self.backlash.min(), -self.forward.min(), -self.back.min()))


def _gap_table(wrap: Wrap, flanks: tuple[Array, Array]) -> Callable[[Array], tuple[Array, Array]]:
    """For heights h: the t of the drive flank, and the width of the gap that follows it."""
    pitch, tables = wrap.gear.pitch, []
    for points in flanks:
        t, h, _ = wrap.flat(points)
        order = np.argsort(h)
        tables.append((h[order], np.unwrap(t[order], period=pitch)))
    tip = min(h[-1] for h, _ in tables)
    gap_at_tip = np.interp(tip, *tables[COAST]) - np.interp(tip, *tables[DRIVE])
    whole_pitches = gap_at_tip - gap_at_tip % pitch

    def gap(h: Array) -> tuple[Array, Array]:
        drive = np.interp(h, *tables[DRIVE])
        return drive, np.interp(h, *tables[COAST]) - whole_pitches - drive

    return gap


def _near_points(first: Wrap, segments: Array, poses: Array, tip: float) -> Array:
    """Points along the mate's segments that come below the first gear's tips."""
    middles, lengths = segments.mean(axis=1), np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    heights = np.min([first.flat(transformed(middles, pose))[1] for pose in poses[[0, STEPS // 2, -1]]], axis=0)
    near = heights < tip + 2 * lengths + 0.1 * first.gear.pitch
    segments = segments[near]
    counts = np.ceil(lengths[near] / (SPACING * first.gear.module)).astype(int).clip(1, 40) + 1
    index = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)) / (counts[index] - 1)
    return segments[index, 0] + share[:, None] * (segments[index, 1] - segments[index, 0])


def roll(first: Wrap, second: Wrap, relative: Array, sections: list[Section]) -> Play:
    """The play over one pitch at the exact ratio. `relative` takes the second gear's file into the first's."""
    pitch = first.gear.pitch
    steps = (np.arange(STEPS) / STEPS - 0.5) * pitch
    poses = np.array([first.motion(-step) @ relative @ second.motion(-step) for step in steps])
    forward, back = np.full(STEPS, pitch), np.full(STEPS, pitch)
    for section in sections:
        if not all(map(len, (*section.flanks, section.segments))):
            continue
        heights = first.flat(np.vstack(section.flanks))[1]
        points = _near_points(first, section.segments, poses, heights.max())
        t, h, _ = first.flat(points @ poses[:, :3, :3].transpose(0, 2, 1) + poses[:, None, :3, 3])
        step, point = np.nonzero(h < heights.max())
        t, h = t[step, point], h[step, point]
        drive, width = _gap_table(first, section.flanks)(h)
        floor = min(section.floor, heights.min())
        width = np.where(h < floor, h - floor, width)  # below the root there is no gap at all
        off_centre = (t - drive - width / 2 + pitch / 2) % pitch - pitch / 2
        np.minimum.at(forward, step, width / 2 + off_centre)
        np.minimum.at(back, step, width / 2 - off_centre)
    return Play(forward, back)


def places(first: Tooth, second: Tooth, count: int) -> list[float]:
    """Where to cut a pair: evenly over the face that both have, and at the peak of any crowning."""
    gear, width = first.gear, min(first.gear.width, second.gear.width)
    if gear.cone:
        reach = max(np.hypot(1, abs(each.gear.addendum) / (gear.cone.distance - width)) for each in (first, second))
        low, high = (gear.cone.distance - width) * reach, gear.cone.distance
    else:
        low = max(tooth.foot - tooth.gear.width / 2 for tooth in (first, second))
        high = width / 2
    cuts = [*(low + (high - low) * np.linspace(0.02, 0.98, count))] if count > 1 else [(low + high) / 2]
    for tooth in (first, second):
        if tooth.relief.lead_crowning:
            cuts.append(np.clip(tooth.wrap.place(0.0, tooth.relief.peak * tooth.gear.width), min(cuts), max(cuts)))
    edge = first.groove / 2 + 0.01 * width if first.groove else 0.0
    return [float(np.copysign(max(abs(cut), edge), cut)) for cut in cuts]


def exact_play(first: Tooth, second: Tooth, relative: Array) -> Play:
    """The play between the exact flanks, before anything is built."""
    varies = any(tooth.relief or tooth.gear.is_tapered for tooth in (first, second))
    pitch, sections = first.gear.pitch, []
    for place in places(first, second, 3 if varies else 1):
        drive, coast = (second.section(side, place) for side in SIDES)
        outline = np.vstack([coast, drive[::-1]])
        middle = transformed(np.array([0.0, 0.0, 0.0]), np.linalg.inv(relative))
        numbers = range(second.gear.teeth)
        if second.gear.is_rack:
            nearest = round(float(second.wrap.flat(middle)[0] - second.wrap.flat(outline[0])[0]) / pitch)
            numbers = range(nearest - first.gear.teeth // 5 - 3, nearest + first.gear.teeth // 5 + 4)
        motions = np.array([second.wrap.motion(number * pitch) for number in numbers])
        tips = transformed(motions[:, :3, :3] @ drive[-1] + motions[:, :3, 3], relative)
        near = first.wrap.flat(tips)[1] < first.gear.addendum + 2 * pitch
        teeth = np.array([transformed(outline, motion) for motion in motions[near]]).reshape(-1, len(outline), 3)
        segments = np.stack([teeth[:, :-1], teeth[:, 1:]], axis=2).reshape(-1, 2, 3)
        flanks = first.section(DRIVE, place, 120), first.section(COAST, place, 120)
        sections.append(Section(flanks, segments))
    return roll(first.wrap, second.wrap, relative, sections)
