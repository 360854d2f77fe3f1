"""The proof of a gearbox, on the triangles of all its pieces. It knows nothing of how they were laid out."""
