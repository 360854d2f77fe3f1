"""What the blanks are made of, and whether that is what the design asks for."""

from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

from gearforge.core.dialect import listed
from gearforge.core.errors import Finding
from gearforge.costing.inputs import Cut, for_each
from gearforge.costing.workpieces import Workpiece
from gearforge.design.materials import Material

_SAME_DENSITY = 0.05  # the share by which the grades of one material may differ
_LIGHTEST_METAL = 2.5  # g/cm³, between the heaviest plastics and aluminium


class BlankMaterial(NamedTuple):
    """As much as is known of it. The density is in g/cm³."""

    name: str | None = None
    density: float | None = None
    is_metal: bool = False


def _known(material: Material) -> BlankMaterial:
    return BlankMaterial(material.name, material.density, material.is_metal)


def _material(cut: Cut, named: Material | None, density: float | None, designed: Material | None) -> BlankMaterial:
    """The shop's, or else the design's. A typed density or price is not taken for that of a filament."""
    if named:
        return _known(named)
    to_cut = designed if designed and not designed.is_printed else None
    if density:
        if to_cut and isclose(density, to_cut.density or density, rel_tol=_SAME_DENSITY):
            return _known(to_cut)._replace(density=density)
        return BlankMaterial(None, density, density > _LIGHTEST_METAL)
    own = designed if cut.blank_price is None else to_cut
    return _known(own) if own else BlankMaterial()


def blank_materials(cut: Cut, pieces: Sequence[Workpiece]) -> list[BlankMaterial]:
    """One for each different gear."""
    named, densities = for_each("material", cut.material, len(pieces)), for_each("density", cut.density, len(pieces))
    each = zip(named, densities, pieces, strict=True)
    return [_material(cut, own, density, piece.material) for own, density, piece in each]


def _differs(blank: BlankMaterial, designed: Material) -> bool:
    """A print against a gear cut from any plastic is the ordinary comparison."""
    return blank.is_metal if designed.is_printed else blank.name != designed.name


def material_warnings(pieces: Sequence[Workpiece], blanks: Sequence[BlankMaterial]) -> Iterator[Finding]:
    """One for all the gears that have the same two materials."""
    gears: dict[tuple[str, str], list[str]] = {}
    for piece, blank in zip(pieces, blanks, strict=True):
        if piece.material and _differs(blank, piece.material):
            priced = blank.name or f"a material of {blank.density:g} g/cm³"
            gears.setdefault((piece.material.name, priced), []).append(piece.name)
    for (designed, priced), names in gears.items():
        yield Finding(
            "blank-material",
            f"The design has {designed} for the {listed(names)}, but the blanks are priced as {priced}. To cut "
            f"{designed}, give it as the material in [cut], with its material_price and its times.",
        )
