"""The stand that tests a pair of gears: its figures, and its test box."""
