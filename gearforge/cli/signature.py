"""Commands whose options come from a declaration, not from a function's own signature."""

from collections.abc import Callable, Iterable
from inspect import Parameter, Signature, signature
from typing import Annotated, Any

import typer

from gearforge.cli.common import Output
from gearforge.cli.completion import values_of
from gearforge.core.dialect import long_flag
from gearforge.design.model import Model
from gearforge.design.options import Option

_PANELS = (
    "Need",
    "Limits",
    "List",
    "Size",
    "Profile",
    "Shift",
    "Bevel",
    "Helix",
    "Flank",
    "Body",
    "Gearbox",
    "Print",
    "Load",
    "Inspection",
)


def _parameter(name: str, option: Option, default: Any, usual: str) -> Parameter:
    """Values stay text here, so that the model reads them, with the same messages as for a file."""
    settings: dict[str, Any] = {"help": option.help, "rich_help_panel": option.group, "hidden": option.is_hidden}
    if not option.reader.metavar:  # a switch
        name = f"no_{name}" if default else name
        declared = typer.Option(long_flag(name), metavar="", show_default=False, **settings)
        return Parameter(name, Parameter.KEYWORD_ONLY, default=False, annotation=Annotated[bool, declared])
    metavar = option.reader.metavar
    if len(metavar) > 14:  # a long list of choices would squeeze the help of every other line
        settings["help"] += "" if option.reader.unit else f" One of: {metavar.replace('|', ', ')}."
        metavar = metavar.partition("[")[0] if option.reader.unit else "CHOICE"
    settings["help"] += f" Default: {usual}." if usual else ""
    settings["help"] += "".join(f" Also {other}." for other in option.flags if other.startswith("--"))
    if option.reader.choices or option.reader.metavar.startswith("NAME"):  # each completer costs time at every start
        settings["autocompletion"] = values_of(name, option)
    letters = [other for other in option.flags if not other.startswith("--")]
    declared = typer.Option(long_flag(name), *letters, metavar=metavar, show_default=False, **settings)
    annotation = Annotated[list[str] | None, declared] if option.reader.repeats else Annotated[str | None, declared]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def model_parameters(model: type[Model]) -> list[Parameter]:
    """An option for each of the model's fields, panel by panel."""
    options = sorted(model.options().items(), key=lambda item: (*_PANELS, item[1].group).index(item[1].group))
    # other long spellings are options of their own, since the help would cut them short beside the first
    others = [other[2:].replace("-", "_") for _, option in options for other in option.flags if other.startswith("--")]
    hidden = Annotated[str | None, typer.Option(hidden=True)]
    return [
        *(_parameter(name, option, model.model_fields[name].default, model.usual(name)) for name, option in options),
        *(Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=hidden) for name in others),
    ]


def with_output(run: Callable[..., None], parameters: Iterable[Parameter] | None = None) -> Callable[..., None]:
    """A command that calls `run(output, **others)`. Its other options are `parameters`, or else those of `run`."""
    shared = signature(Output).parameters
    own = list(signature(run).parameters.values())[1:] if parameters is None else parameters

    def command(**values: Any) -> None:
        run(Output(**{name: values.pop(name) for name in shared}), **values)

    everything = [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in (*own, *shared.values())]
    command.__signature__ = Signature(everything)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in everything}
    command.__doc__ = run.__doc__
    return command
