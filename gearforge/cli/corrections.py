"""From a command line that was refused to the one that was meant. Nothing here runs unless a line is refused."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from typer.core import TyperArgument

from gearforge.core.dialect import listed, long_flag
from gearforge.core.errors import DesignError
from gearforge.core.shell import quoted
from gearforge.design.guesses import Meant, either, meant_command, meant_options, not_made, offer
from gearforge.design.model import choices_of
from gearforge.design.options import Reader, choice, shown
from gearforge.design.per_gear import spelling
from gearforge.design.readings import Readings
from gearforge.design.text import tidy_key
from gearforge.io.designs import all_choices
from gearforge.io.formats import WRITERS
from gearforge.kinds import KINDS

_FLAG = re.compile(r"[-–—]++[^\W\d]|[A-Za-z][\w-]*+=")  # also with a word processor's dash, or as in module=2
_FORMAT = choice(*WRITERS)


@dataclass
class Line:
    """A command line while it is corrected. `is_whole` holds while every fault has had one cure."""

    command: str
    words: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    is_whole: bool = True
    is_respelt: bool = False  # a value is spelt anew, which is not among the faults: its reader tells why

    def give_up(self, fault: str) -> None:
        self.faults.append(fault)
        self.is_whole = False

    @property
    def advice(self) -> list[str]:
        """The line to try, if there is one."""
        return [f"Try: {quoted(['gearforge', self.command, *self.words])}"] if self.is_whole else []

    def error(self) -> DesignError:
        return DesignError("\n".join([*self.faults, *self.advice]))


def _compact(reader: Reader, text: str) -> str:
    """A value without its spaces, so that it needs no quotes, if it means the same that way."""
    short = re.sub(r"(?<=\d) (?=\d+/\d)", "-", text).replace(" ", "")
    return short if spelling(reader.read, short) == short and reader.read(short) == reader.read(text) else text


class Corrector:
    """Corrects the words that follow one command."""

    def __init__(self, context: Any) -> None:
        parameters = context.command.get_params(context)
        self._name = str(context.info_name)
        self._path = context.command_path
        self._has_arguments = any(isinstance(it, TyperArgument) for it in parameters)
        self._flags = {flag: it for it in parameters if not isinstance(it, TyperArgument) for flag in it.opts}
        self._model = KINDS.get(self._name)
        self._readers = {"--format": _FORMAT} if "--format" in self._flags else {}
        declared = self._model or (Readings if self._name == "identify" else None)
        for name, option in declared.options().items() if declared else ():
            self._readers[long_flag(name)] = option.reader
        long = [flag for flag, it in self._flags.items() if flag.startswith("--") and not it.hidden]
        self._known = {tidy_key(flag): self._readers[flag].choices if flag in self._readers else [] for flag in long}

    def _reader(self, flag: str) -> Reader | None:
        return next((self._readers[name] for name in self._flags[flag].opts if name in self._readers), None)

    def _is_refused(self, flag: str) -> bool:
        """Whether an option is taken only to tell the user what to give instead."""
        option = self._model.options().get(str(self._flags[flag].name)) if self._model else None
        return bool(option and option.is_hidden)

    def _flag_of(self, word: str) -> tuple[str, list[str]]:
        """The flag in a word, and any value that is joined to it, as in --teeth=20 and -z20."""
        flag, equals, value = word.partition("=")
        is_name = len(flag) > 2 and bool(meant_options(flag[1:], self._known, by_spelling=False))  # as in -bore
        if flag not in self._flags and word[:2] in self._flags and (not is_name or word[:2] == "-f"):
            return word[:2], [word[2:]]
        return flag, [value] if equals else []

    def _put(self, line: Line, flag: str, values: Sequence[str]) -> None:
        """Adds a known option, with the words that followed it."""
        parameter, reader = self._flags[flag], self._reader(flag)
        count = 0 if parameter.is_flag else 1
        if len(values) < count:
            line.give_up(f"{flag} needs a value: {reader.takes if reader else parameter.metavar or 'give one'}.")
        elif len(values) > count and count and not self._has_arguments:
            self._put_several(line, flag, values)
        elif not count or not reader:
            line.words += [flag, *values[:count]]
            self._put_loose(line, values[count:])
        else:
            parts = re.split(r"[,;:+ ]+", values[0]) if reader is _FORMAT else values[:1]
            spelt = [spelling(reader.read, part) for part in parts]
            line.is_whole &= None not in spelt
            line.is_respelt |= spelt != [values[0]]
            line.words += [word for part in spelt for word in (flag, part or "")]
            self._put_loose(line, values[1:])

    def _put_several(self, line: Line, flag: str, values: Sequence[str]) -> None:
        """Adds an option whose value was typed as several words, as in -z 20 40."""
        reader, text = self._reader(flag), " ".join(values)
        trials = [[text]]
        if self._flags[flag].multiple:
            apart = [value.strip(",") for value in values]
            trials = [[":".join(apart)]] if "".join(apart).isdecimal() else [[text], apart]
        read = reader.read if reader else str
        spelt = next(filter(all, ([spelling(read, part) or "" for part in trial] for trial in trials)), None)
        if spelt is None:
            self._put(line, flag, values[:1])
            self._put_loose(line, values[1:])
            return
        spelt = [_compact(reader, part) if reader else part for part in spelt]
        words = [word for part in spelt for word in (flag, part)]
        line.faults.append(f"{flag} takes one word as its value; write {quoted(words)}.")
        line.words += words

    def _put_loose(self, line: Line, words: Sequence[str]) -> None:
        """Adds words that follow no option."""
        for word in words:
            meant = meant_options(word, self._known, by_spelling=False)
            if self._has_arguments:
                line.words.append(word)
            elif len(meant) == 1 and (meant[0].value or self._flags[long_flag(meant[0].name)].is_flag):
                self._put_meant(line, f"{shown(word)} belongs to no option.", meant, [])
            else:
                line.give_up(f"{shown(word)} belongs to no option; {self._path} --help has examples.")
                return

    def _put_meant(self, line: Line, fault: str, meant: Sequence[Meant], values: Sequence[str]) -> None:
        fitting = [it for it in meant if bool(it.value) != bool(values)] or meant  # --keyway, or --keyway 3
        fault += offer([f"{long_flag(name)} {value or ''}".rstrip() for name, value in fitting])
        if len(fitting) > 1 or (fitting[0].value and values):
            line.give_up(fault)
        else:
            line.faults.append(fault)
            self._put(line, long_flag(fitting[0].name), [fitting[0].value] if fitting[0].value else values)

    def _put_foreign(self, line: Line, flag: str, meant: Meant, values: Sequence[str]) -> None:
        """Says which kinds have an option, and changes to one of them if nothing is lost by that."""
        named = meant.value or next((value for value in values[:1] if value in all_choices()[meant.name]), None)
        owners = {
            kind: model
            for kind, model in KINDS.items()
            if meant.name in (choices := choices_of(model.options())) and named in (None, *choices[meant.name])
        }
        words = [long_flag(meant.name), *([meant.value] if meant.value else [])]
        subject = flag if words == [flag] else f"{flag} is not an option. {' '.join(words)}"
        fault = f"{subject} applies to {listed(owners)} designs, not to {self._name}."
        own = self._model.options().keys() if self._model else set()
        alike = [
            kind
            for kind, model in owners.items()
            if self._model and model.part_names == self._model.part_names
            if len(owners) == 1 or own <= model.options().keys()
        ]
        if alike and line.command in (self._name, alike[0]):
            line.is_whole &= len(values) == (0 if meant.value else 1)
            line.command = alike[0]
            line.faults.append(fault)
            line.words += [*words, *values]
        elif "--stage" in self._flags:
            setting = f"{words[0][2:]}={meant.value or next(iter(values), 'VALUE')}"
            line.give_up(f"{fault} Write it into its stage, as {shown(setting)}.")
        elif instead := meant_options(meant.name, self._known, by_spelling=False):
            self._put_meant(line, fault, instead, values)
        else:
            elsewhere = "add it to a design's own command" if "--pick" in self._flags else "put it into a design file"
            line.give_up(f"{fault} Leave it out{'' if own else f', or {elsewhere}'}.")

    def _put_unknown(self, line: Line, flag: str, values: Sequence[str]) -> None:
        name = tidy_key(flag.replace("—", "-"))
        own = choices_of(self._model.options()) if self._model else {}
        foreign = {key: words for key, words in all_choices().items() if key not in own or words != own[key]}
        fault = f"{shown(flag)} is not an option of {self._name}."
        if f"no_{name}" in self._known:
            if [value.lower() for value in values] in ([], ["true"], ["yes"], ["on"], ["1"]):
                return line.faults.append(f"{fault} It is the default; leave it out.")
            return line.give_up(f"{fault} It is on by default, and {long_flag(f'no_{name}')} turns it off.")
        if flag == long_flag(name) and name in foreign and flag not in self._flags:
            return self._put_foreign(line, flag, Meant(name), values)
        for by_spelling in (False, True):
            if meant := meant_options(name, self._known, by_spelling):
                return self._put_meant(line, fault, meant, values)
            if meant := meant_options(name, foreign, by_spelling):
                return self._put_foreign(line, flag, meant[0], values)
            if thing := not_made(name):
                return line.give_up(f"{fault} gearforge does not make {thing}.")
            if name in KINDS:
                return line.give_up(f"{fault} It is a command: gearforge {name}.")
        return line.give_up(f"{fault} {self._path} {'--help-all' if self._model else '--help'} lists them.")

    def corrected(self, words: Sequence[str]) -> Line:
        """The line as it was probably meant, and its faults."""
        line = Line(self._name)
        if any(word.startswith("--material-file") for word in words):
            self._readers.pop("--material", None)  # which knows only the presets
        groups: list[tuple[str, list[str]]] = [("", [])]
        for word in words:
            flag, values = groups[-1]
            is_awaited = flag in self._flags and not self._flags[flag].is_flag and not values
            is_option = _FLAG.match(word) and (not is_awaited or (word in self._flags and self._reader(flag)))
            if is_option and not (word[0].isalnum() and (self._has_arguments or flag == "--stage")):
                groups.append(self._flag_of(word))
            else:
                values.append(word)
        for flag, values in groups:
            if not flag:
                self._put_loose(line, values)
            elif flag in self._flags and not self._is_refused(flag):
                self._put(line, flag, values)
            else:
                self._put_unknown(line, flag, values)
        return line


def no_such_command(word: str, commands: Collection[str]) -> tuple[str, list[str] | None]:
    """What to say of a word that is no command, and the command that was meant with the words that it needs."""
    fault = f"{shown(word)} is not a command."
    if meant := meant_command(word, commands):
        names, options = meant
        words = [*names, *(item for name, value in options.items() for item in (long_flag(name), value))]
    elif re.search(r"\.(toml|json|csv|tsv|xlsx|stl)$", word, re.IGNORECASE):
        words = ["check" if word.lower().endswith(".stl") else "build", word]
    elif thing := not_made(word):
        return f"gearforge does not make {thing}. Its kinds are {listed(KINDS)}.", None
    else:
        return f"{fault} Choose from {either(commands)}.", None
    return fault + offer([quoted(words)]), words


def no_command(words: Sequence[str], commands: Mapping[str, Any]) -> DesignError:
    """The error for a line that begins with an option that is not the program's own."""
    if name := next((word for word in words if word in commands), None):
        rest = list(words)
        rest.remove(name)
        return Line(name, rest, [f"The command, {name}, comes before its options."]).error()
    if meant := meant_options(tidy_key(words[0]), {"help": (), "version": ()}):
        return DesignError(f"{shown(words[0])} is not an option of gearforge.{offer([long_flag(meant[0].name)])}")
    first = next(iter(KINDS))
    return DesignError(
        f"A command must come first, as in {quoted(['gearforge', first, *words])}. Choose from {either(commands)}."
    )
