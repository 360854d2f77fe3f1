"""Names of designs, and the file names made from them."""

import re
import sys
import unicodedata

from gearforge.design.kinds import Design

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # Windows keeps these, with any suffix
_LONGEST = 150  # bytes, which leaves room for a role and a suffix within the 255 that file systems allow


def default_name(design: Design) -> str:
    """A name that tells the design.

    >>> from gearforge import Bevel
    >>> default_name(Bevel(module=2, teeth=(25, 50))), default_name(Bevel(module=1.5, teeth="9:20", trace="zerol"))
    ('bevel-m2-z25-50', 'bevel-m1.5-z9-20-zerol')
    """
    size = f"m{design.module:g}" if design.module else f"dp{design.diametral_pitch:g}"
    words = [getattr(design, name, None) for name in ("profile", "trace", "flank", "hand")]
    telling = [word for word in words if word not in (None, "standard", "straight", "helical", "involute", "right")]
    telling += [f"{angle:g}deg"] if (angle := getattr(design, "shaft_angle", 90)) != 90 else []
    return "-".join([design.kind, size, "z" + "-".join(map(str, design.tooth_counts[:2])), *map(str, telling)])


def file_stem(name: str) -> str:
    """The name as a file name that is valid on every system, stays in its folder and cannot pass for an option.

    >>> file_stem("../up: 20/40")
    'up_ 20_40'
    """
    stem = re.sub(r'[<>:"/\\|?*]', "_", unicodedata.normalize("NFC", name))
    encoding = sys.getfilesystemencoding()
    stem = stem.encode(encoding, "replace").decode(encoding).replace("?", "_")
    stem = stem.encode()[:_LONGEST].decode(errors="ignore").lstrip(" ._-").rstrip(" .") or "gear"
    return f"gear-{stem}" if _DEVICES.match(stem) else stem
