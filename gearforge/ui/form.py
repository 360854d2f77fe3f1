"""A form that is made from a model's options: the common ones first, and the rest folded away in their groups."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from nicegui import ui
from nicegui.elements.mixins.value_element import ValueElement

from gearforge.core.dialect import listed
from gearforge.design.model import Model
from gearforge.design.options import Option
from gearforge.io.designs import words_for
from gearforge.ui.values import Values, changed, options_in
from gearforge.ui.work import Remark
from gearforge.wording.catalogue import capitalised

_TYPING = 30  # milliseconds without a key, after which a text counts
_MOST_WORDS = 12  # that a field's help lists


def field_options(model: type[Model]) -> dict[str, Option]:
    """The options that get a field. One that only names a file gets none."""
    options = model.options().items()
    return {name: own for name, own in options if not (own.is_hidden or own.reader.metavar.startswith("FILE"))}


def label_of(name: str) -> str:
    return capitalised(name.replace("_", " "))


def _help(name: str, option: Option, usual: str) -> str:
    words, reader = words_for(name, option), option.reader
    said = [
        re.sub(r"^[^.]*FILE\.toml[^.]*\.", "The name of a preset, such as pla, petg, nylon or pom.", option.help)
    ]  # no file is read
    if reader.per_gear and words and len(words) <= _MOST_WORDS:
        said.append(f"One of {', '.join(words)}.")
    if reader.repeats:
        said.append("One on each line.")
    return " ".join([*said, *([f"Default: {usual}."] if usual else [])])


def _shown(value: Any) -> str:
    """An object that only a file can hold goes by its name, and is kept until that is changed."""
    if isinstance(value, list):
        return ":".join(map(_shown, value))
    return (
        f"{value.get('name') or value.get('kind') or 'own'} (from a file)"
        if isinstance(value, dict)
        else str(value or "")
    )


def _in_words(remedy: Values) -> str:
    if "stages" in remedy:
        return "Make this change in the stages"
    set_ = [f"{label_of(name).lower()} to {_shown(value)}" for name, value in remedy.items() if value is not None]
    cleared = [label_of(name).lower() for name, value in remedy.items() if value is None]
    return capitalised(
        ", and ".join(f"{verb} {listed(own)}" for verb, own in (("set", set_), ("clear", cleared)) if own)
    )


def bring_into_view(element: ui.element) -> None:
    """Scrolls as little as shows it, once it has been drawn."""
    scroll = f'getHtmlElement({element.id})?.scrollIntoView({{ block: "nearest" }})'
    element.client.run_javascript(f"requestAnimationFrame(() => {scroll})")


def show_remark(remark: Remark, apply: Callable[[Values], None] | None = None) -> None:
    """Adds it where the page is being built, with a button for its remedy."""
    with ui.element("div").classes(f"remark {'refusal' if remark.is_refusal else 'warning'}").props("role=alert"):
        ui.label(remark.message)
        if remark.remedy and apply:
            ui.button(_in_words(remark.remedy), on_click=partial(apply, remark.remedy)).props(
                "no-caps unelevated dense"
            )


class Form:
    """Its `values` are as they were typed. `on_change` is called after each change of them."""

    def __init__(self, model: type[Model], values: Values, first: Sequence[str], on_change: Callable[[], None]) -> None:
        self.values, self._model, self._on_change = dict(values), model, on_change
        self._options = field_options(model)
        self._fields: dict[str, ValueElement[Any]] = {}
        self._places: dict[str | None, ui.element] = {None: ui.element("div")}  # for the remarks
        self._remarks: list[Remark] = []
        self._is_setting = False
        first = [name for name in dict.fromkeys([*first, *values]) if name in self._options]
        self._add_fields(first)
        self._groups: dict[str, tuple[ui.expansion, list[str]]] = {}
        for name, option in self._options.items():
            if name not in first:
                if option.group not in self._groups:
                    fold = ui.expansion(option.group, on_value_change=partial(self._unfold, option.group))
                    self._groups[option.group] = fold.props("dense duration=0").classes("group"), []
                self._groups[option.group][1].append(name)

    def _unfold(self, group: str) -> None:
        """A group gets its fields when it is first opened, since a hundred fields are slow to draw."""
        fold, names = self._groups[group]
        if names[0] not in self._fields:
            with fold:
                self._add_fields(names)

    def _field(self, name: str, option: Option) -> ValueElement[Any]:
        reader, label, words = option.reader, label_of(name), words_for(name, option)
        if not reader.metavar:
            return ui.checkbox(label)
        if words and not (reader.per_gear or reader.repeats or reader.unit):
            return ui.select({"": "default", **{word: word for word in words}}, label=label).props(
                "outlined dense options-dense"
            )
        field = ui.textarea(label).props("autogrow") if reader.repeats else ui.input(label, autocomplete=words or None)
        field.props["suffix"] = reader.unit or None
        return field.props(f"outlined dense stack-label debounce={_TYPING} spellcheck=false autocapitalize=off")

    def _add_fields(self, names: Iterable[str]) -> None:
        with ui.element("div").classes("fields"):
            for name in names:
                option = self._options[name]
                with ui.element("div").classes("field wide" if option.reader.repeats else "field") as place:
                    place.props["data-option"] = name
                    with ui.element("div"):
                        self._fields[name] = field = self._field(name, option)
                        text = ui.label(_help(name, option, self._model.usual(name))).classes("help")
                    field.props["aria-describedby"] = text.html_id
                    self._places[name] = ui.element("div").classes("remarks")
                self._put(name)
                field.on_value_change(partial(self._typed, name))

    def _put(self, name: str) -> None:
        field, text = self._fields[name], _shown(self.values.get(name))
        self._is_setting = True
        if isinstance(field, ui.checkbox):
            field.value = options_in(self.values, self._model).get(name, self._model.model_fields[name].default) is True
        elif isinstance(field, ui.select):
            field.set_options({**dict.fromkeys([text], text), **dict(field.options)}, value=text)
        else:
            field.value = text
        self._is_setting = False

    def _typed(self, name: str) -> None:
        if self._is_setting:
            return
        if isinstance(value := self._fields[name].value, bool):
            value = None if value == bool(self._model.model_fields[name].default) else str(value).lower()
        self.values = changed(self.values, {name: value})
        self._on_change()

    def _reveal(self, name: str | None) -> None:
        for fold, names in self._groups.values():
            if name in names:
                fold.open()

    def apply(self, change: Values) -> None:
        """Changes some fields, and shows them. The keyboard goes on from the first."""
        self.values = changed(self.values, change)
        for name in (name for name in change if name in self._options):
            self._reveal(name)
            self._put(name)
        for name in [name for name in change if name in self._fields][:1]:
            self._fields[name].client.run_javascript(
                f"document.querySelector(\"[data-option={name}] :is(input, textarea, [tabindex='0'])\")?.focus()"
            )
        self._on_change()

    def show(self, remarks: Sequence[Remark]) -> None:
        """Each by its field, in place of those that stood there."""
        if list(remarks) == self._remarks:
            return
        self._remarks = list(remarks)
        for place in self._places.values():
            if place.default_slot.children:
                place.clear()
        for remark in remarks:
            self._reveal(remark.field)
            with (place := self._places.get(remark.field, self._places[None])):
                show_remark(remark, self.apply)
            if remark.is_refusal:
                bring_into_view(place)
