"""The summary's lines on what each gear has inside its teeth."""

from collections.abc import Iterator
from itertools import pairwise

from gearforge.cli.terminal import say
from gearforge.core.dialect import listed
from gearforge.report.types import Entry, GearEntry, Report


def _hole(body: Entry) -> str:
    if "bore" not in body:
        return "no hole for a shaft" if "bolts" in body else "no hole"
    if "bearing" in body:
        return f"seat of {body['bore']:g} mm for a {body['bearing']} bearing"
    shapes = {"round": "round", "keyway": "round", "d": "D", "double-d": "double-D", "hex": "hex"}
    text = f"{shapes[body['bore_shape']]} bore of {body['bore']:g} mm"
    if "shaft" in body:
        text += f" for a {body['shaft']} shaft"
    if "across_flats" in body:
        text += f", {body['across_flats']:g} across the flat{'s' if body['bore_shape'] == 'double-d' else ''}"
    if "key_width" in body:
        text += f", keyway {body['key_width']:g} wide and {body['key_depth']:g} deep"
    return f"{text} across the flats" if body["bore_shape"] == "hex" else text


def _features(gear: GearEntry) -> Iterator[str]:
    body = gear["body"]
    if not gear["dimensions"].keys() & {"outer_diameter", "pitch_line_height"}:  # a rim or a bar has no shaft
        yield _hole(body)
    if "hub_diameter" in body:
        yield f"hub of {body['hub_diameter']:g} mm, {body['hub_length']:g} long"
    for name, words in {
        "set_screw": "set screw",
        "clamp": "clamp",
        "spokes": "spokes",
        "lightening_holes": "holes",
    }.items():
        if name in body:
            yield f"{body[name]} {words}"
    if "bolts" in body:
        yield f"{body['bolts']} {body['bolt_size']} bolts on a circle of {body['bolt_circle']:g} mm"


def print_bodies(report: Report) -> None:
    """A line for each part that has a body, or one for all that are alike. Sizes are without allowances."""
    alike: dict[str, list[str]] = {}
    for part in report["parts"]:
        first, *others = (report["gears"][number] for number in part["gears"])
        alike.setdefault("; ".join(_features(first)), []).append(part["name"] if others else first["title"])
        if others and len(report["parts"]) > 1:
            say("One part", f"{part['name']}: the {first['title']} and the {others[0]['title']}")
    for before, gear in pairwise(report["gears"]):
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
