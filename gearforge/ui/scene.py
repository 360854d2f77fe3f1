"""A result's parts and their motion, as the viewer in the browser takes them."""

import json
from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from gearforge.building import CheckedPart
from gearforge.gearset.gearset import Gearset, Shaft
from gearforge.gearset.motion import Motion
from gearforge.io.colours import hex_colour

_SWING = 0.3  # of the length of a rack or a sector, each way from its middle


def _shafts(gearset: Gearset, shafts: Sequence[Shaft]) -> list[dict[str, Any]]:
    """Each speed is for one radian of the input, against whatever carries the shaft."""
    motion = Motion(gearset) if gearset.meshes else None
    sliding = {gear.member.shaft for gear in gearset.gears if not gear.toothing.flank.wrap.is_closed}

    def speed(shaft: Shaft) -> float:
        return 0.0 if shaft.is_held else motion.speed(shaft) if motion else float(shaft not in sliding)

    return [
        {
            "frame": shaft.frame.T.ravel().tolist(),
            "speed": speed(shaft)
            - (speed(shaft.carrier) * float(shaft.frame[:3, 2] @ shaft.carrier.frame[:3, 2]) if shaft.carrier else 0.0),
            "carrier": shafts.index(shaft.carrier) if shaft.carrier else None,
            "slides": shaft in sliding,
        }
        for shaft in shafts
    ]


def _swing(gearset: Gearset) -> float | None:
    """How far the input may turn each way, where a rack or a sector would leave its mate."""
    if not gearset.meshes:
        return None
    motion, most = Motion(gearset), inf
    for mesh in gearset.meshes:
        for gear in (own.toothing.gear for own in mesh.gears):
            if (not gear.curvature and not gear.pitch_angle) or len(gear.tooth_numbers) < gear.teeth:
                most = min(most, _SWING * max(len(gear.tooth_numbers) - 2, 1) * gear.pitch / motion.pitch_speed(mesh))
    return None if most == inf else most


def scene_of(gearset: Gearset, parts: Sequence[CheckedPart]) -> bytes:
    """The length of a JSON header as 4 bytes, the header, and each part's vertices and triangles as 32-bit numbers.

    Matrices are written column by column.
    """
    members = gearset.all_members
    shafts = list(dict.fromkeys(own for member in members for own in (member.shaft.carrier, member.shaft) if own))
    header = {
        "parts": [[len(own.built.vertices), len(own.built.faces)] for own in parts],
        "members": [
            {
                "name": member.name,
                "part": (number := gearset.part_number(member)),
                "placement": member.placement.T.ravel().tolist(),
                "shaft": shafts.index(member.shaft),
                "colour": hex_colour(number, member.part),
                "isHousing": bool(gearset.unit and member.shaft.is_held and not member.part.bought),
            }
            for member in members
        ],
        "shafts": _shafts(gearset, shafts),
        "swing": _swing(gearset),
    }
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 4)
    arrays = (
        np.ascontiguousarray(array, kind).tobytes()
        for own in parts
        for array, kind in ((own.built.vertices, "<f4"), (own.built.faces, "<u4"))
    )
    return b"".join([len(text).to_bytes(4, "little"), text, *arrays])
