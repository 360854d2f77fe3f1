"""Random designs for the sweep. Every third is ordinary, and may not be refused; the rest go out to the limits."""

import math
import random
import re
from contextlib import suppress
from typing import Any

from gearforge.core.errors import DesignError
from gearforge.design.body import KEY_OPTIONS
from gearforge.design.hardware import BEARINGS, MOTORS, RODS, SCREWS, SHAFTS
from gearforge.design.materials import materials
from gearforge.design.presets import PROFILES
from gearforge.design.printing import printers
from gearforge.design.units import INCH
from gearforge.io.designs import design_from
from gearforge.kinds import KINDS
from gearforge.kinds.bevel import BEVEL_TRACES, CUT_TRACES, EPICYCLOIDS

Options = dict[str, Any]
_KINDS = ("spur", "spur", "helical", "bevel", "bevel", "bevel", "ring", "rack", "planetary")
_AMOUNTS = (
    "tip_relief",
    "root_relief",
    "profile_crowning",
    "profile_slope",
    "end_relief",
    "lead_crowning",
    "lead_slope",
    "twist",
)
_ERRORS = ("centre_distance_error", "mounting_distance_error", "tilt_error", "skew_error")
_RIMMED = ("ring", "rack", "planetary")
_TRACES = ("helical", "double", "herringbone", "double-herringbone")


