"""One tooth as surfaces: a flat profile, wrapped, turned along its trace and offset."""
