"""What follows from a gearset: gaps between flanks, tooth contact, rating, inspection and faults."""
