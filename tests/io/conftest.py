from functools import cache

import pytest

from gearforge import Bevel, Helical, Planetary, Rack, Ring, Spur, build

# Few teeth and narrow faces, since the time to read and to slice a part grows with both.
KINDS = {
    "spur": Spur(module=2, teeth=(12, 14), width=3, shift="auto", bore=(5, 8), bore_shape=("round", "keyway")),
    "herringbone": Helical(module=2, teeth=10, width=4, helix_angle=25, trace="herringbone", bore=4),
    "grooved": Helical(module=2, teeth=9, width=6, helix_angle=25, trace="double", groove=2),
    "bevel": Bevel(module=2, teeth=(10, 13), width=3, bore=4),
    "spiral": Bevel(module=2, teeth=(9, 11), width=3, trace="spiral"),
    "crown": Bevel(module=2, teeth=(10, 20), width=3, shaft_angle=120),
    "internal-bevel": Bevel(module=2, teeth=(10, 26), width=3, shaft_angle=130),
    "ring": Ring(module=1.5, teeth=22, width=2, printer="none"),
    "rack": Rack(module=2, teeth=(12, 4), width=3, helix_angle=15),
    "planetary": Planetary(module=1, teeth=(15, 15), planets=3, width=2, bore=3),
}


@cache
def _built(kind):
    return build(KINDS[kind])


@pytest.fixture
def built():
    """The result for one of KINDS, by its name."""
    return _built


@pytest.fixture(params=KINDS)
def any_kind(request):
    return _built(request.param)
