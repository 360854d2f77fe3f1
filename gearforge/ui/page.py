"""The page: three ways to a design, and then its parts, its figures and its files."""

import json
import secrets
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nicegui import html, ui

from gearforge.core.dialect import listed
from gearforge.core.errors import DesignError
from gearforge.design.model import common_options
from gearforge.design.options import shown
from gearforge.design.text import MAX_BYTES
from gearforge.kinds import KINDS
from gearforge.ui import work
from gearforge.ui.form import Form, bring_into_view, field_options, show_remark
from gearforge.ui.latest import Latest
from gearforge.ui.panel import FigurePanel, SourcePanel
from gearforge.ui.values import Values, address_of, example_of, values_at
from gearforge.ui.viewer import Viewer
from gearforge.ui.warm_worker import WarmWorker
from gearforge.ui.ways import REPLACE, SEARCH, Chooser

_DOWNLOADS = {"stl": "STL", "3mf": "3MF", "step": "STEP", "drawing": "Drawing", "html": "Data sheet"}
_FIRST_FIELDS, _BESIDES_COMMON = 6, ("printer", "material", "torque", "speed", "gearbox")
_HOW_TO_TYPE = "Write a value for each gear as 14:10, and another unit as 1/4in."
_STYLE = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_SHOW_REMARK = """() => {
    document.querySelector("[role=tab]").click();
    setTimeout(() => document.querySelector(".fields .remark, .remark")?.scrollIntoView({ block: "center" }), 100);
}"""
_SEND_FILE = f"""async (event) => {{
    const [file] = event.target.files;
    if (!file) return;
    const response = await fetch("/open", {{ method: "POST", body: file.slice(0, {MAX_BYTES + 1}) }});
    emit(response.ok, await response.text());
    event.target.value = "";
}}"""


class Shared(NamedTuple):
    """What all open pages share."""

    builder: WarmWorker  # for the design in the form
    exporter: WarmWorker  # for downloads, and for searches and uploads, so that they hold up no build
    scenes: dict[str, bytes]  # the latest of each page, by a token that cannot be guessed


