"""G-code from PrusaSlicer, where it is installed."""
