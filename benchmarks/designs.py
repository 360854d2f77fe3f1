"""Random designs for the sweep. Every third is ordinary, and may not be refused; the rest go out to the limits."""

import math
import random
from typing import Any

from gearforge.design.flank import AMOUNTS, AMOUNTS_ALONG
from gearforge.design.kinds import BEVEL_TRACES, CUT_TRACES, EPICYCLOIDS
from gearforge.design.presets import PROFILES
from gearforge.design.printing import printers

Options = dict[str, Any]
_KINDS = ("spur", "spur", "helical", "bevel", "bevel", "bevel", "ring", "rack", "planetary")
_TRACES = ("helical", "double", "herringbone", "double-herringbone")


class Dice(random.Random):
    """A seeded source of rounded numbers."""

    def chance(self, share: float) -> bool:
        return self.random() < share

    def between(self, low: float, high: float) -> float:
        return round(self.uniform(low, high), 3)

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
    options: Options = {name: dice.between(*limits) for name, limits in ranges.items() if dice.chance(0.15)}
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
    more |= {name: value for name, value in occasional.items() if dice.chance(0.25)}
    if more["flank"] != "cycloid" and dice.chance(0.15):
        more |= {"proportions": "gleason", "addendum": None, "dedendum": None, "shift": None}
    return more


def _body(dice: Dice, options: Options) -> Options:
    module = options["module"]
    size = module * (options["teeth"] if isinstance(options["teeth"], int) else min(options["teeth"]))
    body: Options = {}
    if dice.chance(0.6):
        body |= {
            "bore": round(max(size * dice.between(0.05, 0.7), 0.3), 2),
            "bore_shape": dice.choice((None, None, "keyway", "d", "double-d", "hex")),
        }
    if dice.chance(0.3):
        body |= {
            "hub_diameter": round(size * dice.between(0.3, 1.3), 2) + 0.1,
            "hub_length": module * dice.scale(1, 12),
        }
    if "bore" in body and dice.chance(0.25):
        body[dice.choice(("set_screw", "clamp"))] = dice.choice(("M2", "M3", "M5"))
    elif not body and dice.chance(0.3):
        body |= dice.choice(({"shaft": dice.choice(("nema17", "n20", "tt"))}, {"bearing": dice.choice(("623", "608"))}))
    if dice.chance(0.2):
        body[dice.choice(("spokes", "lightening_holes", "bolts"))] = dice.randint(3, 8)
    return body | ({"label": "No. 7"} if dice.chance(0.1) else {})


def _wild(dice: Dice, kind: str) -> Options:
    module = dice.scale(0.1, 50) if dice.chance(0.4) else dice.choice((1, 2, 3))
    first, second = (round(dice.scale(4, 1000) if dice.chance(0.03) else dice.scale(4, 45)) for _ in range(2))
    if kind == "ring":
        first, second = min(first, second, 999), min(max(first, second) + dice.randint(1, 20), 1000)
    if kind == "planetary":
        first, second = min(first, 300), min(second, 100)
    alone = kind not in ("bevel", "planetary") and dice.chance(0.15)
    options: Options = {"module": module, "teeth": second if alone else (first, second)} | _profile(dice)
    options |= {"shorten_tips": None} if kind == "rack" or (alone and kind != "ring") else {}  # it would be an error
    if dice.chance(0.5):
        widths = [round(module * dice.scale(1, 16), 3) for _ in range(2)]
        options["width"] = widths[0] if alone or kind in ("bevel", "planetary") else tuple(widths)
    if kind == "helical" or (kind in ("ring", "rack", "planetary") and dice.chance(0.5)):
        options |= {
            "helix_angle": dice.scale(2, 60),
            "trace": dice.choice(_TRACES),
            "hand": dice.choice(("left", None)),
        }
    options |= _shift(dice, kind, options)
    options |= _bevel(dice, options) if kind == "bevel" else {}
    options |= {"planets": dice.randint(1, 5)} if kind == "planetary" else {}
    if kind in ("spur", "helical") and dice.chance(0.3):
        options["flank"] = dice.choice(("cycloid", "cycloid" if alone else "crc"))
    if options.get("flank") in ("cycloid", "crc"):
        options |= {"shift": None, "centre_distance": None} | (
            {"pressure_angle": None} if options["flank"] != "crc" else {}
        )
    elif kind != "planetary" and dice.chance(0.12):
        options["coast_angle"] = dice.between(10, 35)
    if dice.chance(0.2):
        options |= {
            name: round(module * dice.scale(0.002, 0.06), 5) for name in dice.sample([*AMOUNTS, *AMOUNTS_ALONG], 2)
        }
    options |= {"printer": dice.choice(list(printers()))}
    options |= {"tolerance": module / 1000} if module > 5 and dice.chance(0.8) else {}  # or most time would go on these
    occasional = {
        "backlash": round(module * dice.between(0, 0.4), 3),
        "foot_chamfer": min(module * dice.between(0.02, 0.3), 5),
    }
    occasional |= {"tolerance": dice.scale(0.0005, 0.1)}
    options |= {name: value for name, value in occasional.items() if dice.chance(0.12)}
    if not alone and dice.chance(0.25):
        options |= {
            "torque": dice.scale(0.001, 500),
            "speed": dice.scale(1, 20_000),
            "material": dice.choice(("pom", "pa66", "pla")),
        }
    return options | ({} if alone and kind in ("ring", "rack") else _body(dice, options))


def random_design(number: int, seed: int = 1) -> tuple[Options, bool]:
    """The options of one design, and whether it is an ordinary one."""
    dice = Dice(f"{seed}/{number}")
    kind, is_ordinary = dice.choice(_KINDS), number % 3 == 0
    options = (_ordinary if is_ordinary else _wild)(dice, kind)
    return {"kind": kind} | {name: value for name, value in options.items() if value is not None}, is_ordinary
