"""Remedies and advice. Each change of options is tried through the planner before it is given."""
