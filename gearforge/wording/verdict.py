"""The verdict and the advice, in sentences."""

from collections.abc import Sequence

from gearforge.advice.capacity import Offer
from gearforge.analysis.rating.rating import Rating
from gearforge.analysis.rating.remarks import figure_of
from gearforge.analysis.rating.verdict import Capacity, Verdict
from gearforge.core.dialect import as_typed, dialect, flag, listed, speaking
from gearforge.design.design import Design
from gearforge.wording.catalogue import capitalised, text_of
from gearforge.wording.findings import consequences


def _most(most: Capacity, verdict: Verdict) -> str:
    if not most.torque:
        return "no torque is small enough"
    if not verdict.service.speed:
        return f"the largest torque at a standstill is {most.torque:g} N·m"
    return f"the largest torque{' by the checks made' if verdict.passes is None else ''} is {most.torque:g} N·m"


def _unchecked(verdict: Verdict) -> str:
    missing = [check.name for check in verdict.checks if check.holds is None]
    if not verdict.service.speed:
        return f" Gears that run carry far less: give the {flag('speed')}. Not checked without it: {listed(missing)}."
    return f" Not checked, for lack of data: {listed(missing)}." if missing else ""


def summary_of(design: Design, rating: Rating, verdict: Verdict) -> str:
    """The verdict in one or two sentences."""
    service, most, limit = verdict.service, verdict.capacity, verdict.limit
    if not rating.drive.has_materials:
        return f"Not rated: give a {flag('material')} to learn whether the gears will last."
    if not verdict.checks:
        return "Not rated: the method is for plastic gears, and these are all of metal."
    if most is None or limit is None:
        return "Not rated: the materials have no data for any check."
    load = f"{service.torque:g} N·m" + (f" at {service.speed:g} rpm for {service.life:g} h" if service.speed else "")
    load += f" with peaks of {service.peak_torque:g} N·m" if service.peak_torque else ""
    load += ", as an estimate" if any(item.is_estimate for item in rating.assessments) else ""
    lead = {True: "Carries", False: "Will not carry", None: "Not known whether it carries"}[verdict.passes]
    figure = text_of(figure_of(limit, design.stage_title(limit.stage)))
    peaks = f", with peaks of {verdict.largest_peak:g} N·m" if verdict.largest_peak and service.peak_torque else ""
    return f"{lead} {load}: the limit is {figure}, and {_most(most, verdict)}{peaks}.{_unchecked(verdict)}"


def _offer(design: Design, offer: Offer) -> str:
    what, change, stage = offer.candidate
    if "peak_torque" in change:
        return f"{text_of(what)}: limit them to {offer.torque:g} N·m ({as_typed(change)}), as with a slip clutch."
    title = design.stage_title(stage)
    with speaking("stage" if title and dialect() == "command" else dialect()):
        options = as_typed(change) + "".join(
            f", without {flag(name)}" for name, value in change.items() if value is None
        )
    lead = f"{listed(map(text_of, offer.keeps))}, " if offer.keeps else ""
    where = f" in {title}" if title else " in every stage" if len(design.stage_designs()) > 1 else ""
    largest = "the largest torque" if design.speed else "the largest torque at a standstill"
    return capitalised(
        f"{lead}{text_of(what)}{where} ({options}) would raise {largest} to {offer.torque:g} N·m."
        + consequences(offer.remedy)
    )


def advice_of(design: Design, offers: Sequence[Offer]) -> str | None:
    """A sentence or two for each offer."""
    return " ".join(_offer(design, offer) for offer in offers) or None
