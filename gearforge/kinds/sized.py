"""Sizes as users know them: a stage's teeth from its ratio, and its module from a size of the whole gears."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import floor, isclose, radians, sin
from typing import TYPE_CHECKING, Annotated, NamedTuple, Self

from gearforge.core.dialect import as_typed, words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, Refusal, fault
from gearforge.design.design import Defaults, Design
from gearforge.design.gearing import MAX_MODULE, MAX_TEETH, MIN_MODULE, MIN_TEETH, SIZES
from gearforge.design.options import Option, Reader, number
from gearforge.kinds.ratios import Teeth, best_teeth, ratio_misfit, size_misfit

if TYPE_CHECKING:
    from gearforge.teeth.gear import Gear

_SOLVED = ("mean_module", "tip_diameter", "centre_distance")  # sizes from which the module must be worked out
_NOT_OF_TEETH = ("Output", "Body", "Print", "Load", "Inspection", "Contact analysis")  # groups of options
_ROUNDS = 12
_NEAR_RATIO = 0.01
_RATIO, _TERM = number(0.001, 1000), number(1e-6, 1e6)


def read_ratio(value: object, limits: Reader = _RATIO) -> float:
    """A number, or a quotient such as 5:1, 22/7 or 3600:1200."""
    parts = value.replace("/", ":").split(":") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or len(parts) == 1:
        return float(limits.read(parts[0] if isinstance(parts, list | tuple) else value))
    if len(parts) != 2:
        raise ValueError("give the input's speed over the output's, as in 2.5 or 5:2")
    return float(limits.read(_TERM.read(parts[0]) / _TERM.read(parts[1])))


TipDiameter = Option(
    "Size", number(0.1, 100_000, "mm"), "Of the first gear. With its teeth it gives the module, in place of --module."
)


class Solved(NamedTuple):
    """A module that follows from another size. It is only an estimate if the teeth cannot be made."""

    module: float
    is_exact: bool


class Sized(Design):
    """One stage, whose teeth and module may be left to follow from other sizes."""

    tip_diameter: Annotated[float | None, TipDiameter] = None
    ratio: Annotated[
        float | str | None,
        Option(
            "Size",
            Reader(read_ratio, "RATIO", limits=_RATIO.limits),
            "The input's speed over the output's, as 2.5 or 5:2, in place of --teeth or beside the first gear's. "
            "With a module and a --centre-distance, the teeth are chosen to fit that.",
        ),
    ] = None

    # The teeth

    @property
    def wanted_ratio(self) -> float:
        return float(self.ratio or 0.0)

    def ratio_of(self, teeth: Teeth) -> float:
        """The ratio that these free teeth give."""
        return teeth[-1] / teeth[0]

    def _partners(self, first: int) -> Iterator[Teeth]:
        """The free teeth that begin with this count, and come nearest to the ratio."""
        nearest = floor(first * self.wanted_ratio)
        yield from ((first, second) for second in (nearest, nearest + 1))

    def _distance_misfit(self, teeth: Teeth) -> float | None:
        """How badly these teeth suit a centre distance, if there is one that they must reach."""
        return None

    def _misfit(self, teeth: Teeth) -> float:
        angle = self.stated_pressure_angle
        of_size = self._distance_misfit(teeth)
        if of_size is None:
            of_size = size_misfit(teeth, round(2 * self.basic_rack.addendum / sin(radians(angle)) ** 2))
        return ratio_misfit(self.ratio_of(teeth), self.wanted_ratio) + of_size

    def _ratio_out_of_reach(self) -> DesignError:
        text = "{@ratio=}: no {what} of {least} to {most} teeth has it{beside}. Give a nearer one, or make a train."
        beside, what = f" with {as_typed({'teeth': self.teeth})}" if self.teeth else "", f"{self.kind} design"
        return DesignError(words(text, ratio=self.ratio, what=what, least=MIN_TEETH, most=MAX_TEETH, beside=beside))

    @cached_property
    def _chosen_teeth(self) -> Teeth:
        return _teeth_of(_SameTeeth.of(self))

    def choose_teeth(self) -> Teeth:
        """The free teeth that suit the ratio best."""
        firsts = [self.teeth] if isinstance(self.teeth, int) else range(MIN_TEETH, MAX_TEETH + 1)
        if not (best := best_teeth((teeth for first in firsts for teeth in self._partners(first)), self._misfit)):
            raise self._ratio_out_of_reach()
        return best

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        return self._chosen_teeth if self.ratio else super().tooth_counts

    def ratio_faults(self) -> Iterator[Fault]:
        """A warning if whole numbers of teeth miss the ratio by more than a hundredth."""
        if self.ratio and abs((reached := self.ratio_of(self.free_teeth)) / self.wanted_ratio - 1) > _NEAR_RATIO:
            yield fault("ratio-missed", ratio=self.ratio, teeth=self.free_teeth, reached=reached)

    # The shift

    @property
    def shift_reaches_distance(self) -> bool:
        """Whether the sum of the profile shifts is solved for a typed centre distance."""
        return False

    @property
    def solved_shifts(self) -> list[int]:
        if self.shift_reaches_distance and not isinstance(self.shift, str):
            return [index for index, shift in enumerate(self.numbers(self.shift)) if shift is None]
        return super().solved_shifts

    def traded_shift(self, shifts: Sequence[float], more: float) -> Change:
        if self.shift_reaches_distance:
            return {"shift": (round(shifts[0] + more, 4) + 0.0, None)}
        return super().traded_shift(shifts, more)

    # The module

    def _sizes(self) -> dict[str, float | None]:
        return {**super()._sizes(), "tip_diameter": self.tip_diameter}

    def _with_module(self, module: float) -> Self:
        teeth = {"teeth": self.free_teeth, "ratio": None} if self.ratio else {}
        return self.replace(**{self.size[0]: None}, **teeth, module=module)

    def _first_module(self) -> float:
        """An estimate of the module that gives the typed size."""
        return self.size[1] / (self.tooth_counts[0] + 2 * self.addenda[0])

    def _better_module(self, gears: Sequence["Gear"]) -> float:
        """The same, from the gears that an earlier estimate gave."""
        return gears[0].module * self.size[1] / (2 * gears[0].radius(gears[0].addendum))

    @cached_property
    def _solved(self) -> Solved:
        return _module_of(_SameTeeth.of(self))

    def solve_module(self) -> Solved:
        """The module that gives the typed size on the real teeth, with any solved shift and shortened tip."""
        from gearforge.core.roots import NoRoot

        module = float(f"{self._first_module():.12g}")
        with suppress(Refusal, NoRoot):  # which the pipeline meets again, and finds the remedy for
            for _ in range(_ROUNDS):
                trial = min(max(module, MIN_MODULE), MAX_MODULE)
                better = float(f"{self._better_module(self._with_module(trial).nominal_gears()[0]):.12g}")
                if isclose(better, module, rel_tol=1e-10):
                    return Solved(better, is_exact=True)
                module = better
            text = "No module gives exactly {size} at the default {@width}; give a {@width}, or the {@module}."
            raise DesignError(words(text, size=dict([self.size])))
        return Solved(module, is_exact=False)

    @property
    def module_mm(self) -> float:
        return self._solved.module if self.size[0] in _SOLVED else super().module_mm

    @property
    def size_in_name(self) -> str:
        """The size of the teeth, as a default name tells it."""
        name, value = self.size
        if name in _SOLVED:
            return f"m{self.module_mm:.5g}"
        letters = {"diametral_pitch": "dp", "transverse_module": "mt", "circular_pitch": "cp"}
        return f"{letters.get(name, 'm')}{value:g}"

    @property
    def essential_options(self) -> set[str]:
        return {*super().essential_options, self.size[0]}

    @property
    def has_fixed_tips(self) -> bool:
        return bool(self.tip_diameter)

    def keeping_module(self, change: Change) -> Change:
        """Another shift or addendum within the same outer size would give teeth that no longer fit their mates."""
        keeps_distance = self.size[0] == "centre_distance" and not change.keys() & {"teeth", "centre_distance"}
        if change.keys() & SIZES or not (self.tip_diameter or keeps_distance) or not self._solved.is_exact:
            return change
        if isclose(self.replace(**change).module_mm, self.module_mm):
            return change
        return {**change, "module": float(f"{self.module_mm:.6g}"), "tip_diameter": None}

    @property
    def worked_out(self) -> Defaults:
        found: dict[str, object] = {"module": self.module} if self.module else {}
        if self.size[0] in _SOLVED:
            found |= {"module": self.module_mm, self.size[0]: None}
        return found | ({"teeth": self.free_teeth, "ratio": None} if self.ratio else {})

    def _check_last(self) -> None:
        """Refuses a size that gives a module beyond the limits."""
        if not MIN_MODULE <= (module := self.module_mm) <= MAX_MODULE:
            text = "{size} gives these teeth a module of {module:.3g} mm, outside {least:g} to {most:g}; give {way}."
            way = words("fewer {@teeth} or a larger size" if module < MIN_MODULE else "more {@teeth} or a smaller size")
            values = {"size": dict([self.size]), "module": module, "least": MIN_MODULE, "most": MAX_MODULE, "way": way}
            raise DesignError(words(text, **values))


@dataclass(frozen=True)
class _SameTeeth:
    """A design, which equals any other that has the same teeth. A search for a remedy tries many bodies on them."""

    options: tuple[object, ...]
    design: Sized = field(compare=False)

    @classmethod
    def of(cls, design: Sized) -> "_SameTeeth":
        groups = {name: option.group for name, option in design.options().items()}
        return cls((design.kind, *(item for item in design if groups[item[0]] not in _NOT_OF_TEETH)), design)


@lru_cache(maxsize=64)
def _teeth_of(teeth: _SameTeeth) -> Teeth:
    return teeth.design.choose_teeth()


@lru_cache(maxsize=64)
def _module_of(teeth: _SameTeeth) -> Solved:
    return teeth.design.solve_module()
