"""Measured runs against the prediction, and the material file that follows from them."""
