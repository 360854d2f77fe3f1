"""Options for measuring and loading gears, of which only the finished gearset shows whether they apply."""

from collections.abc import Callable

from gearforge.core.faults import Refusal, fault, phrase
from gearforge.design.design import Design
from gearforge.design.options import Numbers
from gearforge.gearset.gearset import Gearset
from gearforge.parts.part import Toothing


def refuse_idle(
    gearset: Gearset, name: str, option: Callable[[Design], Numbers], applies: Callable[[Toothing], bool]
) -> None:
    """Refuses a gear's own value of an option that does not apply to it, and one value for all that applies to none."""
    given = [(number, stage) for number, stage in enumerate(gearset.stages) if option(stage.design) is not None]
    is_used = any(applies(toothing) for _, stage in given for toothing in stage.toothings)
    for number, stage in given:
        values = stage.design.numbers(option(stage.design))
        kept = tuple(value if applies(own) else None for value, own in zip(values, stage.toothings, strict=True))
        if kept != values and (isinstance(option(stage.design), tuple) or not is_used):
            found = fault(
                "idle-option", [{name: kept if any(kept) else None}], option=name, gears=phrase(f"{name}-is-for")
            )
            raise Refusal(found.of_stage(number))
