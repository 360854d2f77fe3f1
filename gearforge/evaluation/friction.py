"""The friction of each pairing of materials, from all the steps that were run with it."""

from collections.abc import Sequence
from typing import NamedTuple

from gearforge.evaluation.runs import Step
from gearforge.evaluation.scatter import Mean, mean_of
from gearforge.evaluation.specimens import Specimen

FEWEST_STEPS = 3
"""Under which a mean is said to rest on too few."""


class Pairing(NamedTuple):
    """Two materials with one lubrication. `specimen` is the first sample that has them."""

    specimen: Specimen
    by_losses: Mean | None
    by_heat: Mean | None

    @property
    def friction(self) -> Mean:
        """The losses measure it. The heat does so only through the rating's model of the cooling."""
        found = self.by_losses or self.by_heat
        assert found
        return found

    @property
    def title(self) -> str:
        first, second, lubrication = self.specimen.pairing
        return f"{first} on {second}, {lubrication}"


def _mean(values: Sequence[float | None]) -> Mean | None:
    known = [value for value in values if value is not None]
    return mean_of(known) if known else None


def pairings_of(steps: Sequence[Step]) -> list[Pairing]:
    """Those for which any step gives a friction."""
    groups: dict[tuple[str, ...], list[Step]] = {}
    for step in steps:
        groups.setdefault(step.specimen.pairing, []).append(step)
    found = [
        Pairing(
            own[0].specimen,
            _mean([step.friction_by_losses for step in own]),
            _mean([step.friction_by_heat for step in own]),
        )
        for own in groups.values()
    ]
    return [pairing for pairing in found if pairing.by_losses or pairing.by_heat]
