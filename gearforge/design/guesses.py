"""From a word that gearforge does not know to the one that was meant. The words are in data/guesses.toml."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from gearforge.core.dialect import as_typed, dialect
from gearforge.design.presets import table

_LONGEST = 60  # characters of a word that is compared with the known ones


class Misspelt(ValueError):
    """A value that is refused. `spelling` is what to type in its place, where one thing alone can have been meant."""

    def __init__(self, message: str, spelling: str | None = None) -> None:
        super().__init__(message)
        self.spelling = spelling


class Meant(NamedTuple):
    """An option that was meant, with its value if the guess stood for that too, as `keyway` does."""

    name: str
    value: str | None = None


def either(words: Iterable[str]) -> str:
    """Words as alternatives in a sentence.

    >>> either(["mm", "cm", "in"])
    'mm, cm or in'
    """
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def offer(words: Sequence[str]) -> str:
    """A sentence that offers these words, after a space; nothing if there are none."""
    return f" Did you mean {either(words)}?" if words else ""


def _squeezed(word: str) -> str:
    return re.sub(r"[\s_-]", "", word[:_LONGEST].lower()).replace("center", "centre")


@cache
def _meanings(section: str) -> dict[str, list[str]]:
    meanings: dict[str, list[str]] = {}
    for meant, guesses in table("guesses")[section].items():
        for guess in guesses:
            meanings.setdefault(_squeezed(guess), []).append(meant)
    return meanings


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> list[str]:
    """The known word that is spelt most like this one, if any is near."""
    by_key = {_squeezed(name): name for name in known}
    return [by_key[key] for key in get_close_matches(_squeezed(word), by_key, n=1, cutoff=likeness)]


def meant_options(word: str, known: Mapping[str, Collection[str]], by_spelling: bool = True) -> list[Meant]:
    """The options that a word may stand for. `known` gives each option's choices.

    >>> meant_options("hole", {"bore": (), "hand": ("left",)}), meant_options("left", {"hand": ("left",)})
    ([Meant(name='bore', value=None)], [Meant(name='hand', value='left')])
    """
    key = _squeezed(word)
    listed = [Meant(*meant.split("=")) for meant in _meanings("options").get(key, ())]
    found = (
        [Meant(name) for name in known if _squeezed(name) == key]
        or [meant for meant in listed if meant.name in known]
        or [Meant(name, value) for name, values in known.items() for value in values if _squeezed(value) == key]
    )
    if found or listed or not by_spelling:
        return found
    begun = [Meant(name) for name in known if len(key) > 2 and _squeezed(name).startswith(key)]
    if 0 < len(begun) <= 3:
        return begun
    guesses = [guess for guess in _meanings("options") if len(guess) > 4]
    near = nearest(word, known, 0.8) or nearest(word, guesses, 0.85) or nearest(word, known, 0.7)
    return meant_options(near[0], known, by_spelling=False) if near else []


def option_hint(word: str, known: Mapping[str, Collection[str]]) -> str:
    """A sentence that offers the keys that a word in a file or in Python may stand for, or nothing."""
    return offer([f'{name} = "{value}"' if value else name for name, value in meant_options(word, known)])


def _command_key(word: str) -> str:
    return re.sub(r"(?<=...)(gears?|set)$", "", _squeezed(word))


def not_made(word: str) -> str | None:
    """What a word names, if that is something that gearforge does not make."""
    meanings = _meanings("not_made")
    keys = (_command_key(word), _command_key(word).removesuffix("s"))
    return next((meanings[key][0] for key in keys if key in meanings), None)


def meant_command(word: str, known: Collection[str]) -> tuple[list[str], dict[str, str]] | None:
    """The command or the kind that a word stands for, with any word that follows it, and the options that it needs.

    >>> meant_command("Herringbone", ["helical"])
    (['helical'], {'trace': 'herringbone'})
    """
    listed = {key: meant.split() for key, (meant, *_) in _meanings("commands").items()}
    meanings = {key: words for key, words in listed.items() if words[0] in known}
    meanings |= {_squeezed(name): [name] for name in known}
    keys = [key for key in (_squeezed(word), _command_key(word)) if key in meanings]
    if not keys and not not_made(word):
        keys = nearest(word, known, 0.7) or nearest(word, meanings, 0.8)
    if not keys:
        return None
    words = [item.partition("=") for item in meanings[_squeezed(keys[0])]]
    return [name for name, _, value in words if not value], {name: value for name, _, value in words if value}


def meant_values(word: str, known: Collection[str]) -> list[str]:
    """The choices that a word may stand for. A size is never offered for its spelling alone: M8 is not nearly M6.

    >>> meant_values("chevron", ["herringbone"]), meant_values("hrc", ["hcr", "lcr"]), meant_values("M8", ["M6"])
    (['herringbone'], ['hcr'], [])
    """
    key = _squeezed(word)
    listed = [value for value in _meanings("values").get(key, ()) if value in known]
    shuffled = [value for value in known if key.isalpha() and sorted(_squeezed(value)) == sorted(key)]
    alike = [value for value in known if re.findall(r"\d", value) == re.findall(r"\d", key)]
    return listed or shuffled or nearest(word, [it for it in alike if len(key) - len(it) <= 2], 0.7)


def kind_hint(word: str, known: Collection[str]) -> str:
    """A sentence that offers the kind that a word stands for, or says that there is none; or else nothing."""
    if meant := meant_command(word, known):
        (kind, *_), options = meant
        typed = as_typed(options) if dialect() == "python" else " ".join(map("=".join, options.items()))
        return offer([f"{kind} with {typed}" if options else kind])
    return f" gearforge does not make {name}." if (name := not_made(word)) else ""
