"""The kinds of design: one class for each command that makes gears."""

from typing import Annotated, Any, ClassVar

from gearforge.design.alignment import Alignment
from gearforge.design.body import BodyOptions
from gearforge.design.flank import Modifications
from gearforge.design.gearing import MAX_TEETH
from gearforge.design.load import Load
from gearforge.design.options import Numbers, Option, choice, each, flag, number, shown, whole
from gearforge.errors import DesignError

MAX_HELIX_ANGLE = 60.0
BEVEL_TRACES = (
    *("straight", "skew", "spiral", "zerol", "kurvex"),
    *("palloid", "eloid", "cyclo-palloid", "logarithmic", "herringbone"),
)
EPICYCLOIDS = ("eloid", "cyclo-palloid")
CUT_TRACES = ("spiral", "zerol", "kurvex", *EPICYCLOIDS)

_HAND = choice("right", "left")
CentreDistance = Annotated[
    float | None,
    Option(
        "Shift",
        number(0.1, 100_000, "mm"),
        "Reached by shift, which --shift shares out (X:none, auto or balanced); on a helical pair "
        "without --helix-angle, by that angle.",
        flags=("--center-distance",),
    ),
]
CoastAngle = Annotated[
    float | None,
    Option("Flank", number(5, 45, "deg"), "Pressure angle of the idle flank, for asymmetric teeth.", "symmetric"),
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


class Design(Alignment, Load, Modifications, BodyOptions):
    """Any design. Make one through a kind, such as `Spur` or `Bevel`."""

    sizes: ClassVar[tuple[int, ...]] = (1, 2)
    example: ClassVar[str] = "20:40"

    @classmethod
    def _unknown(cls, key: str) -> str:
        owners = [kind for kind, model in KINDS.items() if key in model.model_fields]
        if owners:
            return f"{key} ({flag(key)}) applies to {', '.join(owners)} designs, not to a {cls.kind} one; remove it."
        return super()._unknown(key).replace(f"of a {cls.__name__.lower()}", f"of a {cls.kind} design")

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        if cls is Design:
            raise DesignError("Design is only the base class; use Spur, Helical, Bevel, Ring, Rack or Planetary.")
        kind = options.pop("kind", cls.kind)
        if str(kind).strip().lower() != cls.kind:
            raise DesignError(f"kind is {shown(kind)}, but this is a {cls.kind} design; remove it.")
        return super()._normalised(options)

    def _check(self) -> None:
        if len(self.teeth if isinstance(self.teeth, tuple) else [self.teeth]) not in self.sizes:
            wanted = "one or two" if 1 in self.sizes else "two"
            raise DesignError(f"--teeth needs {wanted} numbers for a {self.kind} design, such as {self.example}.")
        super()._check()
        is_pair = len(self.tooth_counts) > 1
        self._needs(is_pair, "needs a pair of gears", "centre_distance")
        self._needs(is_pair or self.shift != "balanced", "balanced needs a pair of gears", "shift")
        if not self.shorten_tips and (self.kind == "rack" or not (is_pair or self.kind == "ring")):
            raise DesignError("--no-shorten-tips: nothing shortens these tips; leave it out.", {"shorten_tips": True})
        flank = getattr(self, "flank", None) or "involute"
        self._needs(flank == "cycloid", "needs --flank cycloid", "rolling_circle")
        self._needs(flank != "cycloid", "has no meaning for cycloid teeth", "pressure_angle")
        if flank in ("cycloid", "crc"):
            self._needs(False, f"needs involute teeth, not {flank} ones", "centre_distance", "coast_angle")
            self._needs(not any(self.each("shift")), f"needs involute teeth, not {flank} ones", "shift")
        self._needs(is_pair or flank != "crc", "crc shapes a flank for its mate, so it needs a pair", "flank")


class _External(Design):
    """A design of external gears on parallel axes."""

    centre_distance: CentreDistance = None
    flank: Annotated[
        str,
        Option("Flank", choice("involute", "cycloid", "crc"), "The curve; crc has constant relative curvature."),
    ] = "involute"
    rolling_circle: RollingCircle = None
    coast_angle: CoastAngle = None


class Spur(_External):
    """One spur gear, or a pair."""

    kind = "spur"


class _Helix(Design):
    """A design whose teeth may wind round the axis."""

    helix_angle: Annotated[
        float | None,
        Option("Helix", number(0, MAX_HELIX_ANGLE, "deg"), "On the pitch circle.", "20 for helical teeth, else 0"),
    ] = None
    hand: Annotated[str | None, Option("Helix", _HAND, "Of the first gear.", "right")] = None
    trace: Annotated[
        str | None,
        Option(
            "Helix",
            choice("helical", "double", "herringbone", "double-herringbone"),
            "double has a groove between its halves.",
            "helical",
        ),
    ] = None
    groove: Annotated[
        float | None, Option("Helix", number(0.05, 500, "mm"), "Of a double trace; part of the width.", "1.5 modules")
    ] = None

    def _check(self) -> None:
        super()._check()
        self._needs(self.trace == "double", "needs --trace double", "groove")
        self._needs(self.helix_angle != 0, "has no meaning at --helix-angle 0", "hand", "trace")
        self._needs(self.helix_angle or self.trace or self.kind == "helical", "needs a --helix-angle", "hand")


class Helical(_Helix, _External):
    """One helical or herringbone gear, or a pair."""

    kind = "helical"


class _Rimmed(_Helix):
    """A design whose last gear has a rim behind its teeth, and no shaft."""

    rim: Annotated[
        float | None,
        Option("Body", number(0.1, 5000, "mm"), "Thickness behind the roots of a ring or a rack.", "3 modules"),
    ] = None

    @property
    def external(self) -> tuple[bool, ...]:
        return (*[True] * (len(self.tooth_counts) - 1), False)


class _Ringed(_Rimmed):
    """A design with an internal gear."""

    outer_diameter: Annotated[
        float | None, Option("Body", number(0.1, 100_000, "mm"), "Of the ring, in place of --rim.")
    ] = None
    centre_distance: CentreDistance = None

    def _check(self) -> None:
        super()._check()
        self._needs(self.rim is None, "says the same as --rim", "outer_diameter")


class Ring(_Ringed):
    """A pinion and an internal gear, or the internal gear alone."""

    kind = "ring"
    example = "20:50"

    coast_angle: CoastAngle = None

    def _check(self) -> None:
        super()._check()
        if len(self.tooth_counts) == 2 and self.tooth_counts[1] <= self.tooth_counts[0]:
            raise DesignError("--teeth: the pinion comes first, and the ring needs more teeth than it, as in 20:50.")


class Rack(_Rimmed):
    """A pinion and a rack, or the rack alone."""

    kind = "rack"
    example = "20:15"

    coast_angle: CoastAngle = None

    def _check(self) -> None:
        super()._check()
        self._needs(len(self.tooth_counts) == 2 or not self.shift, "applies to a pinion, not to a rack", "shift")
        if isinstance(self.shift, tuple) and self.shift[1]:
            raise DesignError("--shift: a rack has none; give the pinion's alone.", {"shift": self.shift[0]})


class Planetary(_Ringed):
    """A sun, its planets and the ring round them."""

    kind = "planetary"
    sizes = (2, 3)
    example = "18:21"

    planets: Annotated[int, Option("Size", whole(1, 24), "How many, evenly spaced.")] = 3

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        sun, planet, *_ = super().tooth_counts
        return (sun, planet, sun and planet and sun + 2 * planet)

    def _value_counts(self) -> tuple[int, ...]:
        return (2, 3)

    def _check(self) -> None:
        super()._check()
        sun, planet, ring = self.tooth_counts
        if self.each("teeth", ring)[2] != ring:
            raise DesignError(f"--teeth: the ring has the sun's teeth plus twice a planet's: {sun}:{planet}:{ring}.")
        if ring > MAX_TEETH:
            raise DesignError(f"--teeth: the ring would have {ring} teeth; keep sun + 2 planets within {MAX_TEETH}.")


class Bevel(Design):
    """A pair of bevel gears. Each fits only the mate that it was designed with."""

    kind = "bevel"
    sizes = (2,)
    example = "25:50"

    thickness_shift: Annotated[
        Numbers, Option("Shift", each(number(-1, 1, "modules")), "Thickens the first gear's teeth; X means X:-X.", "0")
    ] = None
    shaft_angle: Annotated[
        float, Option("Bevel", number(5, 175, "deg"), "Wide angles give a crown gear, then an internal one.")
    ] = 90.0
    trace: Annotated[str, Option("Bevel", choice(*BEVEL_TRACES), "The curve along the tooth.")] = "straight"
    spiral_angle: Annotated[float | None, Option("Bevel", number(0, 60, "deg"), "At mid-face.", "the trace's")] = None
    hand: Annotated[str | None, Option("Bevel", _HAND, "Of the first gear.", "right")] = None
    cutter_radius: Annotated[
        float | None, Option("Bevel", number(0.1, 1e6, "mm"), "Of an arc or an epicycloid.", "the mean cone distance")
    ] = None
    blade_groups: Annotated[int | None, Option("Bevel", whole(1, 100), "Of an epicycloid's cutter.", "up to 5")] = None
    taper: Annotated[
        str | None,
        Option("Bevel", choice("common-apex", "constant-slot", "uniform-depth"), "Of tip and root.", "the trace's"),
    ] = None
    proportions: Annotated[
        str, Option("Bevel", choice("standard", "gleason"), "gleason sets the addendum, dedendum and shift itself.")
    ] = "standard"
    mounting_distance: Annotated[
        Numbers,
        Option(
            "Bevel",
            each(number(-1e6, 1e6, "mm")),
            "From the apex to the face that stands on the bed.",
            "what leaves a sound back",
        ),
    ] = None
    flank: Annotated[
        str,
        Option(
            "Flank",
            choice("involute", "spherical", "cycloid"),
            "involute is drawn on the back cone; spherical is the exact one.",
        ),
    ] = "involute"
    rolling_circle: RollingCircle = None
    coast_angle: CoastAngle = None
    heel: Annotated[
        str | None,
        Option(
            "Print",
            choice("cone", "printable"),
            "printable ends a steep gear's teeth on a 45° cone, which needs no support.",
            "printable on FDM printers",
        ),
    ] = None

    def _check(self) -> None:
        super()._check()
        self._needs(self.trace != "straight", "needs a curved or skew --trace", "hand")
        self._needs(self.trace != "straight" or self.spiral_angle == 0, "needs a curved --trace", "spiral_angle")
        self._needs(self.trace != "zerol" or self.spiral_angle == 0, "is 0 on zerol teeth", "spiral_angle")
        self._needs(self.trace in CUT_TRACES, f"needs --trace {', '.join(CUT_TRACES)}", "cutter_radius")
        self._needs(self.trace in EPICYCLOIDS, f"needs --trace {' or '.join(EPICYCLOIDS)}", "blade_groups")
        if self.trace not in ("straight", *CUT_TRACES):
            self._needs(self.spiral_angle != 0, f"0 would make {self.trace} teeth straight", "spiral_angle")
        if self.proportions == "gleason":
            self._needs(False, "is set by --proportions gleason", "addendum", "dedendum", "shift")
            self._needs(self.flank != "cycloid", "cycloid does not go with --proportions gleason", "flank")
        for name in ("shift", "thickness_shift"):
            value = getattr(self, name)
            if isinstance(value, tuple) and None not in value and abs(sum(value)) > 1e-9:
                raise DesignError(
                    f"{flag(name)}: a bevel pair's two values add to zero; give {value[0]:g}:{0 - value[0]:g}.",
                    {name: value[0]},
                )


KINDS: dict[str, type[Design]] = {model.kind: model for model in (Spur, Helical, Bevel, Ring, Rack, Planetary)}
