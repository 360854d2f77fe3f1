"""The warning that POM gives off formaldehyde, with the nozzle temperature that the G-code sets."""

import re
from collections.abc import Iterable

from gearforge.core.dialect import flag, listed
from gearforge.gearset.gearset import Member
from gearforge.io.job import Job
from gearforge.io.slicer.program import Slicer

FORMALDEHYDE_ABOVE = 230
"""°C, at second hand from Boštička, Problems of Polymer Gears, 2021, which prints POM at 227 °C."""

# G10 and M568 are RepRapFirmware's. Their R is a standby temperature, while that of M109 is one to wait for.
_HEATING = re.compile(rb"(?:M10[49](?!\d).*?[SR]|(?:G10|M568)\s*P.*?S)(\d+(?:\.\d*)?)", re.IGNORECASE)


def hottest_nozzle(commands: Iterable[bytes]) -> float | None:
    """The highest temperature that these commands give a nozzle, in °C; None if they set none.

    >>> hottest_nozzle([b"M190 S123", b"M109 T0 S235", b"G10 P0 S227", b"M104 S0"]), hottest_nozzle([b"G10 S1"])
    (235.0, None)
    """
    return max((float(found[1]) for command in commands if (found := _HEATING.match(command))), default=0) or None


def is_filament_pom(slicer: Slicer) -> bool:
    """Whether any extruder is loaded with it."""
    filaments = slicer.settings.get("filament_type", "").split(";")
    return any(filament.strip('" ').upper().startswith("POM") for filament in filaments)


def is_of_pom(job: Job, slicer: Slicer, member: Member) -> bool:
    """Whether the design names POM for a part, or the slicer's filament is POM. Either may be what is printed."""
    stages = job.plan.gearset.stages
    named = [material for row in member.part.toothings if (material := stages[row.stage].design.materials[row.index])]
    return is_filament_pom(slicer) or any(material.family == "pom" for material in named)


def formaldehyde_warning(names: Iterable[str], nozzle: float | None, *, is_filament: bool = False) -> str:
    """What to say of these parts of POM, whose G-code heats the nozzle to this temperature."""
    limit = f"{FORMALDEHYDE_ABOVE} °C"
    if nozzle is None:
        heat = f"The G-code sets no nozzle temperature that can be read: see that the printer keeps below {limit}"
    elif nozzle > FORMALDEHYDE_ABOVE:
        heat = (
            f"The G-code heats the nozzle to {nozzle:g} °C, which is above that: bring every nozzle temperature below "
            f"{limit} in PrusaSlicer's presets or in the {flag('slicer_config')} file, slice again"
        )
    else:
        heat = f"The G-code heats the nozzle to {nozzle:g} °C: do not go above {limit}"
    source = "the slicer's filament for" if is_filament else "the material of"
    return (
        f"POM, {source} the {listed(names)}, gives off formaldehyde above {limit}. {heat}, and print with "
        "extraction or in a well-aired room."
    )
