"""Closed-form numbers: the dimensions of gears, and how a pair of them meshes. Millimetres and radians."""
