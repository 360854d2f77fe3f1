"""What stands beside the parts: their figures, and the command and the design file that make them."""

from collections.abc import Sequence

from nicegui import html, ui

from gearforge.ui.values import Values, command_of, design_file_of
from gearforge.ui.work import Figures


def _row(cells: Sequence[str], is_header: bool) -> None:
    with html.tr():
        for place, cell in enumerate(cells):
            (html.th if is_header or not place else html.td)(cell)


class FigurePanel:
    """The headline, the verdict and the main dimensions."""

    def __init__(self) -> None:
        self.element = ui.element("section").classes("figures").props('aria-label="Figures"')
        self._shown: Figures | None = None
        with self.element:
            self._headline, self._lines, self._tables = (
                ui.element("dl").classes("headline"),
                ui.element("dl"),
                ui.element("div"),
            )

    def show(self, figures: Figures) -> None:
        """Only what has changed is drawn again."""
        before, self._shown = self._shown, figures
        if not before or before.headline != figures.headline:
            with self._headline.clear():
                for label, text in figures.headline:
                    with ui.element("div"):
                        html.dt(label)
                        html.dd(text)
        with self._lines.clear().classes(
            replace={True: "lines passes", False: "lines fails", None: "lines"}[figures.passes]
        ):
            for label, text in figures.lines:
                html.dt(label)
                html.dd(text).props["data-line"] = label
        if not before or before.tables != figures.tables:
            with self._tables.clear():
                for header, rows in figures.tables:
                    with html.table():
                        _row(header, True)
                        for row in rows:
                            _row(row, False)


class SourcePanel:
    """The command and the design file for the values in the form."""

    def __init__(self) -> None:
        with ui.element("section").classes("sources"):
            self._command, self._file = self._box("Command", "command"), self._box("Design file", "design-file")

    def _box(self, title: str, name: str) -> ui.label:
        heading, text = ui.element("div").classes("source-title"), ui.label().classes(f"source {name}")
        with heading:
            html.h2(title)
            copy = ui.button("Copy", on_click=lambda: ui.clipboard.write(text.text)).props("no-caps flat dense")
            copy.props["aria-label"] = f"Copy the {title.lower()}"
            if name == "design-file":
                save = ui.button("Save", on_click=lambda: ui.download.content(text.text, "design.toml"))
                save.props('no-caps flat dense aria-label="Save the design file"')
        return text

    def show(self, values: Values) -> None:
        file = design_file_of(values)
        otherwise = "gearforge build design.toml" if file else ""
        self._command.text, self._file.text = command_of(values) or otherwise, file or ""
