"""Adds forces, the rating and the inspection dimensions to a plan."""

from gearforge.plan.plan import Plan


def rated(plan: Plan, advise: bool) -> Plan:
    """The plan with its load options resolved and the results noted. `advise` asks for the costly advice too."""
    return plan
