"""The values that a shell offers for an option. Typer completes the commands and the flags."""

from collections.abc import Callable, Iterable

from gearforge.design.options import Option

Completer = Callable[[str], list[str]]


def one_of(words: Iterable[str]) -> Completer:
    """Completes one of these words."""
    return lambda incomplete: [word for word in words if word.startswith(incomplete)]


def values_of(name: str, option: Option) -> Completer:
    """Completes the value of a design's option, also after the colon that ends another gear's."""

    def complete(incomplete: str) -> list[str]:
        from gearforge.io.designs import words_for

        before, colon, last = incomplete.rpartition(":") if option.reader.per_gear else ("", "", incomplete)
        return [before + colon + word for word in one_of(words_for(name, option))(last)]

    return complete
