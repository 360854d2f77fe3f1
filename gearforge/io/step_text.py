"""Finishes the kernel's text of a STEP file, so that the same design gives the same bytes on every run."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from gearforge.core.errors import BuildError
from gearforge.io.colours import Colour

_DATE = "1970-01-01T00:00:00Z"
_END = b"ENDSEC;\nEND-ISO-10303-21;\n"
_SOLID = re.compile(rb"ADVANCED_BREP_SHAPE_REPRESENTATION\('',\s*\(#\d+,\s*#(\d+)\),\s*#(\d+)\s*\)")
_FLAT_CONTEXT = re.compile(rb"#(\d+)=\( ?GEOMETRIC_REPRESENTATION_CONTEXT\(2\)[^;]*;\n")
# Lengths and knots keep 8 decimals, a tenth of the kernel's resolution. Points on a surface may be angles, and keep 9.
_DECIMALS = {
    8: re.compile(rb"_POINT\('',\([^,)]*,[^,)]*,[^)]*|=B_SPLINE_CURVE_WITH_KNOTS.*"),
    9: re.compile(rb"_POINT\('',\([^,)]*,[^,)]*\)"),
}
_PAINT = (
    "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#{next}),#{context})",
    "STYLED_ITEM('color',(#{next}),#{solid})",
    "PRESENTATION_STYLE_ASSIGNMENT((#{next}))",
    "SURFACE_STYLE_USAGE(.BOTH.,#{next})",
    "SURFACE_SIDE_STYLE('',(#{next}))",
    "SURFACE_STYLE_FILL_AREA(#{next})",
    "FILL_AREA_STYLE('',(#{next}))",
    "FILL_AREA_STYLE_COLOUR('',#{next})",
    "COLOUR_RGB('',{0:.6f},{1:.6f},{2:.6f})",
)


def _quoted(text: str) -> str:
    r"""A string as ISO 10303-21 spells it, in ASCII.

    >>> print(_quoted("Jiří's"))
    'Ji\X2\015900ED\X0\''s'
    """

    def escaped(run: re.Match[str]) -> str:
        size, encoding = (2, "utf-16-be") if max(run[0]) <= "\uffff" else (4, "utf-32-be")
        return f"\\X{size}\\{run[0].encode(encoding).hex().upper()}\\X0\\"

    return "'" + re.sub("[^ -~]+", escaped, text.replace("\\", "\\\\").replace("'", "''")) + "'"


def _shortened(idle_digits: re.Pattern[bytes], entity: re.Match[bytes]) -> bytes:
    return idle_digits.sub(b"", entity[0])


def _lean(body: bytes) -> bytes:
    """All curves on surfaces share one context, where the kernel gives each its own; and numbers lose idle digits."""
    if first := _FLAT_CONTEXT.search(body):
        body = body[: first.end()] + _FLAT_CONTEXT.sub(b"", body[first.end() :])
        body = re.sub(rb"(DEFINITIONAL_REPRESENTATION\('',\(#\d+\),#)\d+", rb"\g<1>" + first[1], body)
    for kept, entities in _DECIMALS.items():
        body = entities.sub(partial(_shortened, re.compile(rb"(?<=\.\d{%d})\d+(?!\d|E[+\d])" % kept)), body)
    return body


def _painted(solids: Sequence[tuple[bytes, bytes]], colours: Sequence[Colour], first: int) -> Iterator[str]:
    """The kernel would write these in the order of their addresses in memory."""
    numbers = count(first)
    for (solid, context), colour in zip(solids, colours, strict=True):
        for line, number in zip(_PAINT, numbers, strict=False):
            yield f"#{number}={line.format(*colour, next=number + 1, solid=int(solid), context=int(context))};\n"


def finished(data: bytes, file_name: str, names: Sequence[str], colours: Sequence[Colour]) -> bytes:
    """With its header, the `names` in place of 'name:0' and so on, and a colour for each solid in turn."""
    end, solids = data.rfind(b"ENDSEC;"), _SOLID.findall(data)
    if data[end:].split() != _END.split() or len(solids) != len(colours):
        raise BuildError(f"The CAD kernel could not write {file_name}.")
    header = (
        f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({_quoted(names[0])}),'2;1');\n"
        f"FILE_NAME({_quoted(file_name)},'{_DATE}',(''),(''),'Open CASCADE','gearforge','');\n"
    )
    last = int(data[data.rindex(b"\n#", 0, end) + 2 :].split(maxsplit=1)[0])
    data = data[data.index(b"FILE_SCHEMA") : end].replace(b" = ", b"=")
    data = re.sub(rb"\n +", b"", data)  # where the kernel breaks a line depends on its own numbers
    members = count(1)  # the kernel counts those of all assemblies that a process has written
    body = re.sub(rb"(?<=USAGE_OCCURRENCE\(')\d+", lambda _: b"%d" % next(members), _lean(data))
    body = re.sub(rb"'name:(\d+)'", lambda name: _quoted(names[int(name[1])]).encode("ascii"), body)
    return b"".join([header.encode("ascii"), body, "".join(_painted(solids, colours, last + 1)).encode("ascii"), _END])
