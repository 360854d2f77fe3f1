"""`cost`, and what it gives."""


class Costing:
    """Printing against cutting, for one batch."""


def cost() -> Costing:
    """Time and price of printing against cutting."""
    raise NotImplementedError
