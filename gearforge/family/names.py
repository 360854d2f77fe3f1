"""A name for every sample, such that no two write the same file."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gearforge.core.errors import Finding
from gearforge.core.filenames import file_stem
from gearforge.design.design import Design
from gearforge.design.gearing import SIZES
from gearforge.design.options import LONGEST_NAME
from gearforge.io.families import Sample
from gearforge.io.leftovers import part_ending

_ENDING = re.compile(f"(?=(?:{part_ending()}|-assembly)$)")  # that a design's files may add
_IN_DEFAULT_NAME = (
    "kind",
    *SIZES,
    "teeth",
    "ratio",
    "stages",
    "layout",
    "profile",
    "trace",
    "flank",
    "gearbox",
    "motor",
)
_ROOM = 130  # bytes of a name that stand before its number, so that a file stem keeps the number


def folded(name: str) -> str:
    """The same for names that some file system takes for one.

    >>> folded("Größe") == folded("GRO\\u0308SSE")
    True
    """
    return unicodedata.normalize("NFD", name).casefold()


def labelled(design: Design) -> Design:
    """The design with its name engraved on its parts, unless it has a label of its own."""
    return design if design.label else design.replace(label=design.name or design.default_name)


def _wanted(sample: Sample) -> str:
    if sample.design and not sample.name:
        words = [sample.design.default_name, *(word for key, word in sample.swept if key not in _IN_DEFAULT_NAME)]
    else:
        words = [sample.name or "sample", *(word for _, word in sample.swept)]
    line = " ".join("-".join(words).split())
    return "".join(letter if letter.isprintable() else "?" for letter in line)[:LONGEST_NAME].strip() or "sample"


def named(samples: Sequence[Sample]) -> tuple[list[Sample], list[Finding]]:
    """The samples with their names. The first to ask for a name gets it, and the others get a number after it."""
    taken: set[str] = set()
    shortened: set[str] = set()  # the names of which a part could be called like a name that is taken

    def claim(name: str) -> bool:
        stem = folded(file_stem(name))
        bases = {stem[: match.start()] for match in _ENDING.finditer(stem)}
        if not (clash := stem in taken or stem in shortened or bool(bases & taken)):
            taken.add(stem)
            shortened.update(bases)
        return not clash

    names = [_wanted(sample) for sample in samples]
    late = [number for number, name in enumerate(names) if not claim(name)]
    counts: Counter[str] = Counter()
    changes = []
    for number in late:
        wanted = names[number]
        base = wanted[: LONGEST_NAME - 6].encode()[:_ROOM].decode(errors="ignore")
        while True:
            counts[base] += 1
            names[number] = f"{base}-{counts[base] + 1}"
            if claim(names[number]):
                break
        if samples[number].name:
            changes.append(f"{wanted!r} ({samples[number].source}) is now {names[number]!r}")
    more = f"; and {len(changes) - 5} more" if len(changes) > 5 else ""
    message = f"Samples would have written the same files, so {'; '.join(changes[:5])}{more}. Give each its own name."
    renamed = [replace(sample, name=name) for sample, name in zip(samples, names, strict=True)]
    return renamed, [Finding("same-name", message)] if changes else []
