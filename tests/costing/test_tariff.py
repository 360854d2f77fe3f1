"""Break-even, against its closed form and against trying every quantity."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearforge.costing.tariff import Line, break_even, cutting_wins, lines_at

LINES = st.builds(lambda fixed, per_set: [Line(fixed, per_set)], st.integers(0, 60), st.integers(0, 6))
TARIFFS = st.builds(
    lambda first, later: {0: first} | later, LINES, st.dictionaries(st.integers(2, 40), LINES, max_size=3)
)


@pytest.mark.parametrize(
    ("printed", "cut", "expected", "ranges"),
    [
        (Line(10, 30), Line(110, 10), 5, [(6, None)]),
        (Line(0, 0.1 + 0.2), Line(0.6, 0.1), 3, [(4, None)]),
        (Line(50, 30), Line(10, 10), 0, [(1, None)]),
        (Line(0, 0.1 + 0.2), Line(5, 0.3), None, []),
        (Line(100, 10), Line(0, 30), None, [(1, 4)]),
    ],
)
def test_two_lines(printed, cut, expected, ranges):
    assert (break_even({0: [printed]}, {0: [cut]}), cutting_wins({0: [printed]}, {0: [cut]})) == (expected, ranges)


@given(TARIFFS, TARIFFS)
def test_with_discounts_it_agrees_with_trying_every_quantity(printed, cut):
    wins = [n for n in range(1, 100) if lines_at(cut, n)[0].at(n) < lines_at(printed, n)[0].at(n)]
    assert [n for first, last in cutting_wins(printed, cut) for n in range(first, (last or 99) + 1)] == wins
    if (tie := break_even(printed, cut)) is None:
        assert lines_at(printed, 99)[0].per_set <= lines_at(cut, 99)[0].per_set
    else:
        last_loss = max(set(range(100)) - set(wins))
        assert last_loss <= tie <= last_loss + 1