class Page:
    """One open page. `query` is that of its address."""

    def __init__(self, shared: Shared, query: str) -> None:
        self._shared, self._latest, self._client = shared, Latest(), ui.context.client
        self._built: Values | None = None  # the values of the parts in view
        self._token, self._state, self._was_opened = "", "planning", False
        self._left_kinds: dict[str, Values] = {}
        self._downloading = {name: Latest() for name in _DOWNLOADS}
        ui.add_css(_STYLE)
        ui.colors(primary="#1f4e8c")
        self._header()
        with ui.element("div").classes("layout"):
            with ui.element("div").classes("ways"):
                self._ways()
            self._view()
            with ui.element("div").classes("results"):
                self._downloads()
                self._figures, self._sources = FigurePanel(), SourcePanel()
        self._client.on_connect(self._connected)
        self._client.on_disconnect(self._left)
        self._client.on_delete(lambda: shared.scenes.pop(self._token, None))
        try:
            self.load(values_at(query) if query else work.EXAMPLE)
        except DesignError as error:
            self.load(work.EXAMPLE)
            self._complain(str(error))

    def _header(self) -> None:
        with html.header():
            html.h1("gearforge")
            with html.label().classes("open"):
                html.span("Open a design file or a report")
                html.input_().props('type=file accept=".toml,.json,.txt"').on(
                    "change", self._opened, js_handler=_SEND_FILE
                )

    def _ways(self) -> None:
        with ui.tabs().props("no-caps dense align=justify active-color=primary") as self._tabs:
            tabs = [ui.tab(title) for title in ("Choose a kind", "Replace a gear", "Search")]
        self._notice, self._first_tab = ui.element("div"), tabs[0]
        with ui.tab_panels(self._tabs, value=tabs[0], animated=False):
            with ui.tab_panel(tabs[0]):
                self._kind = ui.select(list(KINDS), label="Kind", on_change=self._kind_chosen)
                self._kind.props("outlined dense options-dense").classes("kind")
                self._about, self._fields = ui.label().classes("introduction"), ui.element("div")
            for tab, way in zip(tabs[1:], (REPLACE, SEARCH), strict=True):
                with ui.tab_panel(tab):
                    Chooser(way, self._shared.exporter, self._chosen)

    def _view(self) -> None:
        with ui.element("section").classes("view") as self._stage:
            self._viewer = Viewer().classes("viewer")
            with ui.element("div").classes("status"):
                self._status = ui.label().props("role=status")
                self._pointer = ui.button("Show").props("no-caps flat dense").on("click", js_handler=_SHOW_REMARK)

    def _downloads(self) -> None:
        with ui.element("section").classes("downloads").props('aria-label="Downloads"'):
            html.h2("Download")
            self._buttons = {
                name: ui.button(title, on_click=partial(self._download, name)) for name, title in _DOWNLOADS.items()
            }
            for button in self._buttons.values():
                button.props("no-caps unelevated")
            self._failure = ui.element("div").classes("failure")

    @property
    def _values(self) -> Values:
        return self._form.values

    def _complain(self, message: str) -> None:
        with self._notice.clear():
            show_remark(work.Remark(message, is_refusal=True))
        bring_into_view(self._notice)

    def load(self, values: Values) -> None:
        """Puts a whole design into the form."""
        model = KINDS[values["kind"]]
        known = {name: own for name, own in values.items() if name == "kind" or name in field_options(model)}
        with self._fields.clear():
            self._form = Form(model, known, [*common_options(model)[:_FIRST_FIELDS], *_BESIDES_COMMON], self._changed)
        self._kind.value, self._tabs.value = model.kind, self._first_tab.props["name"]
        self._about.text = " ".join([(model.__doc__ or "").partition("\n\n")[0], _HOW_TO_TYPE])
        self._changed()
        if others := [shown(name) for name in values if name not in known]:
            self._complain(f"The form of a {model.kind} has no field for {listed(others)}, so that is left out.")

    def _chosen(self, values: Values) -> None:
        self.load(values)
        self._client.run_javascript("document.querySelector(\".kind [tabindex='0']\")?.focus()")

    def _kind_chosen(self) -> None:
        """A kind goes on from where it was left, or starts from its own example on the printer that was chosen."""
        if (model := KINDS[self._kind.value]).kind != self._values["kind"]:
            self._left_kinds[self._values["kind"]] = self._values
            kept = {name: self._values[name] for name in ("printer",) if name in self._values}
            example = {"kind": model.kind, **example_of(model, next(iter(model.examples), "")), **kept}
            self.load(self._left_kinds.get(model.kind, example))

    def _opened(self, event: Any) -> None:
        is_read, text = event.args
        if is_read:
            self.load(values_at(text))
        else:
            self._complain(str(text))

    def _say(self, state: str, text: str, warnings: int = 0) -> None:
        """Only parts that are "ready" are those of the form."""
        self._state, is_stale = state, state != "ready" and self._built is not None
        self._status.text = f"Out of date: these are the last good parts. {text}" if is_stale else text
        self._stage.props["data-state"] = self._figures.element.props["data-state"] = state
        self._stage.props["data-warnings"], self._pointer.visible = warnings, bool(warnings) or state == "refused"
        self._viewer.props["isStale"] = state != "ready"
        for button in self._buttons.values():
            button.enabled = state == "ready"

    def _changed(self) -> None:
        self._notice.clear()
        self._failure.clear()
        self._say("planning", "Working out the numbers…")
        self._sources.show(self._values)
        self._client.run_javascript(f'history.replaceState(null, "", {json.dumps(f"/?{address_of(self._values)}")})')
        self._cancel_downloads()
        if self._was_opened:
            self._latest.start(self._build(self._values))

    def _connected(self) -> None:
        """Only a page that is open in a browser has anything built, since all pages share the workers."""
        self._was_opened = True
        if self._state != "ready":
            self._latest.start(self._build(self._values))

    def _left(self) -> None:
        self._latest.cancel()
        self._cancel_downloads()

    def _show_found(self, found: work.Figures | work.Remark) -> bool:
        """Shows what a worker has found, and says whether the design stands."""
        if isinstance(found, work.Remark):
            self._form.show([found])
            self._say("refused", "This design cannot be made: see the message in the form.")
            return False
        self._figures.show(found)
        self._form.show(found.warnings)
        return True

    async def _build(self, values: Values) -> None:
        run, model = self._shared.builder.run, KINDS[values["kind"]]
        if not self._show_found(await run(work.numbers, model, values)):
            return
        self._say("building", "Building and checking the parts…")
        found = await run(work.parts, model, values)
        if not self._show_found(found if isinstance(found, work.Remark) else found[0]):
            return
        self._shared.scenes.pop(self._token, None)
        self._token = secrets.token_urlsafe()
        self._shared.scenes[self._token] = found[1]
        self._viewer.show(f"/scene/{self._token}", keeps_camera=bool(self._built and self._built["kind"] == model.kind))
        self._built = values
        count = len(found[0].warnings)
        warned = "" if not count else ", with a warning" if count == 1 else f", with {count} warnings"
        self._say("ready", f"{found[0].name}: built and checked{warned}.", count)

    def _download(self, name: str) -> None:
        if self._state == "ready" and self._built:
            self._downloading[name].start(self._send(self._built, name))

    def _cancel_downloads(self) -> None:
        for download in self._downloading.values():
            download.cancel()

    async def _send(self, values: Values, name: str) -> None:
        """A change of the design cancels this, so that old files never come as new ones."""
        self._buttons[name].props("loading")
        try:
            found = await self._shared.exporter.run(work.files, KINDS[values["kind"]], values, name)
        finally:
            self._buttons[name].props(remove="loading")
        with self._failure.clear():
            if isinstance(found, work.Remark):
                show_remark(found)
            else:
                ui.download.content(found.content, found.name, "application/octet-stream")
