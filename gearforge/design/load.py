"""The options that describe what a pair must carry, and how it is measured."""

from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from gearforge.core.dialect import flag, words
from gearforge.core.errors import DesignError
from gearforge.design.gearbox import Housed
from gearforge.design.gearing import MAX_TEETH
from gearforge.design.materials import FRICTION, Material, read_library, read_materials
from gearforge.design.options import Numbers, Option, Reader, choice, number, read_as, whole
from gearforge.design.per_gear import each

OneMaterial = Material | str | PathLike[str] | Mapping[str, Any] | None
LEAST_TORQUE = 1e-6
_TORQUE = number(LEAST_TORQUE, 1e6, "Nm")


class Load(Housed):
    """Torque, speed, materials and surroundings."""

    torque: Annotated[float | None, Option("Load", _TORQUE, "On the first gear, in N·m. It gives the forces.")] = None
    speed: Annotated[
        float | None,
        Option("Load", number(0.001, 200_000, "rpm"), "Of the first gear; of a sun, with the ring held."),
    ] = None
    material: Annotated[
        OneMaterial | Sequence[OneMaterial],
        Option(
            "Load",
            Reader(read_materials, "NAME[:NAME]", per_gear=True),
            "One of `gearforge list materials`, or FILE.toml. With a torque and a speed it gives the rating.",
        ),
    ] = None
    material_file: Annotated[
        str | PathLike[str] | None,
        Option("Load", Reader(str, "FILE.toml"), "Your own materials, a table each, for --material to name."),
    ] = None
    life: Annotated[float | None, Option("Load", number(0.001, 1e6, "h"), "Hours of running.", "1000")] = None
    lubrication: Annotated[
        str | None,
        Option(
            "Load",
            choice("dry", "grease", "oil-mist", "oil"),
            "What lubricates the teeth; oil means oil that circulates.",
            "dry",
        ),
    ] = None
    friction: Annotated[
        float | None, Option("Load", FRICTION, "Coefficient of friction.", "that of the materials or the lubricant")
    ] = None
    ambient: Annotated[
        float | None, Option("Load", number(-60, 300, "°C"), "Temperature of the air, or of circulating oil.", "20")
    ] = None
    housing: Annotated[
        str | None,
        Option(
            "Load", choice("open", "half-open", "closed"), "How much heat it keeps in.", "open; a gearbox is closed"
        ),
    ] = None
    housing_area: Annotated[
        float | None,
        Option(
            "Load",
            number(1e-7, 1e5, "m²"),
            "Surface that gives off heat.",
            "a gearbox's, or that of a tight box round the gears",
        ),
    ] = None
    duty: Annotated[
        float | None, Option("Load", number(0.001, 1, "share"), "The share of any ten minutes that it runs.", "1")
    ] = None
    heat_model: Annotated[
        str | None,
        Option(
            "Load",
            choice("vdi", "balance"),
            "VDI 2736's formula for the temperatures, or a balance of loss and cooling.",
            "balance for prints and on crossed axes",
        ),
    ] = None
    application_factor: Annotated[
        float | None, Option("Load", number(1, 10), "K_A: raises the stresses, for shocks and uneven running.", "1")
    ] = None
    peak_torque: Annotated[
        float | None, Option("Load", _TORQUE, "The most that it ever meets, as in a stall.", "K_A times the torque")
    ] = None
    key_length: Annotated[
        Numbers,
        Option("Load", each(number(0.01, 5000, "mm")), "A key's straight length.", "the bore's, less the key's width"),
    ] = None
    span_teeth: Annotated[
        Numbers, Option("Inspection", each(whole(1, MAX_TEETH)), "Teeth to measure the span over.", "the best number")
    ] = None
    pin_diameter: Annotated[
        Numbers,
        Option("Inspection", each(number(0.01, 500, "mm")), "Of the pins or balls to measure over.", "the best size"),
    ] = None

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        """A material file is used up here: the design keeps the materials that it chose, whole."""
        options = super()._normalised(options)
        if "material_file" in options:
            library = read_as(flag("material_file"), read_library, Path(str(options.pop("material_file"))))
            if "material" not in options:
                raise DesignError(
                    words("{@material_file} needs a {@material} to choose from it: {names}.", names=", ".join(library))
                )
            options["material"] = read_as(flag("material"), partial(read_materials, own=library), options["material"])
        return options

    @property
    def materials(self) -> tuple[Material | None, ...]:
        """Each gear's material."""
        return self.for_each(self.material)

    def _check(self) -> None:
        super()._check()
        if len(self.tooth_counts) < 2:
            self._refuse("needs a pair of gears", torque=self.torque, speed=self.speed)
        if not self.torque:
            self._refuse("needs a {@torque}", speed=self.speed, key_length=self.key_length)
        if not (self.torque and self.material):
            reason = "needs a {@torque} and a {@material}"
            self._refuse(reason, application_factor=self.application_factor, peak_torque=self.peak_torque)
        if not (self.speed and self.material):
            reason = "needs a {@torque}, a {@speed} and a {@material}"
            self._refuse(reason, life=self.life, lubrication=self.lubrication, ambient=self.ambient, duty=self.duty)
            self._refuse(reason, housing=self.housing, friction=self.friction, housing_area=self.housing_area)
            self._refuse(reason, heat_model=self.heat_model)
        if self.gearbox:
            self._refuse("is closed in a gearbox", housing=None if self.housing == "closed" else self.housing)
            is_oil = self.lubrication in ("oil", "oil-mist")
            self._refuse("cannot be oil in a gearbox, which holds only grease", lubrication=is_oil or None)
        elif self.housing in (None, "open"):
            self._refuse("needs {@housing=closed} or half-open", housing_area=self.housing_area)
        if self.torque and self.material and None in self.materials:
            raise DesignError(
                words("{@material}: a rating needs one for every gear; give one for all, or one for each.")
            )
        if self.torque and self.peak_torque and self.peak_torque < self.torque:
            text = "{@peak_torque=} is below the {@torque}; give {torque:g} or more."
            raise DesignError(words(text, peak_torque=self.peak_torque, torque=self.torque), {"peak_torque": None})
