"""The steps in which a shaft gets its bearings and all else that sits on it."""

from collections.abc import Iterator
from math import pi

from gearforge.core.arrays import Array
from gearforge.core.faults import phrase
from gearforge.core.poses import move, turn
from gearforge.gearbox import bought
from gearforge.gearbox.kit import Action, Kit
from gearforge.gearbox.line import Carried, Line, Piece
from gearforge.gearbox.screws import in_hub
from gearforge.gearbox.shapes import along
from gearforge.gearset.unit import Move, Tightening

KEY_RADIUS = 1.5
"""That of the hexagon key for a collar's screw, in mm."""


def pressed_in(line: Line, part: str, way: int) -> list[Move]:
    """The moves that put a shaft's bearings into the wall that it meets one way."""
    names = line.named("bearing")[::way]
    if not line.side:
        return [Move(names[-1:], part, along(line.frame, way))]
    return [Move(names[:1], part, along(line.frame, way)), Move(names[1:], part, along(line.frame, -way))]


def key_laid_in(kit: Kit, line: Line, part: Carried, direction: Array) -> Iterator[Move]:
    """Adds the parallel key of a part, if it has one, which moves this way into its keyway."""
    if part.key and (size := line.bore.key):
        low, high = part.key
        place = line.at(low) @ move(line.bore.diameter / 2 - size.shaft_depth)
        name = kit.copy(bought.key(size, round(high - low, 6)), place, line.shaft)
        kit.locks.append((line.name, name))
        yield Move([name], line.name, direction)


def put_on(kit: Kit, line: Line, piece: Piece, way: int) -> Iterator[Action]:
    """Slides one piece on, moving one way, with its key and its screws."""
    slide = Move([piece.name], line.name, along(line.frame, way))
    part = next((part for part in line.parts if part.name == piece.name), None)
    if part:
        yield from key_laid_in(kit, line, part, slide.direction if line.room else -line.frame[:3, 0])
    if part and (gear := part.gear) and (fastening := gear.part.body.fastening):
        joint = in_hub(kit, fastening, gear.part.blank, gear.placement, gear.name, line.shaft)
        kit.locks.append((line.name, gear.name, *joint.names))
        yield from (*joint.nuts, slide, *joint.screws)
        return
    yield slide
    if piece.sort == "collar":
        socket = line.at((piece.low + piece.high) / 2) @ move(line.collar.radius) @ turn(-pi / 2, 1)
        yield Tightening(piece.name, socket, KEY_RADIUS)


def _outside(line: Line) -> list[Piece]:
    """What lies beyond two bearings on one side, from the housing outward."""
    if not (way := line.side):
        return []
    return [piece for piece in line.pieces if way * ((piece.low + piece.high) / 2 - line.behind(way)) > 0][::way]


def thread(kit: Kit, line: Line, with_bearings: bool) -> None:
    """The step that puts a shaft's pieces on its rod. Unless its bearings go on too, nothing beyond them does."""
    way = line.inner_end
    left_out = [] if with_bearings else [*_outside(line), *(own for own in line.pieces if own.sort == "bearing")]
    pieces = [piece for piece in line.pieces[::way] if piece not in left_out]
    start = (pieces[0].low - line.rod_end(-1)) if way > 0 else (line.rod_end(1) - pieces[0].high)
    has_collar = any(piece.sort == "collar" for piece in pieces)
    has_screw = any(gear.part.body.fastening for gear in line.gears)
    said = phrase(
        "thread-rod",
        rod=line.name,
        items=kit.items(piece.name for piece in pieces),
        start=max(start, 0.0),
        keys=[phrase("with-keys")] if any(part.key for part in line.parts) else [],
        screws=[phrase("tighten-on-rod")] if has_collar or has_screw else [],
    )
    kit.step(said, (action for piece in pieces for action in put_on(kit, line, piece, -way)))


def close(kit: Kit, line: Line) -> None:
    """The step that puts on what `thread` has left out."""
    pieces = _outside(line)
    said = phrase("hold-rod", rod=line.name, items=kit.items(piece.name for piece in pieces))
    kit.step(said, (action for piece in pieces for action in put_on(kit, line, piece, -line.side)))
