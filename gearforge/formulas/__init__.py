"""The standards' closed forms, as pure functions of numbers or of arrays.

The units are mm, radians, N, N·m and MPa, unless a docstring says otherwise.
The standards themselves were not at hand: each formula is cited as the textbooks and other programs quote it.
"""
