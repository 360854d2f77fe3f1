"""Printing with Rich. Nothing that is printed is read as markup, since some of it is users' text."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table


def console(errors: bool = False) -> "Console":
    """Standard output, or standard error."""
    from rich.console import Console

    return Console(stderr=errors, markup=False, highlight=False, emoji=False)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> "Table":
    """A plain table. Columns of numbers are set to the right."""
    from rich import box
    from rich.table import Table

    rows, result = list(rows), Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column, title in enumerate(header):
        numbers = column > 0 and any(row[column].lstrip("-")[:1].isdigit() for row in rows)
        result.add_column(title, justify="right" if numbers else "left", overflow="fold")
    for row in rows:
        result.add_row(*row)
    return result


def say(label: str, text: str) -> None:
    """A labelled line of the summary, wrapped under itself."""
    from rich.table import Table

    line = Table.grid()
    line.add_column(width=10, style="bold")
    line.add_column(overflow="fold")
    line.add_row(label, text)
    console().print(line)


def print_files(files: Iterable[Path]) -> None:
    """Those that were written, each whole on its line."""
    for number, path in enumerate(files):
        console().print(f"{'Wrote' if number == 0 else '':10}{path}", soft_wrap=True)


def complain(label: str, message: str, colour: str) -> None:
    """An error or a warning, on standard error and in one line, so that a program can search it."""
    from rich.text import Text

    printable = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in message)
    console(errors=True).print(Text.assemble((f"{label}: ", f"bold {colour}"), printable), soft_wrap=True)
