"""Spur gears."""

from gearforge.kinds.parallel import External


class Spur(External):
    """One spur gear, a pair, or a chain with idlers."""

    kind = "spur"
    rank = 1
    examples = (
        "-m 2 -z 20:40 -b 10 --bore 8",
        "-m 2 -z 36:30 -b 14:10 --profile hcr --torque 2 --speed 1385 --material pom",
        "-m 1.5 -z 18:24:45 --bore 5",
    )
