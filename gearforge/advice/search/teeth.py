"""Sets of teeth for a scheme that has too many to try: spread evenly over all, or scattered about good ones.

Nothing here is random. The points are those of a Kronecker sequence, so the same need gives the same sets anywhere.
"""

import numpy as np

from gearforge.advice.search.space import Sets, Space, TeethTable
from gearforge.core.arrays import Array, in_ranges, places_in_groups, rows
from gearforge.design.presets import contact_limits

_STEPS = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23]) % 1
_NEAR = 0.02  # of a stage's ratio, within which its teeth are chosen for their number
_SIZES = 4.0, 12.0  # the most teeth of a stage's smaller gear over the fewest: as a rule, and where more may be needed
_STRAY = 1.35  # times as many again, to which the later rounds may stray
_LEAST_SHARE = 0.3  # of a stage's draw for its part of the ratio, which otherwise runs from 0 to 1
_SHARED_FACTOR = 0.04  # counts as much as this share too many teeth: a print's flaws then always meet the same teeth
_DRAWS = 2, 24  # for each set that is wanted; the second if the tolerance lets few through


def _points(dimensions: int, count: int, start: int) -> Array:
    """(dimensions, count), spread evenly between 0 and 1."""
    return np.asarray(np.outer(_STEPS[:dimensions], np.arange(start + 1, start + count + 1)) % 1)


def _smaller(teeth: Array) -> Array:
    return np.asarray(np.log(np.maximum(teeth[:2].min(axis=0), 1)))


def _size_range(space: Space) -> float:
    """The logarithm of the most teeth that are tried on a stage's smaller gear, over the fewest."""
    (fewest, most), is_high = space.need.teeth_range, contact_limits(space.need.profile).least_transverse
    needs_more = space.is_wide or space.need.centre_distance or is_high
    return float(np.log(min(_SIZES[1], max(most / fewest, _SIZES[0])) if needs_more else _SIZES[0]))


def _likely_rows(space: Space, scheme: int) -> list[TeethTable]:
    """Each stage's table, without its needlessly large gears, or without those that miss the need's distance."""
    own, tables = space.schemes[scheme], []
    bound = own.bound_stages(has_distance=True) if space.need.centre_distance else []
    spans_it_alone = own.doubles_back or sum(stage.takes_distance for stage in own.stages) == 1
    for number, type_number in enumerate(own.types):
        table, sizes = space.table(type_number), _smaller(space.table(type_number).teeth)
        is_likely = sizes <= sizes.min() + _size_range(space) + np.log(_STRAY)
        if number in bound and spans_it_alone and (spanning := space.spans_distance[type_number]).any():
            is_likely = spanning
        tables.append(rows(table, np.flatnonzero(is_likely)))
    return tables


def _snapped(table: TeethTable, ratios: Array, reach: tuple[float, float], sizes: Array) -> tuple[Array, Array]:
    """For each logarithm of a ratio, the row within reach whose size is nearest; and whether there is any."""
    low, high = (np.searchsorted(table.log_ratios, ratios + side) for side in reach)
    owners, found = in_ranges(low, high - low)
    teeth = table.teeth[:2, found]
    misfit = np.abs(_smaller(teeth) - sizes[owners]) + _SHARED_FACTOR * (np.gcd(*teeth) > 1)
    misfit += 0.01 * _STEPS[0] * ((found + owners) % 3)  # so that rows which are alike take turns
    best, chosen = places_in_groups(owners, misfit) == 0, low.clip(max=len(table.log_ratios) - 1)
    chosen[owners[best]] = found[best]
    return chosen, high > low


def _sets(space: Space, scheme: int, ratios: Array, sizes: Array) -> Sets:
    """Those near to these logarithms (stages, n) of each stage's ratio and smaller gear, within the tolerance.

    The type with the most teeth to choose from comes last, and makes up what the others have missed.
    """
    tables = _likely_rows(space, scheme)
    *firsts, last = sorted(range(len(tables)), key=lambda number: len(tables[number].log_ratios))
    left, chosen = np.full(ratios.shape[1], np.log(space.need.ratio)), {}
    for number in firsts:
        chosen[number], _ = _snapped(tables[number], ratios[number], (-_NEAR, _NEAR), sizes[number])
        left = left - tables[number].log_ratios[chosen[number]]
    # a wide tolerance is met through the wanted ratios, and not by a wide look round each
    low, high = np.log1p([-space.tolerance, space.tolerance])
    if high - low > 2 * _NEAR:
        left, low, high = ratios[last].clip(left + low + _NEAR, left + high - _NEAR), -_NEAR, _NEAR
    chosen[last], is_found = _snapped(tables[last], left, (low, high), sizes[last])
    teeth = np.stack([table.teeth[:, chosen[number]] for number, table in enumerate(tables)], axis=1)
    return space.sets(scheme, teeth[..., is_found])


def ratio_spans(space: Space, scheme: int) -> Array | None:
    """(stages, 2): the logarithm of each stage's mildest ratio and of its strongest, all the way that the need goes.

    None if the scheme cannot reach the ratio so.
    """
    way, spans = 1.0 if space.need.ratio >= 1 else -1.0, []
    for own in space.schemes[scheme].types:
        if not len(ratios := way * space.table(own).log_ratios) or ratios.max() < 0:
            return None
        spans.append((max(ratios.min(), 0.0), ratios.max()))
    (mildest, strongest), slack = np.sum(spans, axis=0), -np.log1p(-space.tolerance)
    return way * np.array(spans) if mildest - slack <= way * np.log(space.need.ratio) <= strongest + slack else None


def spread_over(space: Space, scheme: int, count: int) -> Sets:
    """About so many sets, with the ratio shared out in every way. Few teeth are tried more often than many."""
    spans = ratio_spans(space, scheme)
    assert spans is not None
    stages, mildest, room = len(spans), spans[:, :1], np.diff(spans)
    fewest = np.array([[_smaller(space.table(own).teeth).min()] for own in space.schemes[scheme].types])
    for draws in _DRAWS:
        points = _points(2 * stages + 1, draws * count, 0)
        wanted = np.log(space.need.ratio * (1 + space.tolerance * (2 * points[-1] - 1))) - mildest.sum()
        shares = (_LEAST_SHARE + points[:stages]) * np.abs(room) + 1e-9
        ratios = mildest + shares * wanted / shares.sum(axis=0)
        found = _sets(space, scheme, ratios, fewest + _size_range(space) * points[stages:-1] ** 2)
        if len(found.scheme) >= count / 2:
            break
    return rows(found, np.arange(min(count, len(found.scheme))))


def scattered_about(space: Space, scheme: int, teeth: Array, count: int, reach: float, start: int) -> Sets:
    """Up to so many sets, whose ratios and sizes differ from those of the given ones by up to the share `reach`."""
    stages = space.schemes[scheme].stages
    parents = teeth[:, : len(stages), np.arange(count) % teeth.shape[-1]]
    ratios = np.log([own.ratios(parents[:, number]) for number, own in enumerate(stages)])
    steps = reach * (2 * _points(2 * len(stages), count, start) - 1) ** 3  # most are small, so that few things change
    return _sets(space, scheme, ratios + steps[: len(stages)], _smaller(parents) + steps[len(stages) :])
