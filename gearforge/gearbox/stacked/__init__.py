"""The unit of planetary stages, which are stacked along their axis."""
