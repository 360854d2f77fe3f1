"""`evaluate`, and what it gives."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from os import PathLike
from pathlib import Path

from gearforge.core.errors import DesignError, Finding
from gearforge.core.filenames import file_stem
from gearforge.design.materials import Material
from gearforge.design.text import FORMAT_VERSION
from gearforge.evaluation import doubts
from gearforge.evaluation.fatigue import Curve, curves_of
from gearforge.evaluation.friction import Pairing, pairings_of
from gearforge.evaluation.lives import lives_in
from gearforge.evaluation.material_file import Tested, friction_key, tested_materials
from gearforge.evaluation.report import EvaluationReport, fatigue_entry, friction_entry, step_entries
from gearforge.evaluation.runs import Run, runs_in
from gearforge.evaluation.specimens import Specimens
from gearforge.evaluation.tables import Table, read_tables
from gearforge.io.staging import staged
from gearforge.report.types import warning_entry
from gearforge.stand.reading import Source, setup_of

Logs = str | PathLike[str] | Iterable[str | PathLike[str]]


def _endings(tested: Sequence[Tested]) -> list[str]:
    """What tells several materials' files apart: their names, or numbers where those would give the same file."""
    if len(tested) == 1:
        return [""]
    names = [f"-{file_stem(own.base.name)[:40]}" for own in tested]
    are_distinct = len({name.casefold() for name in names}) == len(names)
    return names if are_distinct else [f"-{number}" for number in range(1, len(names) + 1)]


class Evaluation:
    """What some tests have found. `evaluate` makes it."""

    def __init__(
        self,
        report: EvaluationReport,
        runs: Sequence[Run],
        curves: Sequence[Curve],
        tested: Sequence[Tested],
        read: Sequence[Path],
    ) -> None:
        self._report, self._runs, self._curves, self._tested, self._read = report, runs, curves, tested, read

    def __repr__(self) -> str:
        return f"<Evaluation {self._report['name']}>"

    @property
    def report(self) -> EvaluationReport:
        """A copy of the report. After `export` it names the files that were written."""
        return deepcopy(self._report)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(Finding(**warning) for warning in self._report["warnings"])

    @property
    def materials(self) -> dict[str, Material]:
        """Each with what the tests have found, by the name of the material that was tested."""
        return {own.base.name: own.material for own in self._tested}

    def export(self, output: str | PathLike[str] = "output") -> list[Path]:
        """Writes the material files, the page and the report, all of them or none, and gives their paths."""
        from gearforge.evaluation.page import write_evaluation_page

        stem, folder, report = file_stem(self._report["name"]), Path(output), self.report
        endings = _endings(self._tested)
        files = {f"{stem}-material{ending}.toml": own for ending, own in zip(endings, self._tested, strict=True)}
        report["files"] = [*files, f"{stem}-evaluation.html", f"{stem}-evaluation.json"]
        if taken := {(folder / name).resolve() for name in report["files"]} & {path.resolve() for path in self._read}:
            raise DesignError(f"{taken.pop()} was read, and would be written over; choose another output folder.")
        with staged(folder) as stage:
            for name, own in files.items():
                (stage / name).write_text(own.text, encoding="utf-8")
            write_evaluation_page(stage / report["files"][-2], report, self._runs, self._curves)
            (stage / report["files"][-1]).write_text(json.dumps(report, indent=2, allow_nan=False) + "\n", "ascii")
        self._report = report
        return [folder / name for name in report["files"]]


