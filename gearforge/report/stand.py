"""A test stand in words, for the terminal and for the data sheet."""

from collections.abc import Iterator

from gearforge.core.dialect import listed
from gearforge.report.reading import hours_in_words
from gearforge.report.stand_types import BeltEntry, MachineEntry, StandEntry, StandShaftEntry


def _shaft_cells(shaft: StandShaftEntry) -> dict[str, str]:
    near, far = shaft["bearing_loads"]
    return {
        "diameter, mm": f"{shaft['diameter']:g}",
        "stress, MPa": f"{shaft['shaft_stress']:.3g}",
        "static safety": f"{shaft['static_safety']:.1f}",
        "fatigue safety": f"{shaft['fatigue_safety']:.1f}",
        "bearings": shaft["bearing"],
        "on the near one, N": f"{near:.4g}",
        "on the far one, N": f"{far:.4g}",
        "their life": hours_in_words(shaft["bearing_life"]),
    }


def shaft_table(stand: StandEntry) -> tuple[list[str], list[list[str]]]:
    """The titles, and a row for each figure."""
    columns = list(map(_shaft_cells, stand["shafts"]))
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    return ["", *(shaft["name"] for shaft in stand["shafts"])], rows


def sample_table(stand: StandEntry) -> tuple[list[str], list[list[str]]]:
    """The titles, and a row for each sample."""
    rows = [
        [
            sample["name"],
            f"{sample['tooth_force']:.3g}",
            f"{sample['input_power']:.4g}",
            f"{sample['output_power']:.4g}",
            " and ".join(f"{length:g}" for length in sample.get("from_block", ())) or "no box",
        ]
        for sample in stand["samples"]
    ]
    return ["sample", "tooth force, N", "in, W", "out, W", "from the block, mm"], rows


def _machine(machine: MachineEntry, held: str) -> str:
    needs = f"{machine['power']:.4g} W, {machine['torque']:.3g} N·m, {machine['speed']:.0f} rpm"
    size = f"of {machine['motor_power'] / 1000:g} kW" if machine["motor_power"] else "beyond the sizes that are listed"
    return f"{needs}; a four-pole motor {size}, with an inverter that holds its {held}"


def _belt(belt: BeltEntry) -> str:
    width = belt["width"] or belt["least_width"]
    return (
        f"{belt['length']:g} mm long and {width:.0f} wide, of pitch {belt['pitch']:g}, on "
        f"two pulleys of {belt['pulley_teeth']} teeth that stand {belt['centre_distance']:g} mm apart; pull "
        f"{belt['pull']:.3g} N, pretension {belt['pretension']:.3g} N, {belt['shaft_load']:.3g} N on each shaft"
    )


def stand_lines(stand: StandEntry) -> Iterator[tuple[str, str]]:
    """Each with its label."""
    sensors, shaft = stand["sensors"], stand["shafts"][0]
    yield "Drive", _machine(stand["drive"], "speed")
    yield "Brake", _machine(stand["brake"], "torque")
    yield "Belt", _belt(stand["belt"])
    first, second = stand["coupling_torques"]
    yield "Couplings", f"two for {first:.3g} N·m at the input, and two for {second:.3g} N·m at the output"
    ranges = listed(f"±{own:g}" for own in sensors["ranges"])
    error = f"their accuracy leaves the efficiency open by ±{sensors['efficiency_error']:.2g} points"
    yield "Sensors", f"two, of {ranges} N·m, up to {sensors['speed']:.0f} rpm; {error}"
    yield "Lengths", f"{shaft['span']:g} mm between a shaft's bearings, and {shaft['overhang']:g} mm on to mid-face"
