"""The options that describe what a pair must carry, and how it is measured."""

from gearforge.design.gearing import Gearing


class Load(Gearing):
    """Torque, speed, materials and surroundings."""