def _notes(
    tables: Sequence[Table], runs: Sequence[Run], pairings: Sequence[Pairing], curves: Sequence[Curve]
) -> Iterator[str]:
    if any(table.is_simulated for table in tables):
        yield "These data say that they are simulated: nothing here was measured."
    for run in [run for run in runs if ("ambient", "") not in run.columns and any(own.heats for own in run.steps)][:1]:
        air = run.specimen.service.ambient
        yield f"Without a column headed ambient, the air is taken to be at the design's {air:g} °C."
    for pairing in pairings:
        if not friction_key(pairing):
            cure = f"give such a design friction = {pairing.friction.value:.3g}"
            yield f"A material file cannot hold the friction of {pairing.title}: {cure}."
        if not pairing.by_losses:
            yield f"The friction of {pairing.title}, is from temperatures, and only as good as the rating's cooling."
    for table in (
        own for own in tables if not (own.is_log or own.open_ended or any(own.said("result") + own.said("runout")))
    ):
        yield f"{table.source} gives no result for any test, so all its lives count as teeth that broke at the root."
    for curve in (curve for curve in curves if not curve.why_not):
        if others := len([life for life in curve.lives if life.ending != "root"]):
            yield f"The curve of {curve.material.name} leaves out runouts and other failures: {others} of its tests."
        if not all(life.is_temperature_measured for life in curve.broken):
            yield f"Where a life of {curve.material.name} has no temperature, the rating's stands in."


def _paths(logs: Logs) -> list[Path]:
    paths = [Path(logs)] if isinstance(logs, str | PathLike) else list(map(Path, logs))
    if not paths:
        raise DesignError("There is nothing to evaluate; give a log or a table of lives.")
    return list({path.absolute(): path for path in paths}.values())


def _is_measured(path: Path, encoding: str | None) -> bool:
    with suppress(DesignError):
        return any(
            table.is_log or table.has_lives
            for table in read_tables(path, encoding, [])
            if "kind" not in table.unread.lower()
        )
    return False


def evaluate(
    samples: Source,
    logs: Logs,
    *,
    bearing_efficiency: float | str | None = None,
    seal_loss: float | str | None = None,
    encoding: str | None = None,
) -> Evaluation:
    """Sets logs and tables of lives beside the prediction for a design, several designs, or those of a file.

    The two losses take the place of those in the file's `[rig]` table. Raises DesignError for what cannot be read.
    """
    losses = {"bearing_efficiency": bearing_efficiency, "seal_loss": seal_loss}
    try:
        setup = setup_of(samples, encoding, {key: value for key, value in losses.items() if value is not None})
    except DesignError:
        if isinstance(samples, str | PathLike) and _is_measured(Path(samples), encoding):
            raise DesignError(
                f"{samples} holds measurements; give the design that was tested first, and then these."
            ) from None
        raise
    specimens, warnings, paths = Specimens(setup.designs), list(setup.warnings), _paths(logs)
    tables = [table for path in paths for table in read_tables(path, encoding, warnings)]
    runs = [run for table in tables if table.is_log for run in runs_in(table, specimens, setup.stand)]
    pairings = pairings_of([step for run in runs for step in run.steps])
    frictions: dict[tuple[str, ...], float] = {own.specimen.pairing: own.friction.value for own in pairings}
    curves = curves_of([life for table in tables if not table.is_log for life in lives_in(table, specimens, frictions)])
    is_simulated = any(table.is_simulated for table in tables)
    tested = tested_materials(pairings, curves, is_simulated)
    warnings += [found for run in runs for found in doubts.of_run(run)]
    warnings += [found for pairing in pairings for found in doubts.of_pairing(pairing)]
    warnings += [found for curve in curves for found in doubts.of_curve(curve)]
    if not (pairings or tested):
        cure = "a log needs an output torque or a settled temperature under load, and a curve three broken teeth"
        warnings.append(
            Finding("nothing-found", f"These data give no friction and no curve, and so no material: {cure}.")
        )
    report: EvaluationReport = {
        "format_version": FORMAT_VERSION,
        "name": setup.name,
        "simulated": is_simulated,
        "losses": {"bearing_efficiency": setup.stand.bearing_efficiency, "seal_loss": setup.stand.seal_loss},
        "steps": step_entries(runs),
        "friction": list(map(friction_entry, pairings)),
        "fatigue": list(map(fatigue_entry, curves)),
        "materials": [own.keys for own in tested],
        "notes": list(_notes(tables, runs, pairings, curves)),
        "warnings": list(map(warning_entry, warnings)),
        "files": [],
    }
    return Evaluation(
        report, runs, curves, tested, [*paths, *([Path(samples)] if isinstance(samples, str | PathLike) else [])]
    )
