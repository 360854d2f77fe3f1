"""Stand-ins for `work`, which worker processes import."""

import os
import time

from gearforge.family.work import work


def unlucky(batch, order):
    """Dies on a sample named "crash", and never returns from one named "hang"."""
    names = [design.name for design in batch.designs.values()]
    if "crash" in names:
        os._exit(9)
    if "hang" in names:
        time.sleep(600)
    return work(batch, order)
