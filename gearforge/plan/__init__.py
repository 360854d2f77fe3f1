"""A design worked out in full, with nothing built yet: its numbers, its warnings and its report."""
