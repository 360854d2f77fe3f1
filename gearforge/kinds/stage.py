"""The base of the kinds that are one stage: gears that mesh, each with the next, or one gear alone."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, ClassVar

from gearforge.core.dialect import flag, words
from gearforge.core.errors import DesignError
from gearforge.core.faults import Fault
from gearforge.design.options import Numbers, Option, choice, number
from gearforge.design.per_gear import each
from gearforge.kinds.sized import Sized

if TYPE_CHECKING:
    from gearforge.gearset.gearset import Gearset
    from gearforge.gearset.placing import Arrangement
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft
    from gearforge.teeth.gear import Gear

HAND = choice("right", "left")
CoastAngle = Annotated[
    float | None,
    Option("Flank", number(5, 45, "deg"), "Pressure angle of the coast flank, for asymmetric teeth.", "symmetric"),
]
Heel = Annotated[
    str | None,
    Option(
        "Print",
        choice("cone", "printable"),
        "printable ends a steep gear's teeth on a 45° cone, which needs no support.",
        "printable on FDM printers",
    ),
]
RollingCircle = Annotated[
    Numbers,
    Option(
        "Flank",
        each(number(0.01, 100_000, "mm")),
        "Diameter of the circle that rolls inside a cycloid gear's pitch circle, and outside its mate's.",
        "half the smaller pitch circle",
    ),
]


class OneStage(Sized):
    """A kind gives `nominal_gears`, `installation` and `body_of`, and overrides whatever else it does differently."""

    sizes: ClassVar[Sequence[int]] = (1, 2)
    """How many numbers its teeth may have."""
    example_teeth: ClassVar[str] = "20:40"
    part_names: ClassVar[tuple[str, ...]] = ("pinion", "wheel", "idler", "idler N")

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        """The body of one of its gears, as a part of its own."""
        raise NotImplementedError

    def arrange(self, gears: Sequence["Gear"]) -> "Arrangement":
        """Its gears in mesh: by default in a row."""
        from gearforge.kinds.layout.assembly import in_a_row

        return in_a_row(gears)

    def groove_width(self, gears: Sequence["Gear"]) -> float:
        """The width of the groove that parts its teeth, if they have one."""
        return 0.0

    def can_be_stacked(self, index: int) -> bool:
        """Whether a gear can be a row of a compound gear."""
        return False

    def own_faults(self, gears: Sequence["Gear"]) -> Iterator[Fault]:
        """What only this kind must be warned of."""
        yield from ()

    @property
    def own_shaft_options(self) -> tuple[str, ...]:
        """The options that make its first gear one piece with its shaft, if they do."""
        return ()

    def gearset(self) -> "Gearset":
        from gearforge.kinds.layout.assembly import assemble

        return assemble(self, [self], "inline")

    @property
    def roles(self) -> tuple[str, ...]:
        """What each gear is called, in the order of the teeth."""
        first, *others = self.tooth_counts
        if not others:
            return ("gear",)
        ends = ("pinion", "wheel") if first <= others[-1] else ("wheel", "pinion")
        idlers = ["idler"] if len(others) == 2 else [f"idler {number}" for number in range(1, len(others))]
        return (ends[0], *idlers, ends[1])

    @property
    def telling_words(self) -> list[str]:
        words = [self.profile, self.flank_choice.name]
        return [word for word in words if word and word not in ("standard", "involute")]

    @property
    def teeth_in_name(self) -> tuple[int, ...]:
        """The tooth counts that a default name tells."""
        return self.free_teeth

    @property
    def default_name(self) -> str:
        """A name that tells the design.

        >>> from gearforge import Bevel
        >>> Bevel(module=2, teeth=(25, 50)).default_name, Bevel(module=1.5, teeth="9:20", trace="zerol").default_name
        ('bevel-m2-z25-50', 'bevel-m1.5-z9-20-zerol')
        """
        teeth = "z" + "-".join(map(str, self.teeth_in_name))
        return "-".join([self.kind, self.size_in_name, teeth, *self.telling_words, *self.gearbox_words])

    @property
    def description(self) -> str:
        return f"{self.kind} {('gear', 'pair', 'chain')[min(len(self.tooth_counts), 3) - 1]}"

    def _check_flank(self) -> None:
        name, coast_angle, circles = self.flank_choice
        if name != "cycloid":
            self._refuse("needs {@flank=cycloid}", rolling_circle=any(circles) or None)
        else:
            angles = {
                "pressure_angle": self.pressure_angle,
                "transverse_pressure_angle": self.transverse_pressure_angle,
            }
            self._refuse("has no meaning for cycloid teeth", **angles)
        if name in ("cycloid", "crc"):
            shift = self.shift if any(self.for_each(self.shift)) else None
            self._refuse(f"needs involute teeth, not {name} ones", coast_angle=coast_angle, shift=shift)
        if name == "crc" and len(self.tooth_counts) != 2:
            self._refuse("crc shapes a flank for its one mate, so it needs a pair", flank=name)

    def _check_teeth(self) -> None:
        counts = self.teeth if isinstance(self.teeth, tuple) else (self.teeth,)
        if self.ratio:
            self._refuse("follows from the {@teeth} that you gave", ratio=self.ratio if len(counts) > 1 else None)
            return
        if self.teeth is None:
            raise DesignError(f"{flag('teeth')} is missing. {self.options()['teeth'].help}")
        if len(counts) not in self.sizes or None in counts:
            wanted = (
                "two numbers"
                if 1 not in self.sizes
                else "one or two numbers"
                if 3 not in self.sizes
                else "a number for each gear"
            )
            raise DesignError(f"{flag('teeth')} needs {wanted} for a {self.kind} design, such as {self.example_teeth}.")

    def _check(self) -> None:
        self._check_teeth()
        super()._check()
        if self.shift == "balanced" and len(self.tooth_counts) == 1:
            self._refuse("balanced needs a pair of gears", shift=self.shift)
        self._check_flank()

    def _refuse_kept_tips(self) -> None:
        if not self.shorten_tips:
            text = "{@shorten_tips=false}: nothing shortens these tips; leave it out."
            raise DesignError(words(text), {"shorten_tips": True})
