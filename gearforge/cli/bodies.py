"""The summary's lines on what each gear has inside its teeth."""

from collections.abc import Iterator
from itertools import pairwise

from gearforge.cli.terminal import say
from gearforge.core.dialect import listed
from gearforge.report.reading import rack_pieces
from gearforge.report.types import Entry, GearEntry, Report

_SHAPES = {"keyway": "round", "d": "D", "double-d": "double-D"}
_ACROSS = {"d": "the flat", "double-d": "the flats", "cross": "an arm"}


def _hole(body: Entry) -> str:
    if "bore" not in body:
        return "no hole for a shaft" if "bolts" in body else "no hole"
    if "bearing" in body:
        return f"seat of {body['bore']:g} mm for a {body['bearing']} bearing"
    if "spline_depth" in body:
        return f"socket {body['spline_depth']:g} deep for a {body['shaft']} spline, and a hole for its screw"
    shape = body["bore_shape"]
    text = f"{_SHAPES.get(shape, shape)} bore of {body['bore']:g} mm"
    if "shaft" in body:
        text += f" for a {body['shaft']} shaft"
    if "across_flats" in body:
        text += f", {body['across_flats']:g} across {_ACROSS[shape]}"
    if "key_width" in body:
        text += f", keyway {body['key_width']:g} wide and {body['key_depth']:g} deep"
    return f"{text} across the flats" if shape in ("hex", "square") else text


def _features(gear: GearEntry) -> Iterator[str]:
    body = gear["body"]
    sizes = gear["dimensions"].keys()
    if "shaft_end_diameter" in body:
        yield f"two shaft ends of {body['shaft_end_diameter']:g} mm, {body['shaft_end_length']:g} long"
    elif "inner_diameter" in sizes or not sizes & {
        "outer_diameter",
        "pitch_line_height",
    }:  # a rim or a bar has no shaft
        yield _hole(body)
    if "hub_diameter" in body:
        yield f"hub of {body['hub_diameter']:g} mm, {body['hub_length']:g} long"
    if "set_screw" in body:
        count = body.get("set_screws", 1)
        yield f"{body['set_screw']} set screw" if count == 1 else f"{count} {body['set_screw']} set screws"
    if "nut_pocket" in body:
        yield f"pocket for an {body['nut_pocket']} nut, {body['nut_pocket_depth']:g} deep"
    if "flange_diameter" in body:
        yield f"flange of {body['flange_diameter']:g} mm, {body['flange_thickness']:g} thick"
    for name, words in {"clamp": "clamp", "spokes": "spokes", "lightening_holes": "holes"}.items():
        if name in body:
            yield f"{body[name]} {words}"
    if "bolt_circle" in body:
        yield f"{body['bolts']} {body['bolt_size']} bolts on a circle of {body['bolt_circle']:g} mm"
    elif "bolts" in body:
        where = f"{body['bolt_spacing']:.2f} mm apart and {body['bolt_line']:g} from the back"
        yield f"{body['bolts']} {body['bolt_size']} screws, {where}"
    if "sector_teeth" in body:
        yield f"a sector of {body['sector_teeth']} teeth"
    if "timing_marks" in body:
        yield f"{body['timing_marks']} timing marks"


def _assembly(report: Report) -> None:
    """How to put together what needs more than sliding a gear into mesh."""
    pieces = rack_pieces(report)
    if len(pieces) > 1:
        counts, length = (
            ", ".join(str(gear["teeth"]) for gear in pieces),
            sum(it["dimensions"]["length"] for it in pieces),
        )
        say("Pieces", f"{counts} teeth, {length:.1f} mm in all: push their ends together before you fix them")
    if "gearbox" not in report and any("timing_marks" in gear["body"] for gear in report["gears"]):
        text = "turn the sun's marks toward the held ring's, put a planet in at each mark, and then the output ring"
        say("Assemble", text)


def print_bodies(report: Report) -> None:
    """A line for each part that has a body, or one for all that are alike. Sizes are without allowances."""
    alike: dict[str, list[str]] = {}
    for part in (part for part in report["parts"] if part["gears"]):
        first, *others = (report["gears"][number] for number in part["gears"])
        is_piece = "bolt_spacing" in first["body"]
        alike.setdefault("; ".join(_features(first)), []).append(part["name"] if others or is_piece else first["title"])
        if others and len(report["parts"]) > 1:
            say("One part", f"{part['name']}: the {first['title']} and the {others[0]['title']}")
    for before, gear in () if "gearbox" in report else pairwise(report["gears"]):
        numbers = [report["gears"].index(before), report["gears"].index(gear)]
        if gear.get("stage") != before.get("stage") and not any(
            sorted(part["gears"]) == numbers for part in report["parts"]
        ):
            say(
                "One shaft",
                f"lock the {gear['title']} to the output of stage {before['stage']}, as with a key or a set screw",
            )
    if len(alike) == 1 and len(report["parts"]) > 2:
        alike = {text: ["every part"] for text in alike}
    lines = [f"{listed(names)}: {text}" if len(report["parts"]) > 1 else text for text, names in alike.items() if text]
    if lines and not any("bore" in gear["body"] for gear in report["gears"]) and "no hole" in lines[0]:
        lines[0] += " (--bore makes one)"
    if lines:
        say("Body", "\n".join(lines))
    _assembly(report)
