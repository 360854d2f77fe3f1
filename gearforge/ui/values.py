"""What stands in a form, and the same as options, as an address, as a command and as a design file."""

import json
import re
import shlex
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from gearforge.core.dialect import long_flag, speaking, spell
from gearforge.core.errors import DesignError
from gearforge.design.materials import materials
from gearforge.design.model import Model
from gearforge.design.options import Option, plain, shown, switch
from gearforge.design.printing import printers
from gearforge.design.text import FORMAT_VERSION, check_depth, tidy_key
from gearforge.kinds import KINDS
from gearforge.kinds.stage_list import raw_stages
from gearforge.wording.commands import can_be_typed, command_for, stage_text, table_of

Values = dict[str, Any]
"""The text of each field that has any. What only a file can hold, such as a material of one's own, stays an object."""

_AS_JSON = ".json"  # after the name of such an object in an address
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,17})?")


def _by_name(value: Any) -> Any:
    """A value as JSON holds it, with the name of each preset in its place."""
    if isinstance(value := plain(value), list):
        return list(map(_by_name, value))
    if not isinstance(value, dict):
        return value
    presets = (own.get(str(value.get("name"))) for own in (materials(), printers()))
    if any(preset and plain(preset) == value for preset in presets):
        return value["name"]
    return {key: _by_name(own) for key, own in value.items()}


def _text(value: Any) -> str:
    """As `spell`, but with every digit."""
    if isinstance(value, list):
        return ":".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else spell(value)


def field_value(value: Any, option: Option | None) -> Any:
    """An option's value as its field holds it, which is None if the field is empty."""
    if (value := _by_name(value)) is None:
        return None
    if not (option and option.reader.repeats and isinstance(value, list)):
        return _text(value) if can_be_typed(value) else value
    if not all(can_be_typed(list(own.values()) if isinstance(own, dict) else own) for own in value):
        return value
    lines = [
        stage_text({key: "" if it is None else _text(it) for key, it in own.items()})
        if isinstance(own, dict)
        else _text(own)
        for own in value
    ]
    return value if any(";" in line for line in lines if len(lines) > 1) else "\n".join(lines)


def field_values(options: Mapping[str, Any], model: type[Model]) -> Values:
    """The same for several options of a model, such as those of a remedy."""
    return {name: field_value(value, model.options().get(name)) for name, value in options.items()}


def changed(values: Values, change: Values) -> Values:
    """The values with some of them changed. None, and an empty text, take one away."""
    return {name: value for name, value in (values | change).items() if value not in (None, "")}


def options_in(values: Values, model: type[Model]) -> dict[str, Any]:
    """A field that takes several values has one on each line, and a switch is true or false."""
    options = {}
    for name, value in values.items():
        reader = model.options()[name].reader if name in model.options() else None
        if isinstance(value, str) and reader:
            if not (value := value.strip()):
                continue
            if reader.repeats:
                value = [line.strip() for line in value.splitlines() if line.strip()]
            elif not reader.metavar:
                with suppress(ValueError):  # which the model says in its own words
                    value = switch().read(value)
        options[name] = value
    return options


def example_of(model: type[Model], example: str) -> Values:
    """The values in a command line that is one of a kind's examples."""
    with speaking("command"):
        names = {own: name for name, option in model.options().items() for own in (long_flag(name), *option.flags)}
    words, values = shlex.split(example), Values()
    for word, following in zip(words, [*words[1:], ""], strict=True):
        if name := names.get(word):
            text = following if model.options()[name].reader.metavar else "true"
            values[name] = f"{values[name]}\n{text}" if name in values else text
    return values


def address_of(values: Values) -> str:
    """The query that holds a design's values, and its `kind` among them."""
    pairs = [
        (name, value) if isinstance(value, str) else (name + _AS_JSON, json.dumps(value, separators=(",", ":")))
        for name, value in values.items()
    ]
    return urlencode(pairs, safe=":")


def values_at(query: str) -> Values:
    """The values in such a query. Raises DesignError for an address that holds no design."""
    values: Values = {}
    for key, text in parse_qsl(query):
        try:
            value = json.loads(text) if key.endswith(_AS_JSON) else text
        except (ValueError, RecursionError):
            raise DesignError(f"The address is damaged at {shown(key)}; copy it again, and whole.") from None
        values[tidy_key(key.removesuffix(_AS_JSON))] = value
    check_depth(values)
    if not isinstance(kind := values.get("kind"), str) or kind not in KINDS:
        raise DesignError(f"The address names no kind of gear; it needs one of {', '.join(KINDS)}, as in ?kind=spur.")
    return changed(values, {})


def _design_options(values: Values) -> dict[str, Any]:
    """Raises ValueError for stages that cannot be read."""
    model = KINDS[values["kind"]]
    options = options_in(values, model)
    if unknown := options.keys() - {"kind", *model.options()}:
        raise ValueError(unknown)
    for name, value in list(options.items()):
        if isinstance(value, bool) and value == bool(model.model_fields[name].default):
            del options[name]
    return options | ({"stages": raw_stages(options["stages"])} if "stages" in options else {})


def command_of(values: Values) -> str | None:
    """The command for a design's values, or None if no command line can hold them."""
    with suppress(ValueError):
        return command_for(_design_options(values))
    return None


def _in_file(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _in_file(key, "" if own is None else own) for key, own in value.items()}
    if isinstance(value, list):
        return [_in_file(name, "none" if own is None else own) for own in value]
    is_number = isinstance(value, str) and name not in ("name", "label") and _NUMBER.fullmatch(value)
    return json.loads(value) if is_number else value


def design_file_of(values: Values) -> str | None:
    """The TOML file for a design's values, or None if they cannot be read at all."""
    import tomli_w

    with suppress(ValueError):
        options = _design_options(values)
        table = table_of({name: _in_file(name, value) for name, value in options.items()})
        return tomli_w.dumps({"format_version": FORMAT_VERSION, **table})
    return None
