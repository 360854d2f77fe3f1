"""What the page has done in a worker. Each function takes plain values, and gives plain ones."""

import io
import json
import re
import tempfile
import zipfile
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from gearforge.building import make_parts, plan_for
from gearforge.core.dialect import Dialect, long_flag, speaking
from gearforge.core.errors import Change, DesignError, GearforgeError, unexpected
from gearforge.datasheet.design import headline
from gearforge.design.design import Design
from gearforge.design.model import Model
from gearforge.design.readings import Readings
from gearforge.design.text import read_document, without_files
from gearforge.identification import identify_from
from gearforge.io.designs import design_from, is_family, keys_in, without_stand
from gearforge.kinds import KINDS
from gearforge.kinds.stage_types.need import Need
from gearforge.plan import Plan
from gearforge.report.dimensions import TextTable, gear_tables
from gearforge.report.document import report_of
from gearforge.report.reading import backlash_in_words, distinct_gears, distinct_pairs
from gearforge.report.types import Report
from gearforge.result import Result, result_of
from gearforge.searching import Proposal, search_for
from gearforge.ui.scene import scene_of
from gearforge.ui.values import Values, changed, field_values, options_in
from gearforge.wording.commands import typed_options
from gearforge.wording.identification import chance_in_words

EXAMPLE: Values = {"kind": "bevel", "module": "2", "teeth": "20:30", "bore": "8", "material": "nylon"}
EXAMPLE |= {"torque": "0.2", "speed": "100"}
"""The design that the page opens on."""
_WITH_A_GEARBOX = "Each download has the list to buy, and the data sheet has the steps."


class Remark(NamedTuple):
    """A warning or a refusal, with the field that it is about and the change of fields that cures it."""

    message: str
    field: str | None = None
    remedy: Values | None = None
    is_refusal: bool = False


class Figures(NamedTuple):
    """What is shown beside the parts."""

    name: str
    headline: list[tuple[str, str]]
    tables: list[TextTable]
    lines: list[tuple[str, str]]
    passes: bool | None
    warnings: list[Remark]


class Choice(NamedTuple):
    """A design that is offered."""

    title: str
    detail: str
    values: Values


class Choices(NamedTuple):
    """The designs that are offered, the best first, and what to know of them."""

    choices: list[Choice]
    notes: list[str]


class Download(NamedTuple):
    name: str
    content: bytes


def _remark(message: str, remedy: Change, model: type[Model], is_refusal: bool) -> Remark:
    """It stands by the first option that it names, or else by the first that its remedy changes."""
    names = {long_flag(name): name for name, option in model.options().items() if not option.is_hidden}
    named = [names[word] for word in re.findall(r"--[a-z][a-z-]*", message) if word in names]
    is_of_a_stage = re.match(r"Stage \d", message) and ("stages" in remedy or not remedy)
    field = "stages" if is_of_a_stage else next(iter([*named, *remedy]), None)
    return Remark(message, field, field_values(remedy, model) or None, is_refusal)


def attempt(job: Callable[..., Any], model: type[Model], *arguments: Any) -> Any:
    """What a job gives, or else the Remark that says why not. Its words are those of the command."""
    dialect: Dialect = "search" if model is Need else "command"
    with speaking(dialect):
        try:
            return job(*arguments)
        except GearforgeError as error:
            return _remark(str(error), error.remedy if isinstance(error, DesignError) else {}, model, True)
        except Exception as error:
            return Remark(unexpected(error), is_refusal=True)


def _design(values: str) -> Design:
    """The values come as JSON, so that the last plan and the last build can be kept by them."""
    own = json.loads(values)
    with without_files():
        return design_from(options_in(own, KINDS[own["kind"]]))


@lru_cache(maxsize=1)
def _plan(values: str) -> Plan:
    with without_files():  # a train reads its stages' options as it is laid out
        return plan_for(_design(values), dry_run=False)


@lru_cache(maxsize=1)
def _built(values: str) -> tuple[Result, bytes]:
    parts = make_parts(_design(values), plan := _plan(values))
    return result_of(plan, parts), scene_of(plan.gearset, parts)


