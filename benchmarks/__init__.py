"""Measurements of speed and soundness. They are not installed."""
