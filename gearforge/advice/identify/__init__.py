"""From what was measured on a gear to the gears that it may be."""
