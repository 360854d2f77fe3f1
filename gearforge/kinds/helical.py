"""Helical and herringbone gears."""

from gearforge.kinds.parallel import External, Helix


class Helical(Helix, External):
    """One helical or herringbone gear, a pair, or a chain with idlers."""

    kind = "helical"
    rank = 2
    examples = ("-m 2 -z 18:37 -b 20 --helix-angle 25", "-m 1.5 -z 20:41 --trace herringbone --shift balanced")
    is_helical = True
