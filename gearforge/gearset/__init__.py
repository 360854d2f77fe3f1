"""Parts on shafts: where they stand, which teeth mesh, and how fast each shaft turns."""
