"""The options that ask for a contact analysis of a pair that is mounted with errors."""

from gearforge.design.gearing import Gearing


class Alignment(Gearing):
    """Errors of assembly. They change no part, only the analysis."""
