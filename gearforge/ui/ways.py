"""The two ways in that end in a list of designs: replacing a broken gear, and searching."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from nicegui import ui

from gearforge.design.model import Model
from gearforge.design.readings import Readings
from gearforge.kinds.stage_types.need import Need
from gearforge.ui import work
from gearforge.ui.form import Form, bring_into_view
from gearforge.ui.latest import Latest
from gearforge.ui.values import Values
from gearforge.ui.warm_worker import WarmWorker


class Way(NamedTuple):
    """`first` are the fields that are shown besides those of its `example`."""

    model: type[Model]
    job: Callable[[Values], work.Choices]
    introduction: str
    action: str
    example: Values
    first: Sequence[str]


REPLACE = Way(
    Readings,
    work.identified,
    "Count the teeth of a spur or helical gear, and measure what you can. Best are the tip diameter and two spans, "
    "over about a ninth of the teeth and over one more.",
    "Identify it",
    {"teeth": "20", "tip_diameter": "44", "span": "3=15.32\n4=21.23"},
    ("mate_teeth", "centre_distance"),
)
SEARCH = Way(
    Need,
    work.searched,
    "Say what the gears must do. Each design that is offered has been laid out, rolled and rated.",
    "Search",
    {"ratio": "4", "output_torque": "0.5", "speed": "300", "material": "petg", "lubrication": "grease"},
    ("axes", "stages", "max_size", "gearbox", "motor"),
)


class Chooser:
    """A way's form, its button and the designs that it finds. `choose` is given the one that is taken."""

    def __init__(self, way: Way, worker: WarmWorker, choose: Callable[[Values], None]) -> None:
        self._way, self._worker, self._choose, self._latest = way, worker, choose, Latest()
        ui.label(way.introduction).classes("introduction")
        with ui.element("div") as fields:
            self._form = Form(way.model, way.example, [*way.example, *way.first], self._changed)
        fields.on(
            "keydown.enter",
            self._start,
            js_handler="(e) => e.target.tagName === 'INPUT' && !e.target.readOnly && emit()",
        )
        self._button = ui.button(way.action, on_click=self._start).props("no-caps unelevated").classes("action")
        self._list = ui.element("div").classes("choices").props("aria-live=polite")
        ui.context.client.on_delete(self._latest.cancel)

    def _changed(self) -> None:
        """The list was for other values."""
        self._latest.cancel()
        self._list.clear()
        self._form.show([])

    def _start(self) -> None:
        self._changed()
        with self._list:
            ui.label("Working on it. A change of any field stops that.").classes("working")
        self._latest.start(self._find())

    async def _find(self) -> None:
        found = await self._worker.run(self._way.job, self._way.model, self._form.values)
        self._list.clear()
        with self._list:
            if isinstance(found, work.Remark):
                self._form.show([found])
                ui.label("Nothing is offered: see the message above.").classes("help")
                return
            for rank, choice in enumerate(found.choices, 1):
                with ui.element("div").classes("choice"):
                    with ui.element("div"):
                        ui.label(choice.title).classes("title")
                        ui.label(choice.detail).classes("help")
                    ui.button("Use this", on_click=partial(self._choose, choice.values)).props(
                        f'aria-label="Use design {rank}"'
                    ).props("no-caps outline dense")
            for note in found.notes:
                ui.label(note).classes("help")
        bring_into_view(self._list)
