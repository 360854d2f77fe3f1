"""Writes docs/options.md from the models, where each option is declared."""

from pathlib import Path

from gearforge.core.dialect import long_flag
from gearforge.design.options import Option
from gearforge.io.designs import all_options
from gearforge.kinds import KINDS
from gearforge.stand.options import Stand

PAGE = Path(__file__).parents[1] / "docs" / "options.md"
_INTRODUCTION = """# Options

<!-- Written by tools/reference.py (make docs). Edit the declarations of the options, not this page. -->

An option has one name everywhere: `--pressure-angle 25` on the command line, `pressure_angle = 25` in a design file or
in Python, and a column of that name in a table. Lengths are mm and angles degrees, unless a
[unit](command-line.md#units) follows the number, as in `1/4in` or `45Ncm`.

Where an option is marked *each*, every gear can have its own value: `25:50` on the command line and in a table,
`[25, 50]` in TOML, a tuple in Python. One value serves all gears, and `none` leaves one out. Planetary sets take
sun:planet:ring, and a [compound gear](trains.md#compound-gears) a value for each row. A decimal comma is read as a
point, and names of choices ignore letter case. An option that applies to no gear of the design is an error.

Every command that makes gears also takes `-o`, `-f`, `--json`, `--dry-run` and `--slice`: see [Formats](formats.md).
`--verbose` adds the [rating's](rating.md) notes.
"""


def _row(name: str, option: Option, kinds: list[str]) -> str:
    model = KINDS[kinds[0]]
    default = model.model_fields[name].default
    names = ", ".join(
        f"`{spelling}`" for spelling in (long_flag(f"no_{name}" if default is True else name), *option.flags)
    )
    values = ", ".join(filter(None, [option.reader.takes, "*each*" * option.reader.per_gear]))
    only = "" if len(kinds) == len(KINDS) else f" ({', '.join(kinds)})"
    return f"| {names}{only} | {option.help} | {values} | {model.usual(name)} |"


def _stand() -> list[str]:
    lines = ["## The test stand\n", "These are keys of a file's [`[rig]` table](rig.md), and no flags.\n"]
    lines += ["| key | meaning | values | default |", "|---|---|---|---|"]
    for name, option in Stand.options().items():
        lines.append(f"| `{name}` | {option.help} | {option.reader.takes} | {Stand.usual(name)} |")
    return [*lines, ""]


def page() -> str:
    groups: dict[str, dict[tuple[str, Option], list[str]]] = {}
    for kind, model in KINDS.items():
        for name, option in model.options().items():
            if not option.is_hidden:  # a compound gear's value for each row is told in the introduction
                declared = all_options()[name] if kind == "compound" else option
                groups.setdefault(option.group, {}).setdefault((name, declared), []).append(kind)
    lines = [_INTRODUCTION]
    for group, options in groups.items():
        lines += [f"## {group}\n", "| option | meaning | values | default |", "|---|---|---|---|"]
        lines += [_row(name, option, kinds) for (name, option), kinds in options.items()]
        lines.append("")
    return "\n".join([*lines, *_stand()])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
