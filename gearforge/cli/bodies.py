"""The summary's lines on what each gear has inside its teeth."""

from collections.abc import Iterator

from gearforge.cli.terminal import Report, say


def _hole(body: Report) -> str:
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


def _features(gear: Report) -> Iterator[str]:
    body = gear["body"]
    if gear["role"] not in ("ring", "rack"):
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
    """A line for each gear that has a body, or one for all if they are alike. Sizes are without allowances."""
    bodies = {gear["role"]: text for gear in report["gears"] if (text := "; ".join(_features(gear)))}
    if len(bodies) > 1 and len(set(bodies.values())) == 1:
        bodies = {" and ".join(bodies): next(iter(bodies.values()))}
    lines = [f"{role}: {text}" if len(report["gears"]) > 1 else text for role, text in bodies.items()]
    if lines and not any("bore" in gear["body"] for gear in report["gears"]) and "no hole" in lines[0]:
        lines[0] += " (--bore makes one)"
    if lines:
        say("Body", "\n".join(lines))
