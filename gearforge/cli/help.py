"""The help of every command: examples first, and for a command that makes gears, one screen unless all is asked for."""

import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import typer
from typer.core import TyperArgument, TyperGroup

from gearforge.design.guesses import either
from gearforge.design.model import Model, common_options
from gearforge.design.options import Option

_COMMON_OUTPUT = ("output", "formats", "dry_run")
_NARROWEST, _WIDEST = 50, 120  # columns
_LONGEST_FLAGS = 28  # characters beside which an option's text may begin
_SHORT_DEFAULT = 20  # characters of a default that the short help still tells
_VALUES = (
    "Lengths are mm and angles degrees, unless a unit follows: 1/4in, 45Ncm. A value for each gear is written 14:10; "
    "one value serves all, and none leaves a gear out."
)
Entry = tuple[str, str]


def _width() -> int:
    return max(_NARROWEST, min(shutil.get_terminal_size().columns, _WIDEST)) - 1


def _wrapped(text: str, first: str = "", others: str = "") -> list[str]:
    return textwrap.wrap(
        text, _width(), initial_indent=first, subsequent_indent=others, break_on_hyphens=False, break_long_words=False
    )


def _heading(text: str) -> list[str]:
    return ["", typer.style(f"{text}:", bold=True)]


def _example(line: str) -> Iterator[str]:
    """A command line, broken between its options so that it can still be pasted."""
    done, *options = re.split(r" (?=-[-a-z])(?=(?:[^']*'[^']*')*[^']*$)", f"  {line}")
    for number, option in enumerate(options, 1):
        if len(f"{done} {option}") + (2 if number < len(options) else 0) > _width():
            yield f"{done} \\"
            done = "   "
        done += f" {option}"
    yield done


def _opening(command: Any, path: str, is_whole: bool) -> Iterator[str]:
    """What a command does, its examples, and its usage."""
    summary, *details = (command.help or "").split("\n\n")
    yield from _wrapped(" ".join(summary.split()))
    if examples := re.findall(r"gearforge .*", command.epilog or ""):
        yield from _heading("Examples" if len(examples) > 1 else "Example")
        for example in examples:
            yield from _example(example)
    if is_whole:
        arguments = [_flags(it) for it in command.params if isinstance(it, TyperArgument)]
        words = ["COMMAND"] if isinstance(command, TyperGroup) else arguments
        yield from ("", " ".join([typer.style("Usage:", bold=True), path, *words, "[OPTIONS]"]))
        for paragraph in details:
            yield from ("", *_wrapped(" ".join(paragraph.split())))


def _flags(parameter: Any) -> str:
    if isinstance(parameter, TyperArgument):
        name = (parameter.metavar or str(parameter.name).upper()) + ("..." if parameter.nargs != 1 else "")
        return name if parameter.required else f"[{name}]"
    value = "" if parameter.is_flag else parameter.metavar or "TEXT"
    return f"{', '.join(sorted(parameter.opts, key=len))} {value}".rstrip()


def _meaning(parameter: Any) -> str:
    usual = parameter.show_default if isinstance(parameter.show_default, str) else parameter.default
    is_told = parameter.show_default and usual not in (None, False)
    return f"{parameter.help or ''}{f' Default: {usual}.' if is_told else ''}"


def _in_brief(option: Option, usual: str) -> str:
    """An option's choices or its first sentence, and its default if that is soon told."""
    if option.reader.choices and not option.reader.unit:
        return either(f"{word} (default)" if word == usual else word for word in option.reader.choices) + "."
    sentence = option.help if option.reader.repeats else re.split(r"(?<=\.) ", option.help)[0]
    return sentence + (f" Default: {usual}." if 0 < len(usual) <= _SHORT_DEFAULT else "")


def _sections(sections: Mapping[str, Sequence[Entry]]) -> Iterator[str]:
    lengths = [len(flags) for entries in sections.values() for flags, _ in entries]
    indent = 4 + max((length for length in lengths if length <= min(_LONGEST_FLAGS, _width() // 3)), default=0)
    for title, entries in sections.items():
        yield from _heading(title)
        for flags, text in entries:
            start = f"  {flags}  ".ljust(indent)
            if len(start) > indent or not text:
                yield start.rstrip()
                start = " " * indent
            yield from _wrapped(text, start, " " * indent)


def _grouped(entries: Iterable[tuple[Any, Entry]], otherwise: str) -> dict[str, list[Entry]]:
    sections: dict[str, list[Entry]] = {}
    for panel, entry in entries:
        sections.setdefault(panel if isinstance(panel, str) else otherwise, []).append(entry)
    return sections


def whole_help(context: Any, has_values: bool = False) -> str:
    """A command's help with every option, group by group. `has_values` adds how a design's values are written."""
    command = context.command
    commands: Iterable[tuple[str, Any]] = command.commands.items() if isinstance(command, TyperGroup) else ()
    summaries = ((it.rich_help_panel, (name, re.split(r"(?<=\.)\s", it.help or "")[0])) for name, it in commands)
    shown = [it for it in command.get_params(context) if not it.hidden]
    arguments = [(None, (_flags(it), _meaning(it))) for it in shown if isinstance(it, TyperArgument)]
    options = [(it.rich_help_panel, (_flags(it), _meaning(it))) for it in shown if not isinstance(it, TyperArgument)]
    lines = [*_opening(command, context.command_path, True), *(["", *_wrapped(_VALUES)] if has_values else [])]
    lines += _sections(_grouped(summaries, "Commands"))
    options.sort(key=lambda item: (not isinstance(item[0], str), item[0] == "Output"))
    rest = "Other options" if any(isinstance(panel, str) for panel, _ in options) else "Options"
    lines += _sections(_grouped(arguments, "Arguments") | _grouped(options, rest))
    return "\n".join(lines)


def short_help(context: Any, model: type[Model]) -> str:
    """The help of a command that makes gears, with only the common ones of its design's options."""
    shown = {it.name: it for it in context.command.params if not it.hidden}
    names = common_options(model)
    entries = [(_flags(shown[name]), _in_brief(model.options()[name], model.usual(name))) for name in names]
    entries += [(_flags(shown[name]), _meaning(shown[name])) for name in _COMMON_OUTPUT]
    rest = f"{context.command_path} --help-all has {len(shown) - len(entries) - 1} more options."
    lines = [*_opening(context.command, context.command_path, False), *_sections({"Common options": entries})]
    return "\n".join([*lines, "", *_wrapped(_VALUES), "", *_wrapped(rest)])
