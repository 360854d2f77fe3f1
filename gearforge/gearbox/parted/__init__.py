"""The housing in two halves, a base and a lid, for gears that each turn on a shaft."""