class Dice(random.Random):
    """A seeded source of rounded numbers."""

    def chance(self, share: float) -> bool:
        return self.random() < share

    def between(self, low: float, high: float) -> float:
        return round(self.uniform(low, high), 3)

    def some(self, share: float, **options: Any) -> Options:
        """Each of these options with this chance."""
        return {name: value for name, value in options.items() if self.chance(share)}

    def scale(self, low: float, high: float) -> float:
        """Evenly over the orders of magnitude, and now and then right at a limit."""
        if self.chance(0.06):
            return self.choice((low, high))
        return min(max(float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.3g}"), low), high)


def _ordinary(dice: Dice, kind: str) -> Options:
    """What a textbook would show: common modules, 14 teeth or more, a bore of a fifth of the pinion."""
    module, first = dice.choice((0.5, 0.8, 1, 1.5, 2, 2.5, 3, 4, 6)), dice.randint(14, 27)
    second = first + dice.randint(14, 28) if kind == "ring" else dice.randint(first, 2 * first)
    options: Options = {"teeth": (first, second), "module": module, "printer": dice.choice(list(printers()))}
    options["shift"] = dice.choice((None, None, "auto", "balanced"))
    if first >= 24:
        options["profile"] = dice.choice(list(PROFILES))
    if dice.chance(0.5):
        options["bore"] = round(first * module / 5, 1)
    if kind == "planetary":
        options["teeth"] = (first, 14 + (-first - 14) % 3)
    if kind == "bevel":
        options |= {"trace": dice.choice(BEVEL_TRACES), "shaft_angle": dice.choice((90, 90, 90, 60, 75, 105))}
    elif kind == "helical" or (kind != "spur" and dice.chance(0.5)):
        options |= {"helix_angle": dice.randint(8, 35), "trace": dice.choice(_TRACES)}
    return options


def _profile(dice: Dice) -> Options:
    ranges = {"pressure_angle": (5, 45), "addendum": (0.3, 1.8), "dedendum": (0.6, 2.2), "root_radius": (0, 0.6)}
    options = dice.some(0.15, **{name: dice.between(*limits) for name, limits in ranges.items()})
    return options | {"profile": dice.choice((None, None, None, *PROFILES)), "shorten_tips": dice.chance(0.9)}


def _shift(dice: Dice, kind: str, options: Options) -> Options:
    teeth, one, other = options["teeth"], dice.between(-0.8, 1.2), dice.between(-0.8, 1.2)
    if isinstance(teeth, int):
        return {} if kind == "rack" else {"shift": dice.choice((None, "auto", one))}
    if kind not in ("bevel", "rack") and dice.chance(0.15):
        usual = options["module"] * (teeth[1] + (-teeth[0] if kind == "ring" else teeth[0])) / 2
        usual /= math.cos(math.radians(options.get("helix_angle") or 0))
        distance = max(round(usual + one * options["module"], 2), 0.1)
        return {"centre_distance": distance, "shift": dice.choice((None, "auto", (other, None)))}
    return {"shift": dice.choice((None, None, "auto", "balanced", one if kind in ("bevel", "rack") else (one, other)))}


def _bevel(dice: Dice, options: Options) -> Options:
    trace, (first, second) = dice.choice(("straight", "straight", *BEVEL_TRACES)), options["teeth"]
    crown = math.degrees(math.acos(-min(first, second) / max(first, second))) + dice.choice((0, 0, 1e-6, 0.01, -0.3))
    more: Options = {"trace": trace, "shaft_angle": min(dice.choice((90, 90, dice.between(5, 175), crown)), 175)}
    more |= {"taper": dice.choice((None, None, None, "common-apex", "constant-slot", "uniform-depth"))}
    more |= {"heel": dice.choice((None, None, "cone", "printable"))}
    more |= {"flank": dice.choice(("involute", "involute", "involute", "spherical", "cycloid"))}
    distance = options["module"] * math.hypot(first, second) / 2
    occasional = {
        "thickness_shift": dice.between(-0.3, 0.3),
        "mounting_distance": (round(options["module"] * (second / 2 + dice.between(0, 8)), 2), None),
        "hand": "left" if trace != "straight" else None,
        "spiral_angle": dice.between(1, 60) if trace not in ("straight", "zerol") else None,
        "cutter_radius": round(distance * dice.scale(0.3, 5), 2) + 0.1 if trace in CUT_TRACES else None,
        "blade_groups": dice.randint(1, 15) if trace in EPICYCLOIDS else None,
    }
    more |= dice.some(0.25, **occasional)
    if more["flank"] != "cycloid" and dice.chance(0.15):
        more |= {"proportions": "gleason", "addendum": None, "dedendum": None, "shift": None}
    return more


def _hole(dice: Dice, size: float) -> Options:
    if not dice.chance(0.6):
        bought = {"shaft": dice.choice(list(SHAFTS))}, {"bearing": dice.choice(list(BEARINGS))}
        return dice.choice((*bought, {}, {}, {}))
    bore = round(max(size * dice.between(0.05, 0.7), 0.3), 2)
    shape = dice.choice((None, None, "keyway", "d", "double-d", "hex", "square", "cross"))
    flats = dice.some(0.3, across_flats=round(bore * dice.between(0.4, 1), 3)) if shape in ("d", "double-d") else {}
    return {"bore": bore, "bore_shape": shape} | flats


def _body(dice: Dice, options: Options) -> Options:
    module = options["module"]
    size = module * (options["teeth"] if isinstance(options["teeth"], int) else min(options["teeth"]))
    body, screw = _hole(dice, size), dice.choice(list(SCREWS))
    if body:
        body |= dice.some(0.15, bore_allowance=dice.between(-0.3, 0.8))
    if body.keys() & {"bore", "shaft"} and dice.chance(0.25):
        body[dice.choice(("set_screw", "clamp"))] = screw
    if dice.chance(0.35):
        diameter, length = round(size * dice.between(0.3, 1.3), 2) + 0.1, module * dice.scale(1, 12)
        body |= dice.some(0.8, hub_diameter=diameter, hub_length=length)
    if dice.chance(0.2):
        body[dice.choice(("spokes", "lightening_holes"))] = round(dice.scale(3, 24))
    if dice.chance(0.12):
        circle = min(round(size * dice.between(0.3, 2), 1) + 1, 10_000)
        body |= dice.some(0.6, bolts=round(dice.scale(2, 24)), bolt_size=screw, bolt_circle=circle)
    return body


def _rim(dice: Dice, kind: str, options: Options) -> Options:
    teeth, module, rim = options["teeth"], options["module"], max(options["module"] * dice.scale(0.1, 10), 0.1)
    if kind == "rack" or dice.chance(0.5):
        return {"rim": rim}
    count = teeth if isinstance(teeth, int) else teeth[1] if kind == "ring" else teeth[0] + 2 * teeth[1]
    return {"outer_diameter": round(module * (count + 2.5) + 2 * rim, 2)}


def _modifications(dice: Dice, module: float) -> Options:
    options: Options = {}
    for name in dice.sample(_AMOUNTS, dice.randint(1, 3)):
        sign = dice.choice((1, -1)) if name.endswith(("slope", "twist")) else 1
        options[name] = round(sign * module * dice.scale(0.002, 0.06), 5)
        if name.endswith("relief"):
            shapes = ("linear", "arc", *("progressive", "rounded") * (name != "end_relief"))
            length = max(round(module * dice.scale(0.1, 4), 3), 0.01)
            options |= dice.some(0.5, **{f"{name}_length": length, f"{name}_shape": dice.choice(shapes)})
        if name == "lead_crowning":
            options |= dice.some(0.5, lead_crowning_offset=round(module * dice.between(-4, 4), 3))
    return options


def _flank(dice: Dice, kind: str, options: Options) -> Options:
    flank, module = options.get("flank"), options["module"]
    if kind in ("spur", "helical") and dice.chance(0.3):
        flank = dice.choice(("cycloid", "cycloid" if isinstance(options["teeth"], int) else "crc"))
    more: Options = {"flank": flank} | (_modifications(dice, module) if dice.chance(0.2) else {})
    if flank in ("cycloid", "crc"):
        more |= {"shift": None, "centre_distance": None}
    elif kind != "planetary":
        more |= dice.some(0.12, coast_angle=dice.between(10, 35))
    if flank == "cycloid":
        more |= {"pressure_angle": None} | dice.some(0.4, rolling_circle=round(module * dice.scale(1, 30), 2))
    return more


def _load(dice: Dice, options: Options) -> Options:
    torque, housing = dice.scale(0.001, 500), dice.choice(("open", "half-open", "closed"))
    load = {"torque": torque, "speed": dice.scale(1, 20_000), "housing": housing}
    load |= {"material": dice.choice((dice.choice(list(materials())), ("steel", "pom"), "pa66"))}
    if "planets" in options and isinstance(load["material"], tuple):
        load["material"] = ("steel", "pom", "pa66")
    return load | dice.some(
        0.25,
        life=dice.scale(0.001, 1e6),
        lubrication=dice.choice(("grease", "oil-mist", "oil")),
        friction=dice.scale(0.001, 1.5),
        ambient=dice.between(-60, 200),
        housing_area=dice.scale(1e-4, 10) if housing != "open" else None,
        duty=dice.scale(0.001, 1),
        heat_model=dice.choice(("vdi", "balance")),
        application_factor=dice.scale(1, 10),
        peak_torque=torque * dice.scale(1, 10),
        key_length=dice.scale(1, 30) if options.get("bore_shape") == "keyway" else None,
    )


def _misalignment(dice: Dice, module: float) -> Options:
    errors = {name: dice.between(-0.3, 0.3) * (module if "distance" in name else 1) for name in dice.sample(_ERRORS, 2)}
    return errors | dice.some(0.3, marking_thickness=dice.scale(0.001, 1))


def _size(dice: Dice, kind: str) -> Options:
    module = dice.scale(0.1, 50) if dice.chance(0.4) else dice.choice((1, 2, 3))
    first, second = (round(dice.scale(4, 1000) if dice.chance(0.03) else dice.scale(4, 45)) for _ in range(2))
    if kind == "ring":
        first, second = min(first, second, 999), min(max(first, second) + dice.randint(1, 20), 1000)
    if kind == "planetary":
        first, second = min(first, 300), min(second, 100)
    alone = kind not in ("bevel", "planetary") and dice.chance(0.15)
    widths = [round(module * dice.scale(1, 16), 3) for _ in range(2)]
    width = widths[0] if alone or kind in ("bevel", "planetary") else tuple(widths)
    return {"module": module, "teeth": second if alone else (first, second)} | dice.some(0.5, width=width)


def _helix(dice: Dice, module: float) -> Options:
    helix = {"helix_angle": dice.scale(2, 60), "trace": dice.choice(_TRACES), "hand": dice.choice(("left", None))}
    groove = max(round(module * dice.scale(0.1, 6), 3), 0.05)
    return helix | (dice.some(0.4, groove=groove) if helix["trace"] == "double" else {})


def _printing(dice: Dice, module: float) -> Options:
    options: Options = {"printer": dice.choice(list(printers()))}
    options |= {"tolerance": module / 1000} if module > 5 and dice.chance(0.8) else {}  # or most time would go on these
    if options["printer"].startswith("fdm"):
        options |= dice.some(0.12, perimeters=dice.randint(1, 6), infill=dice.between(0, 100))
    return options | dice.some(
        0.12,
        backlash=round(module * dice.between(0, 0.4), 3),
        foot_chamfer=min(module * dice.between(0.02, 0.3), 5),
        tolerance=dice.scale(0.0002, 0.5),
        shrinkage=dice.between(-1, 4),
        label=dice.choice(("No. 7", "α=20° HCR/POM, 2nd run")),
    )


def _wild(dice: Dice, kind: str) -> Options:
    options = _size(dice, kind) | _profile(dice)
    module, alone, is_rimmed = options["module"], isinstance(options["teeth"], int), kind in _RIMMED
    options |= {"shorten_tips": None} if kind == "rack" or (alone and kind != "ring") else {}  # it would be an error
    options |= _helix(dice, module) if kind == "helical" or (is_rimmed and dice.chance(0.5)) else {}
    options |= _shift(dice, kind, options)
    options |= _bevel(dice, options) if kind == "bevel" else {}
    options |= {"planets": dice.randint(1, 5)} if kind == "planetary" else {}
    options |= _flank(dice, kind, options) | _printing(dice, module)
    options |= {} if alone and is_rimmed else _body(dice, options)
    options |= _rim(dice, kind, options) if is_rimmed and dice.chance(0.4) else {}
    options |= _load(dice, options) if not alone and dice.chance(0.25) else {}
    options |= _misalignment(dice, module) if not alone and dice.chance(0.1) else {}
    options |= dice.some(0.03, span_teeth=dice.randint(1, 6), pin_diameter=round(module * dice.between(1, 3), 3))
    return options | ({"module": None, "diametral_pitch": INCH / module} if dice.chance(0.05) else {})


def _fittings(dice: Dice, options: Options) -> Options:
    """Keys, screws, pockets, flanges and sectors."""
    teeth, module = options["teeth"], options["module"]
    size, more = module * (teeth if isinstance(teeth, int) else min(teeth)), dict[str, Any]()
    if options.get("bore_shape") == "keyway":
        sizes = {name: max(round(options["bore"] * dice.between(0.05, 0.5), 2), 0.1) for name in KEY_OPTIONS}
        more |= dice.some(0.6, **sizes)
    more |= dice.some(0.6, set_screws=dice.randint(1, 4)) if "set_screw" in options else {}
    more |= dice.some(0.3, nut_pocket=dice.choice(list(SCREWS)), sector=dice.between(10, 350))
    flange = {"flange_diameter": round(size * dice.between(1, 3), 1), "flange_thickness": dice.scale(0.2, 8)}
    return more | (dice.some(0.2, **flange) if "sector" not in more else {})


def _other_sizes(dice: Dice, options: Options) -> Options:
    """The same gears, more or less, by other options than the module and the teeth."""
    teeth, module, kind = options["teeth"], options["module"], options["kind"]
    first, last = (teeth, teeth) if isinstance(teeth, int) else teeth[:2]
    sizes = {"transverse_module": module, "circular_pitch": round(math.pi * module, 2)}
    sizes |= {"tip_diameter": round(module * (first + 2), 1), "centre_distance": round(module * (first + last) / 2, 1)}
    sizes |= {"mean_module": module} if kind == "bevel" else {}
    more: Options = {"module": None, **dict([dice.choice(list(sizes.items()))])} if dice.chance(0.6) else {}
    more |= dice.some(0.15, transverse_pressure_angle=dice.between(14, 30))
    if kind == "rack":
        length = round(math.pi * module * last * dice.scale(1, 6), 1)
        return more | {"teeth": None if isinstance(teeth, int) else first, "length": length, "split": dice.chance(0.7)}
    if kind == "planetary":
        ring = first + 2 * last + dice.randint(-3, 3)
        return more | {"teeth": (first, last, ring)} | dice.some(0.5, output_ring=ring + dice.choice((-3, -2, 1, 3)))
    return more | ({"teeth": None, "ratio": round(last / first, 2)} if dice.chance(0.3) else {})


def _for_a_machine(dice: Dice, options: Options) -> Options:
    """With fittings and with sizes as a user knows them, as far as its other options allow them."""
    for make in (_fittings, _other_sizes) if "module" in options else ():
        changed = {name: value for name, value in (options | make(dice, options)).items() if value is not None}
        with suppress(DesignError):
            design_from(changed)
            options = changed
    return options


def _at_a_limit(dice: Dice, options: Options) -> Options:
    """With one of its numbers at the very end of its range, unless another option rules that out."""
    declared = KINDS[options["kind"]].options()
    ranges = {name: re.match(r"(\S+) to ([^\s,]+)", declared[name].reader.limits) for name in declared.keys() & options}
    name = dice.choice(sorted(name for name, found in ranges.items() if found and name != "teeth"))
    changed = options | {name: dice.choice(ranges[name].groups())}
    with suppress(DesignError):
        design_from(changed)
        return changed
    return options


def _several(dice: Dice, is_ordinary: bool) -> Options:
    """A chain, a compound gear or a train."""
    module, (low, high) = dice.choice((1.25, 1.5, 2)), (18, 28) if is_ordinary else (6, 45)
    counts = [dice.randint(low, high) for _ in range(dice.randint(3, 4))]
    options = {"module": module, "teeth": counts, "width": round(module * dice.between(3, 6), 1)}
    options |= {"bore": 2.5 * module} if is_ordinary else _body(dice, options) | _printing(dice, module)
    if dice.chance(0.2):
        return options | {"kind": dice.choice(("spur", "helical")), "shift": dice.choice((None, "auto"))}
    if dice.chance(0.25):
        helices = [dice.choice((None, 15, 30)) for _ in counts]
        return options | {
            "kind": "compound",
            "module": [dice.choice((module, 1.25)) for _ in counts],
            "helix_angle": helices,
        }
    stages = []
    for _ in range(dice.randint(2, 3 if is_ordinary else 6)):
        kind = dice.choice(
            ("spur", "spur", "spur", "helical", "bevel", "planetary", *(() if is_ordinary else ("ring",)))
        )
        if dice.chance(0.15):
            crossed = _usual_crossed(dice, dice.choice(("crossed", "worm", "hypoid", "face")))
            stages.append({"kind": crossed["kind"], "teeth": crossed["teeth"]})
            continue
        stages.append(
            {"kind": kind, "teeth": _ordinary(dice, kind)["teeth"]}
            | ({} if is_ordinary else dice.some(0.2, module=dice.choice((1, 2, 3)), shift="auto"))
        )
    is_parallel = all(stage["kind"] in ("spur", "helical") for stage in stages) and not is_ordinary
    options |= {
        "kind": "train",
        "teeth": None,
        "stages": stages,
        "layout": dice.choice((None, "folded", "coaxial" if is_parallel else None)),
    }
    return options | ({"torque": 0.05, "speed": 1000, "material": "pom"} if dice.chance(0.4) else {})


def _usual_crossed(dice: Dice, kind: str) -> Options:
    module, first = dice.choice((0.5, 1, 1.5, 2, 3, 6)), dice.randint(17, 24)
    options: Options = {"kind": kind, "module": module, "printer": dice.choice(list(printers()))}
    options |= dice.some(0.5, bore=3 * module) | ({} if kind == "face" else dice.some(0.3, hand="left"))
    options |= {} if kind == "crossed" else dice.some(0.5, lead_crowning=0)  # which is held to the exact roll
    if kind == "worm":
        wheel = dice.choice(({"wheel": "helical"}, *({"worm_form": form} for form in ("zi", "za", "zn"))))
        return options | wheel | {"teeth": (dice.choice((1, 1, 2, 3, 4)), dice.randint(20, 50))}
    if kind == "crossed":
        return options | {"teeth": (first - 5, dice.randint(first, 40)), "shaft_angle": dice.choice((90, 90, 60, 45))}
    first -= 6 if kind == "hypoid" else 0
    return options | {"teeth": (first, round(first * dice.between(2.5, 4)))}


def _unusual_crossed(dice: Dice, kind: str, module: float) -> Options:
    """The options that only this kind has, or has in its own way."""
    first, shift = round(dice.scale(5, 30)), dice.between(-0.5, 0.8)
    second, width = round(first * dice.between(1.5, 5)), round(module * dice.scale(2, 14), 3)
    options: Options = {"teeth": (first, second)} | dice.some(0.3, shift=shift, width=width)
    if kind == "worm":
        sizes = {"worm_diameter": round(module * dice.scale(5, 25), 2), "shaft_end_length": 8 * module}
        sizes |= {"shaft_end_diameter": round(module * dice.between(2, 8), 2)}
        options |= dice.some(0.3, **sizes) | {"teeth": (dice.randint(1, 8), round(dice.scale(8, 70)))}
        options |= dice.some(0.5, worm_form=dice.choice(("za", "zn")), wheel=dice.choice(("throated", "helical")))
        return options | ({"module": None, "normal_module": module} if dice.chance(0.2) else {})
    if kind == "crossed":
        return options | dice.some(0.5, shaft_angle=dice.between(10, 130), helix_angle=dice.between(-20, 70))
    if kind == "face":
        ends = {"inner_diameter": second + dice.between(-3, 3), "outer_diameter": second * dice.between(1.05, 1.25)}
        return options | dice.some(0.3, **{name: round(module * size, 2) for name, size in ends.items()})
    lengths = {"offset": dice.between(0, 0.3), "cutter_radius": dice.between(0.25, 1)}
    options |= dice.some(0.5, **{name: round(module * second * share, 2) for name, share in lengths.items()})
    return options | dice.some(0.3, spiral_angle=dice.between(20, 60), shaft_angle=dice.between(60, 110), heel="cone")


def _crossed(dice: Dice, is_ordinary: bool) -> Options:
    """A pair on crossed axes. Of its further options, those are left out that do not go with the others."""
    kind = dice.choice(("crossed", "worm", "worm", "hypoid", "face"))
    options = _usual_crossed(dice, kind)
    if is_ordinary:
        return options
    module = options["module"]
    own, sized = _unusual_crossed(dice, kind, module), {"module": module, "teeth": dice.randint(8, 24)}
    more = [{"teeth": own.pop("teeth")}, own, _profile(dice), _printing(dice, module), _body(dice, sized)]
    more += [_modifications(dice, module), _load(dice, {}), _misalignment(dice, module), _fittings(dice, sized)]
    more += [{"centre_distance": round(module * (sum(more[0]["teeth"]) + dice.between(8, 10)) / 2, 2)}]
    for group in more[:5] + [group for group in more[5:] if dice.chance(0.25)]:
        changed = {name: value for name, value in (options | group).items() if value is not None}
        with suppress(DesignError):
            design_from(changed)
            options = changed
    return options


def _gearbox(dice: Dice, is_ordinary: bool) -> Options:
    """A whole unit. An ordinary one has gears that leave room for its rods and bearings."""
    module, (low, high) = (
        dice.choice((1.5, 2) if is_ordinary else (1, 1.25, 2, 3)),
        (18, 24) if is_ordinary else (12, 30),
    )

    def stage(kind: str) -> Options:
        first = dice.randint(low, high)
        others = {"planetary": (first, 18 + (-first - 18) % 3), "worm": (dice.randint(1, 3), dice.randint(25, 45))}
        return {"kind": kind, "teeth": others.get(kind, (first, dice.randint(first + 4, 3 * first)))}

    kinds = [dice.choice(("spur", "helical", "bevel", "worm", "planetary")), *dice.choice(([], [], ["planetary"]))]
    kinds = ["spur", "spur"] if dice.chance(0.15) else kinds
    options = stage(kinds[0]) if len(kinds) == 1 else {"kind": "train", "stages": list(map(stage, kinds))}
    options |= {"module": module, "gearbox": True} | dice.some(0.6, motor=dice.choice(list(MOTORS)))
    if is_ordinary:
        return options
    options |= dice.some(0.3, output_shaft=dice.choice(list(RODS)), bore=dice.choice((4, 5, 6, 8, 10)))
    options |= dice.some(0.3, printer=dice.choice(list(printers())), shrinkage=dice.between(0, 2))
    load = {"torque": dice.scale(0.01, 3), "speed": dice.scale(30, 5000), "material": dice.choice(("petg", "pom"))}
    return options | (load if dice.chance(0.5) else {})


def random_design(number: int, seed: int = 1) -> tuple[Options, bool]:
    """The options of one design, and whether it is an ordinary one."""
    options, is_ordinary = _design(number, seed)
    named = options.get("material", "pla")
    is_filament = isinstance(named, str) and materials()[named].made_by == "fdm"
    idle = () if is_filament else ("perimeters", "infill")  # they would be an error
    return {name: value for name, value in options.items() if name not in idle}, is_ordinary


def _design(number: int, seed: int) -> tuple[Options, bool]:
    dice = Dice(f"{seed}/{number}")
    kind, is_ordinary = dice.choice(_KINDS), number % 3 == 0
    if number % 14 == 1:
        return _gearbox(dice, is_ordinary), is_ordinary
    if number % 7 == 6:
        return {name: value for name, value in _several(dice, is_ordinary).items() if value is not None}, is_ordinary
    if number % 7 == 4:
        return _crossed(dice, is_ordinary), is_ordinary
    options = (_ordinary if is_ordinary else _wild)(dice, kind)
    options = {"kind": kind} | {name: value for name, value in options.items() if value is not None}
    if is_ordinary:
        return options, True
    options = _for_a_machine(dice, options) if dice.chance(0.5) else options
    return _at_a_limit(dice, options) if dice.chance(0.2) else options, False
