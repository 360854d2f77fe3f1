"""The keys of a `[rig]` table: what is known of a test stand. The rest is chosen for the samples."""

from typing import Annotated

from gearforge.core.errors import DesignError
from gearforge.design.guesses import option_hint
from gearforge.design.hardware import BEARINGS
from gearforge.design.model import Model, choices_of
from gearforge.design.options import Option, choice, number, shown, whole

_LENGTH, _TORQUE, _STRESS = number(1, 2000, "mm"), number(0.001, 1e5, "N·m"), number(10, 3000, "MPa")
_SHARE = number(0.1, 1)
_CHOSEN = "what the samples need"


class Stand(Model):
    """Defaults that are figures are those of the polymer study's stand, but for the losses of bearings and seals."""

    on_command_line = False

    bearing_efficiency: Annotated[float, Option("Losses", number(50, 100, "%"), "Of each of the four bearings.")] = 99.0
    seal_loss: Annotated[
        float, Option("Losses", number(0, 1000, "W"), "Of each of four seals, at the samples' speed.")
    ] = 0.0
    mesh_efficiency: Annotated[
        float | None, Option("Losses", number(5, 100, "%"), "Of the teeth, for sizing the brake.", "each sample's own")
    ] = None

    span: Annotated[
        float | None, Option("Shafts", _LENGTH, "Between the middles of a shaft's bearings.", "1.5 overhangs")
    ] = None
    overhang: Annotated[
        float | None, Option("Shafts", _LENGTH, "From the near bearing's middle to mid-face.", "the least that fits")
    ] = None
    bearing: Annotated[
        str | int | None, Option("Shafts", choice(*BEARINGS), "The size of all four.", "the first that lasts")
    ] = None
    bearing_rating: Annotated[
        float | None, Option("Shafts", number(10, 1e6, "N"), "Its maker's dynamic rating C.", "that of the preset")
    ] = None
    least_diameter: Annotated[
        float | None, Option("Shafts", _LENGTH, "Of a shaft's weakest section.", "inside its flat or its keyway")
    ] = None
    yield_strength: Annotated[float, Option("Shafts", _STRESS, "Of the steel; the default is C45's.")] = 490.0
    fatigue_limit: Annotated[float, Option("Shafts", _STRESS, "Of a polished bar in rotating bending.")] = 345.0
    size_factor: Annotated[float, Option("Shafts", _SHARE, "On the fatigue limit.")] = 0.95
    surface_factor: Annotated[float, Option("Shafts", _SHARE, "On the fatigue limit.")] = 0.85
    stress_concentration: Annotated[float, Option("Shafts", number(1, 10), "α of that section.")] = 2.76
    notch_sensitivity: Annotated[float, Option("Shafts", number(0, 1), "q of the steel there.")] = 0.485

    drive_torque: Annotated[float | None, Option("Motors", _TORQUE, "The drive's rated torque.", _CHOSEN)] = None
    breakdown: Annotated[float, Option("Motors", number(1, 10), "Its largest torque over that.")] = 2.2
    brake_torque: Annotated[float | None, Option("Motors", _TORQUE, "The brake's rated torque.", _CHOSEN)] = None
    drive_width: Annotated[float, Option("Motors", _LENGTH, "Across the drive's body.")] = 150.0
    brake_width: Annotated[float, Option("Motors", _LENGTH, "Across the brake's body.")] = 132.0
    motor_gap: Annotated[float, Option("Motors", number(0, 2000, "mm"), "Between those two.")] = 150.0

    belt_pitch: Annotated[float, Option("Belt", number(1, 20, "mm"), "Of the belt's teeth.")] = 5.0
    belt_rating: Annotated[float, Option("Belt", number(0.01, 500), "Its maker's M_spec, in N·cm/cm.")] = 1.198
    pulley_teeth: Annotated[
        int | None, Option("Belt", whole(10, 400), "Of both pulleys.", "40, or more for large samples")
    ] = None
    countershaft_span: Annotated[
        float | None, Option("Belt", _LENGTH, "Between the countershaft's bearings.", "the span")
    ] = None
    pulley_overhang: Annotated[
        float | None, Option("Belt", _LENGTH, "From the near one to the belt's middle.", "the overhang")
    ] = None

    coupling_torque: Annotated[float | None, Option("Sensors", _TORQUE, "The couplings' rating.", _CHOSEN)] = None
    sensor_range: Annotated[float | None, Option("Sensors", _TORQUE, "Of both torque sensors.", _CHOSEN)] = None
    sensor_accuracy: Annotated[float, Option("Sensors", number(0.001, 10, "%"), "As a share of that range.")] = 0.05
    sensor_speed: Annotated[
        float | None, Option("Sensors", number(1, 1e6, "rpm"), "The most that they bear.", _CHOSEN)
    ] = None

    def _check(self) -> None:
        if (
            self.belt_pitch != type(self).model_fields["belt_pitch"].default
            and "belt_rating" not in self.model_fields_set
        ):
            raise DesignError("belt_pitch needs its belt_rating, since the default is that of a T5 belt; give both.")

    @classmethod
    def _unknown(cls, key: str) -> str:
        hint = option_hint(key, choices_of(cls.options()))
        return f"{shown(key)} is not a key of [rig].{hint or ' A key of the gears goes above that heading.'}"
