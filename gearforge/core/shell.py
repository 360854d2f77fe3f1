"""Command lines that can be pasted."""

import os
import re
import shlex
import subprocess
from collections.abc import Sequence


def quoted(words: Sequence[str]) -> str:
    """Words as this system's shell needs them, so that each stays the text that it is."""
    if os.name != "nt":
        return shlex.join(words)
    alone = (subprocess.list2cmdline([word]) for word in words)
    return " ".join(f'"{word}"' if re.search(r"[&|<>^;,()]", word) and word[0] != '"' else word for word in alone)
