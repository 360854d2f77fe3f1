"""The catalogue of sentences, which lies beside this module, and how a phrase is looked up in it."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from gearforge.core.dialect import listed, words
from gearforge.core.faults import Fault, Phrase


@cache
def catalogue(name: str) -> dict[str, Any]:
    """The templates by their codes in one file: "refusals", "warnings", "notices" or "phrases"."""
    return tomllib.loads((files(__package__) / f"{name}.toml").read_text(encoding="utf-8"))


class _Items(list[str]):
    """Words in a list. In a template, `{items}` lists them, `{items: }` puts a space before each, and `{items:; }`
    or the like joins them with what follows the colon.
    """

    def __format__(self, joint: str) -> str:
        if joint == " ":
            return "".join(f" {item}" for item in self)
        return joint.join(self) if joint or not self else listed(self)


def _value(value: object) -> object:
    if isinstance(value, Phrase):
        return text_of(value)
    if isinstance(value, list | tuple) and all(isinstance(item, Phrase) for item in value):
        return _Items(map(text_of, value))
    return value


def filled(template: str, said: Phrase) -> str:
    """A template with the values of a phrase in it."""
    return words(template, **{name: _value(value) for name, value in said.values.items()})


def text_of(said: Phrase) -> str:
    """The words of a phrase, or those of a warning without a remedy that has been tried."""
    if isinstance(said, Fault):
        entry = catalogue("warnings")[said.code]
        return filled(f"{entry['cause']}: {entry['otherwise']}.", said)
    return filled(catalogue("phrases")[said.code], said)


def capitalised(text: str) -> str:
    """The text as the start of a sentence."""
    return text[:1].upper() + text[1:]
