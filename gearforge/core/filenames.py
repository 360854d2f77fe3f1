"""File names made from users' text."""

import re
import sys
import unicodedata

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # Windows keeps these, with any suffix
_LONGEST = 150  # bytes, which leaves room for a role and a suffix within the 255 that file systems allow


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
