"""The geometry behind the kinds. It is imported only when a design is laid out, since it needs NumPy."""
