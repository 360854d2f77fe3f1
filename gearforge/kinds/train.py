"""Trains: stages of any kind in series."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Self

from gearforge.core.dialect import flag, words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Refusal
from gearforge.design.body import HOLES
from gearforge.design.design import Defaults, Design
from gearforge.design.gearing import SIZES
from gearforge.design.materials import Material
from gearforge.design.options import Option, Reader, choice, compact, read_as
from gearforge.design.printing import DEFAULT_PRINTER, Printer, read_printer
from gearforge.kinds.coaxial import at_one_distance, is_offset
from gearforge.kinds.composite import Composite
from gearforge.kinds.parallel import CentreDistance, External, Groove, Hand, HelixAngle, Parallel
from gearforge.kinds.planetary import PLANETS
from gearforge.kinds.spur import Spur
from gearforge.kinds.stage import OneStage
from gearforge.kinds.stage_list import OF_THE_WHOLE, StageOptions, model_of, raw_stages, read_stages

if TYPE_CHECKING:
    from gearforge.gearset.gearset import Gearset
    from gearforge.gearset.placing import Layout

_PRESSURE_ANGLES = ("pressure_angle", "transverse_pressure_angle")
_NOT_FOR_STAGES = ("name", "stages", "layout")


class Train(Composite):
    """Stages in series. The last gear of one and the first of the next are one part where that prints."""

    kind = "train"
    rank = 8
    examples = (
        "-m 1.5 --stage 18:54 --stage 18:45 --bore 5",
        "-m 1.25 --stage 19:58 --stage 19:58 --stage 19:58 --layout folded --torque 0.05 --speed 3000 --material pom",
        "-m 1.5 --stage 'bevel 20:40' --stage '18:41 module=2 helix-angle=20' --bore 6",
    )
    part_names = ("compound N",)
    stage_word = "stage"

    stages: Annotated[
        Sequence[Design | Mapping[str, Any] | str | Sequence[int]] | str,
        Option(
            "Size",
            Reader(read_stages, "TEETH", limits="1 to 6", repeats=True),
            "One stage's teeth, such as 18:54; repeat it for each. A kind may come before them, and the stage's own "
            "options after them: 'bevel 20:40 module=2'.",
        ),
    ]
    teeth: Annotated[int | Sequence[int] | str | None, replace(Design.options()["teeth"], is_hidden=True)] = None
    layout: Annotated[
        str | None,
        Option(
            "Size",
            choice("inline", "folded", "coaxial"),
            "How parallel shafts stand. coaxial solves the profile shifts for one centre distance.",
            "inline",
        ),
    ] = None
    planets: Annotated[int | None, Option("Size", PLANETS, "Of each planetary stage.", "3")] = None
    centre_distance: CentreDistance = None
    helix_angle: HelixAngle = None
    hand: Hand = None
    trace: Annotated[
        str | None, Option("Helix", Reader(lambda value: str(value).strip().lower(), "NAME"), "As for a stage's kind.")
    ] = None
    groove: Groove = None

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        """Options that only some kinds have go down into the stages that take them, and so does a material file."""
        if "stage" in options and options.get("stages") is None:
            options["stages"] = options.pop("stage")
        if options.get("stages") is None:
            return super()._normalised(options)
        for name in (name for name in ("ratio", "tip_diameter") if options.get(name) is not None):
            raise DesignError(words("{name!o} belongs to one stage; give it among that stage's options.", name=name))
        stages = read_as(flag("stages"), raw_stages, options["stages"])
        for name in [name for name in options if name not in cls.model_fields and name != "kind"]:
            for stage in (takers := [stage for stage in stages if name in model_of(stage).model_fields]):
                stage.setdefault(name, options[name])
            if takers and name != "center_distance":
                del options[name]
        if options.get("material_file") is not None and (named := [it for it in stages if it.get("material")]):
            for stage in named:
                stage.setdefault("material_file", options["material_file"])
            if options.get("material") is None:
                del options["material_file"]
        return super()._normalised({**options, "stages": read_stages(stages)})

    @property
    def _own(self) -> Sequence[StageOptions]:
        stages: Any = self.stages
        return tuple(stages)

    def _typed_stage(self, number: int, idle: dict[str, str]) -> OneStage:
        shared = {name: value for name, value in self.given().items() if name not in _NOT_FOR_STAGES}
        own = {name: value for name, value in self._own[number].items() if name != "kind"}
        if own.keys() & _PRESSURE_ANGLES:
            shared = {name: value for name, value in shared.items() if name not in _PRESSURE_ANGLES}
        if own.keys() & SIZES:
            shared = {name: value for name, value in shared.items() if name not in SIZES}
        if number < len(self._own) - 1:  # a sector before the output would limit the swing of all that follows
            shared.pop("sector", None)
        holes = [name for name in HOLES if name in shared and not isinstance(shared[name], tuple)]
        if number and len(holes) > 1:  # as in a pair, the first of them is for the very first gear alone
            del shared[holes[0]]
        options = {**shared, **own}
        is_helical = options.get("helix_angle") is not None or options.get("trace")
        model = model_of(self._own[number]) if "kind" in self._own[number] or is_helical else Spur
        if "trace" in shared and not _reads(model, "trace", shared["trace"]):
            idle["trace"] = f"{flag('trace')}: {shared.pop('trace')!r} is not known for {model.kind} gears."
            model = Spur if "kind" not in self._own[number] and options.get("helix_angle") is None else model
        return self._stage_design(number, model, shared, own, idle)

    @cached_property
    def _typed_stages(self) -> list[OneStage]:
        """Each stage's design, fitted to the one before: two gears on one shaft get the same hole by default."""
        idle = [dict[str, str]() for _ in self._own]
        designs = [self._typed_stage(number, own) for number, own in enumerate(idle)]
        self._refuse_idle(idle)
        for number in range(1, len(designs)):
            before = designs[number - 1]
            design = designs[number] = _with_opposed_thrust(before, designs[number])
            if own := design.own_shaft_options:
                text = "Stage {stage}: nothing would join the stage before it to printed shaft ends; leave out {own!o}."
                given = [name for name in own if name in design.given()]
                raise DesignError(
                    words(text, stage=number + 1, own=given), self.for_whole(number, dict.fromkeys(given))
                )
            last = len(before.tooth_counts) - 1
            driving, driven = before.body(last).hole, design.body(0).hole
            if before.mountings[last] != "shaft" or driving == driven:
                continue
            if any(driving.values()) and not (any(driven.values()) and self._own[number].keys() & set(HOLES)):
                designs[number] = design.replace(**design.change_for(0, **driving))
            elif not any(driving.values()):
                designs[number - 1] = before.replace(**before.change_for(last, **driven))
        return designs

    @cached_property
    def _designs(self) -> list[OneStage]:
        """The same, with one centre distance for all the pairs of a coaxial train."""
        return at_one_distance(self, self._typed_stages) if self.layout == "coaxial" else self._typed_stages

    def stage_designs(self) -> Sequence[OneStage]:
        return self._designs

    def gearset(self) -> "Gearset":
        from gearforge.kinds.layout.assembly import assemble

        layouts: dict[str | None, Layout] = {"folded": "folded", "coaxial": "coaxial"}
        try:
            return assemble(self, self._designs, layouts.get(self.layout, "inline"))
        except Refusal as refused:
            found, number = refused.fault, refused.fault.stage or 0
            if found.code != "distance-out-of-reach" or self._designs[number] is self._typed_stages[number]:
                raise
            remedies = [change for change in found.remedies if "centre_distance" not in change]
            raise Refusal(replace(found, code="not-coaxial", remedies=(*remedies, {"layout": None}))) from None

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        return tuple(count for design in self._typed_stages for count in design.tooth_counts)

    @property
    def materials(self) -> tuple[Material | None, ...]:
        return tuple(material for design in self._typed_stages for material in design.materials)

    @property
    def module_mm(self) -> float:
        return self._typed_stages[0].module_mm

    @property
    def machine(self) -> Printer:
        """The first stage's printer, on whose bed the parts are laid out."""
        return self._typed_stages[0].machine

    @property
    def layout_name(self) -> str:
        return self.layout or "inline"

    @property
    def description(self) -> str:
        return f"train of {len(self._own)} stage{'s' if len(self._own) > 1 else ''}"

    @property
    def default_name(self) -> str:
        teeth = "-".join(str(count) for design in self._designs for count in design.teeth_in_name[:4])
        layout = [self.layout] if self.layout and self.layout != "inline" else []
        return "-".join([self.kind, self._typed_stages[0].size_in_name, f"z{teeth}", *layout, *self.gearbox_words])

    def for_whole(self, stage: int | None, change: Change) -> Change:
        whole = {name: value for name, value in change.items() if stage is None or name in (*OF_THE_WHOLE, "layout")}
        if stage is None or whole.keys() == change.keys():
            return whole
        own = {**self._own[stage], **{name: value for name, value in change.items() if name not in whole}}
        own = {name: value for name, value in own.items() if value is not None or name in self.given()}
        return {**whole, "stages": (*self._own[:stage], StageOptions(own), *self._own[stage + 1 :])}

    def with_stage_changes(self, changes: Sequence[Change]) -> Self:
        stages = [self.for_whole(number, change)["stages"][number] for number, change in enumerate(changes)]
        overridden = set.intersection(*map(set, changes))
        return self.replace(**dict.fromkeys(overridden), stages=stages)

    def by_stage(self, change: Change) -> list[tuple[str | None, Change]]:
        parts: list[tuple[str | None, Change]] = [
            (None, {name: value for name, value in change.items() if name != "stages"})
        ]
        for number, (old, new) in enumerate(zip(self._own, change.get("stages", self._own), strict=True)):
            names = [name for name in (*new, *old) if (name in old, old.get(name)) != (name in new, new.get(name))]
            parts.append((self.stage_title(number), {name: new.get(name) for name in names}))
        return [(title, own) for title, own in parts if own]

    def resolved(self, stages: Sequence[Defaults], whole: Defaults) -> Self:
        whole = {"layout": self.layout_name, "printer": self.printer or read_printer(DEFAULT_PRINTER), **whole}
        filled, shared = [], {**self.given(), **whole}
        for own, design, defaults in zip(self._own, self._typed_stages, stages, strict=True):
            holes = {name: compact(design.each(name)) for name in design.body(0).hole}
            if self.gearbox and holes["bore"]:  # where one value would leave the first gear to the motor
                holes["bore"] = design.bore
            chosen = {name: value for name, value in defaults.items() if name in own or value != shared.get(name)}
            options = {"kind": design.kind, **own, **holes, **chosen}
            filled.append({name: value for name, value in options.items() if value is not None or name in self.given()})
        return self.replace(**whole, stages=filled)

    def _check(self) -> None:
        self._refuse("belongs to each {@stages}", teeth=self.teeth)
        designs = self._typed_stages
        for number, design in enumerate(designs, 1):
            if len(design.tooth_counts) < 2:
                raise DesignError(f"Stage {number}: {flag('teeth')} needs two gears or more, such as 18:54.")
            if design.mountings[-1] == "bar" and number < len(designs):
                raise DesignError(f"Stage {number}: a rack turns no shaft, so it must be the last stage.")
            if self.torque and any(self.materials) and not design.material:
                raise DesignError(
                    f"Stage {number}: a rating needs a {flag('material')} for every stage; give this one too."
                )
        if len({design.enlargement for design in designs}) > 1:
            raise DesignError(words("The stages' printers shrink differently; give one {@shrinkage} for the train."))
        if any(self.heat_model != design.heat_model for design in designs):
            self._refuse("vdi does not suit a stage on crossed axes", heat_model=self.heat_model)
        if self.layout == "folded" and len(designs) < 2:
            self._refuse("needs two stages or more", layout=self.layout)
        if self.layout == "coaxial":
            if sum(map(is_offset, designs)) < 2:
                self._refuse("coaxial needs two stages or more that are pairs on parallel axes", layout=self.layout)
            if any(isinstance(design, External) and len(design.tooth_counts) > 2 for design in designs):
                self._refuse("coaxial cannot solve the centre distances of a stage with idlers", layout=self.layout)
            self.stage_designs()


def _with_opposed_thrust(before: OneStage, design: OneStage) -> OneStage:
    """Where its hand is left open, a helical stage starts with that of the gear which drives it.

    The axial forces on their shaft then oppose each other.
    """
    if not (isinstance(before, Parallel) and isinstance(design, Parallel)) or "pin" in before.mountings:
        return design
    if not (before.helix.usual_angle and design.helix.usual_angle) or design.helix.hand:
        return design
    reversals = before.mountings.count("shaft") - 1 + (1 if before.helix.hand == "left" else 0)
    return design.replace(hand="left") if reversals % 2 else design


def _reads(model: type[OneStage], name: str, value: object) -> bool:
    """Whether a kind takes this value of an option, or has no such option."""
    try:
        return name not in model.model_fields or model.options()[name].reader.read(value) is not None
    except ValueError:
        return False