def _lines(report: Report) -> list[tuple[str, str]]:
    rolls = [prefix + backlash_in_words(pair["roll"]) for prefix, pair in distinct_pairs(report) if "roll" in pair]
    lines = [("Measured backlash", "; ".join(rolls))] if rolls else []
    if len(report["pairs"]) > 1 and "ratio" in report and "stages" not in report:
        lines.append(("Ratio", f"{abs(report['ratio']):.5g}"))
    if verdict := report.get("verdict"):
        lines += [("Verdict", verdict["summary"]), *([("Advice", it)] if (it := verdict["best_advice"]) else [])]
    elif report["pairs"]:
        lines.append(("Verdict", "Give a torque, a speed and a material to learn whether the gears will last."))
    if unit := report.get("gearbox"):
        lines.append(
            (
                "Gearbox",
                " ".join([f"{' × '.join(f'{side:g}' for side in unit['size'])} mm.", _WITH_A_GEARBOX, *unit["notes"]]),
            )
        )
    return lines


def _figures(report: Report) -> Figures:
    model = KINDS[report["design"]["kind"]]
    return Figures(
        report["design"]["name"],
        headline(report, distinct_gears(report)),
        gear_tables(report),
        _lines(report),
        report["verdict"]["passes"] if "verdict" in report else None,
        [_remark(own["message"], own["remedy"], model, False) for own in report["warnings"]],
    )


def numbers(values: Values) -> Figures:
    """The figures that are known before anything is built."""
    return _figures(report_of(_plan(json.dumps(values))))


def parts(values: Values) -> tuple[Figures, bytes]:
    """The figures of the parts when they have been checked and rolled, and their scene."""
    result, scene = _built(json.dumps(values))
    return _figures(result.report), scene


def files(values: Values, format_name: str) -> Download:
    """What the command writes in one format: its one file, or else a ZIP of them all with the report."""
    result = _built(json.dumps(values))[0]
    with tempfile.TemporaryDirectory() as folder:
        paths = result.export(folder, [format_name])
        if len(wanted := [path for path in paths if path.suffix != ".json"]) == 1:
            return Download(wanted[0].name, wanted[0].read_bytes())
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
            for path in paths:
                packed.write(path, path.name)
    return Download(f"{result.name}-{format_name}.zip", archive.getvalue())


def _values_of(options: Change) -> Values:
    model = KINDS[options["kind"]]
    own = {
        name: value
        for name, value in options.items()
        if name not in model.model_fields or value != model.model_fields[name].default
    }
    return changed({}, field_values(own, model))


def opened(content: bytes) -> Values:
    """The values in a design file or a report. A name that was made for it is left out, and so follows any change."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "The file")).write_bytes(content)
        try:
            document = read_document(path)
        except DesignError as error:
            raise DesignError(
                f"Open takes a design file (.toml) or a report (.json). {str(error).replace(str(path), path.name)}"
            ) from None
    if is_family(document):
        raise DesignError("The file describes a family, and this page shows one design; `gearforge build` makes it.")
    with without_files():
        design = design_from(keys_in(without_stand(document)))
    return _values_of(typed_options(design) | ({"name": None} if design.name == design.default_name else {}))


def identified(values: Values) -> Choices:
    """The gears that some readings may come from."""
    found = identify_from(Readings(**options_in(values, Readings)))
    choices = [
        Choice(
            f"{own.size}, {own.pressure_angle:g}°" + (f", helix {own.helix_angle:g}°" if own.helix_angle else ""),
            f"shift {own.shift:g}, misfit {own.misfit:.2f} mm, chance {chance_in_words(own.probability)}",
            _values_of(entry["design"]),
        )
        for own, entry in zip(found.candidates, found.report["candidates"], strict=True)
    ]
    notes = [*filter(None, [found.advice]), *(note.message for note in found.notes)]
    return Choices(
        choices, [*notes, "These are the teeth alone: give the gear its width and its bore in the next form."]
    )


def _in_brief(own: Proposal) -> str:
    size = " × ".join(f"{side:.0f}" for side in own.size)
    rated = {"efficiency {:.0f} %": own.efficiency, "margin {:.2f}": own.margin}
    figures = [form.format(value) for form, value in rated.items() if value is not None]
    return ", ".join([f"{size} mm", f"ratio {own.ratio:.5g}", *figures])


def searched(values: Values) -> Choices:
    """The designs that meet a need."""
    with without_files():
        found = search_for(Need(**options_in(values, Need)))
    choices = [
        Choice("; ".join(own.stages), _in_brief(own), _values_of(entry["design"]))
        for own, entry in zip(found.candidates, found.report["candidates"], strict=True)
    ]
    return Choices(choices, [note.message for note in found.notes])


def warm_up() -> bool:
    """Loads the kernel, and all else that a build needs."""
    return bool(attempt(parts, KINDS[EXAMPLE["kind"]], EXAMPLE))
