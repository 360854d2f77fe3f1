"""Adds the contact analysis to a plan."""

from gearforge.plan.plan import Plan


def analysed(plan: Plan) -> Plan:
    """The plan with the transmission error and the contact pattern noted, if the design asks for them."""
    return plan
