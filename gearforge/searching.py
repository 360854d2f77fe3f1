"""`search` and what it gives: from a need to a short list of designs, with their figures and their commands."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gearforge.advice.pipeline import Pipeline
from gearforge.advice.search.goals import RANKS, in_order_of
from gearforge.advice.search.limits import ways_out
from gearforge.advice.search.proof import Proof
from gearforge.advice.search.shortlist import shortlist
from gearforge.advice.search.space import Progress, Space
from gearforge.analysis.rating.properties import Properties
from gearforge.analysis.rating.service import Service
from gearforge.building import check_triangle_limit
from gearforge.core.dialect import dialect, listed, speaking, words
from gearforge.core.errors import DesignError, Finding
from gearforge.core.rounding import round_down
from gearforge.design.design import Design
from gearforge.kinds.stage_types.need import Need
from gearforge.wording.commands import command_for, table_of
from gearforge.wording.findings import notice_for
from gearforge.wording.search import notes_on, nothing_fits, stage_in_brief

_PIPELINE = Pipeline(check_triangle_limit)


@dataclass(frozen=True)
class Proposal:
    """A design that meets a need. What only a rating tells is None without one."""

    stages: tuple[str, ...]
    """Each in a few words, such as "spur 16:80, m 1.25"."""
    layout: str
    """How they stand to each other: inline, folded, or coaxial for back and forth between two axes."""
    ratio: float
    """The input's speed over the output's, without its sign."""
    size: tuple[float, ...]
    """The box in mm round the gears or their housing: in the order of `max_size`, or else the longest side first."""
    mass: float
    """Of all the gears in g, if they are solid."""
    efficiency: float | None
    """In per cent."""
    temperature: float | None
    """Of the hottest plastic flank, in °C."""
    margin: float | None
    """The safe torque over the one that is needed."""
    max_torque: float | None
    """The safe torque at the input in N·m, as the design's verdict has it."""
    max_output_torque: float | None
    warnings: tuple[Finding, ...]
    """Where its rating stretches a formula or a material's data. It has no others."""
    design: Design
    command: str | None
    """None if no command line can hold it, as with a material or a printer that was given as an object."""


@dataclass(frozen=True)
class Shortlist:
    """The designs that a search proposes, the best first."""

    candidates: tuple[Proposal, ...]
    evaluated: int
    """How many stages were screened."""
    is_exhaustive: bool
    """Whether all that could have been better than the first were among them."""
    notes: tuple[Finding, ...]
    report: Mapping[str, Any] = field(repr=False, compare=False)
    """All of this as the command's JSON."""


def _proposal(need: Need, proof: Proof) -> Proposal:
    figures, rating = proof.figures, proof.rating
    most = rating.verdict.capacity.torque if rating and rating.verdict and rating.verdict.capacity else None
    with speaking("command" if dialect() == "search" else dialect()):
        warnings = tuple(notice_for(proof.design, found) for found in proof.remarks)
    return Proposal(
        stages=tuple(map(stage_in_brief, proof.gearset.stages, proof.kinds)),
        layout=proof.design.layout_name,
        ratio=proof.ratio,
        size=tuple(round(side, 3) for side in in_order_of(figures.sides, need.max_size or (3, 2, 1))),
        mass=float(f"{figures.mass:.3g}"),
        efficiency=100 * float(figures.efficiency) if rating else None,
        temperature=rating.service.ambient + float(figures.warming) if rating else None,
        margin=float(figures.margin) if rating else None,
        max_torque=most,
        max_output_torque=most and round_down(most * proof.ratio * float(figures.efficiency)),
        warnings=warnings,
        design=proof.design,
        command=command_for(proof.options),
    )


def _entry(proposal: Proposal, proof: Proof) -> dict[str, Any]:
    lists = {"stages": list(proposal.stages), "size": list(proposal.size)}
    warnings = [{"code": own.code, "message": own.message} for own in proposal.warnings]
    return {**vars(proposal), **lists, "warnings": warnings, "design": table_of(proof.options)}


def _check_materials(need: Need) -> None:
    """Refuses a material of which no gear could pass its rating."""
    for material in (own for own in need.pair.materials if need.load and own and not own.is_metal):
        properties, ambient = Properties(material), Service.asked_by(need.pair, False).ambient
        if gaps := properties.essential_gaps(is_running=True):
            text = "{@material}: {name} cannot be rated without its {gaps}; add that to its file, or choose a preset."
            raise DesignError(words(text, name=material.name, gaps=listed(gaps)))
        if (limit := properties.lasting_limit or 0.0) <= ambient:
            text = (
                "{@ambient=} is too hot for {name}, which bears {limit:g} °C; lower it, or choose another {@material}."
            )
            raise DesignError(words(text, ambient=ambient, name=material.name, limit=limit))


def search_for(need: Need, progress: Progress = lambda _: None) -> Shortlist:
    """Raises DesignError if no design meets the need."""
    _check_materials(need)
    space = Space(need, progress)
    proofs, is_exhaustive = shortlist(space, RANKS[need.rank], _PIPELINE, tries_all=True)
    if not proofs:
        raise nothing_fits(need, ways_out(need, progress, _PIPELINE))
    candidates = tuple(_proposal(need, proof) for proof in proofs)
    is_estimate = any(own.is_estimate for proof in proofs if proof.rating for own in proof.rating.assessments)
    notes = tuple(notes_on(need, is_exhaustive, is_estimate))
    report = {
        "evaluated": space.evaluated,
        "is_exhaustive": is_exhaustive,
        "candidates": list(map(_entry, candidates, proofs)),
        "notes": [{"code": note.code, "message": note.message} for note in notes],
    }
    return Shortlist(candidates, space.evaluated, is_exhaustive, notes, report)


def search(*, ratio: float | str, **options: Any) -> Shortlist:
    """A few designs that give a ratio, carry a load and keep some limits. It takes the options of `gearforge search`.

    Each has been laid out, rolled and rated as `build` would do it. Raises DesignError if there is none; its `remedy`
    is then the least change of the options that was found to give one.

    >>> search(ratio=6.931, stages=2, teeth_range=(12, 60), rank="ratio", module=1, top=1).candidates[0].stages
    ('spur 16:49, m 1', 'spur 19:43, m 1')
    """
    options["ratio"] = ratio
    return search_for(Need(**options))
