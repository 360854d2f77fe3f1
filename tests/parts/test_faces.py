"""Openings, bolt circles and labels."""

import random
import subprocess
import sys
from hashlib import sha256

import cadquery as cq
import numpy as np
import pytest
import shapely

from gearforge import Bevel, DesignError, Helical, Planetary, Rack, Ring, Spur, build
from gearforge.building import plan_for
from gearforge.design.font import glyphs
from gearforge.solid.engraving import pockets

COARSE = {"module": 2, "tolerance": 0.01}


def holes(part):
    (face,) = cq.Workplane(obj=part.solid).faces("%PLANE").faces(">Z").vals()
    return [shapely.Polygon([p.toTuple()[:2] for p in w.positions(np.linspace(0, 1, 200))]) for w in face.innerWires()]


@pytest.mark.parametrize("name", ["spokes", "lightening_holes"])
def test_openings_leave_a_full_rim_and_ribs(name):
    part = build(Spur(**COARSE, teeth=40, width=4, bore=10, **{name: 5})).gears[0]
    *openings, bore = sorted(holes(part), key=lambda hole: hole.contains(shapely.Point(0, 0)))
    assert len(openings) == 5
    assert np.hypot(*shapely.get_coordinates(openings).T).max() == pytest.approx(37.5 - 1.2 * 4.5, abs=0.01)
    assert min(a.distance(b) for a in openings for b in [*openings, bore] if a is not b) > 2.49


def test_a_rings_rim_grows_to_hold_its_bolts():
    result = build(Ring(**COARSE, teeth=(16, 40), width=4, bolt_circle=100, bolt_size="M4"))
    assert holes(result.gears[0]) == []
    bolts = [hole for hole in holes(result.gears[1]) if hole.area < 100]
    assert [np.hypot(*hole.centroid.coords[0]) for hole in bolts] == pytest.approx([50] * 6, abs=0.01)
    assert [hole.length / np.pi for hole in bolts] == pytest.approx([4.7] * 6, abs=0.01)
    assert result.gears[1].dimensions["outer_diameter"] >= 100 + 4.7 + 4


def test_bolts_keep_their_distance_from_the_bore_where_there_is_room():
    roomy, tight = (build(Spur(module=1, teeth=z, bore=8, bolts=4), dry_run=True).design.bolt_circle for z in (60, 25))
    assert (roomy - 3.6 - 8.2) / 2 > 3 > (tight - 3.6 - 8.2) / 2 > 1.3


def test_a_typed_rim_that_cannot_hold_bolts_is_refused():
    design = Ring(**COARSE, teeth=40, rim=4, bolts=3)
    with pytest.raises(DesignError, match="--bolt-circle") as error:
        build(design, dry_run=True)
    assert build(design.replace(rim=error.value.remedy["rim"]), dry_run=True).design.bolts == 3


@pytest.mark.parametrize(
    "design",
    [
        Spur(**COARSE, teeth=24, bore=10, bore_shape="keyway"),
        Helical(**COARSE, teeth=16, width=6),
        Bevel(**COARSE, teeth=(24, 24), width=8, bore=5),
        Ring(**COARSE, teeth=30, width=5, bolts=3),
        Rack(**COARSE, teeth=8, helix_angle=30, rim=7),
    ],
    ids=lambda design: design.kind,
)
def test_a_label_takes_its_own_volume_and_keeps_a_module_from_the_roots(design):
    labelled = design.replace(label="sample 5 greased")
    plain, part = (build(item).gears[0] for item in (design, labelled))
    body = plan_for(labelled, dry_run=False).gearset.parts[0].body
    engraving = body.engraving
    ink = shapely.MultiPolygon([shapely.Polygon(rings[0], rings[1:]) for rings in pockets(engraving)])
    assert part.solid.isValid() and ink.is_valid and len(ink.geoms) == 14
    assert plain.mesh.volume - part.mesh.volume == pytest.approx(ink.area * engraving.depth, rel=0.005)
    x, y = shapely.get_coordinates(ink).T
    if design.kind == "rack":
        assert y.max() <= 7 - 2
    elif design.kind == "bevel":
        assert np.hypot(x, y).max() <= body.blank.least_seat - 1
    else:
        assert np.abs(np.hypot(x, y) - part.dimensions["root_diameter"] / 2).min() >= 2


def test_every_letter_can_be_engraved_and_no_two_are_alike():
    assert len({str(strokes) for strokes in glyphs().values()}) == len(glyphs())
    assert all(Spur(module=2, teeth=20, label=chr(code)) for code in range(33, 127))
    assert build(Rack(module=10, teeth=10, tolerance=0.05, label="".join(glyphs()))).gears[0].solid.isValid()


def test_a_label_stays_off_the_thin_edge_of_a_wide_hub():
    design = Spur(**COARSE, teeth=14, hub_diameter=44, hub_length=0.2, printer="resin", label="a label of many words")
    engraving = plan_for(design, dry_run=False).gearset.parts[0].body.engraving
    assert max(np.hypot(*pocket[0][:, :2].T).max() for pocket in pockets(engraving)) < 11.5  # the roots


def test_a_label_reads_from_above():
    """An L has its stem on the left and its foot at the bottom."""
    engraving = plan_for(Spur(**COARSE, teeth=20, label="L"), dry_run=False).gearset.parts[0].body.engraving
    letter = shapely.Polygon(pockets(engraving)[0][0])
    assert letter.centroid.x < letter.envelope.centroid.x and letter.centroid.y < letter.envelope.centroid.y


def test_a_label_without_room_is_left_off_one_part_but_never_off_all():
    design = Spur(module=1, teeth=(12, 40), bore=5, label="sample 5 greased")
    (warning,) = (item for item in build(design, dry_run=True).warnings if item.code == "no-label")
    assert "pinion" in warning.message
    with pytest.raises(DesignError, match="no room for the --label"):
        build(design.replace(teeth=12), dry_run=True)
    with pytest.raises(DesignError, match="--label: 'Ж' cannot be engraved"):
        design.replace(label="Ж1")


def mixed(seed):
    """A random body, mended by the remedies that it is given."""
    pick = random.Random(seed).choice
    kind, teeth = pick([(Spur, 14), (Spur, 36), (Helical, 30), (Bevel, (18, 30)), (Planetary, (24, 18))])
    options = {"module": 1.5, "teeth": teeth, "tolerance": 0.02, "label": pick([None, "B8 dry"])}
    options |= pick([{"shaft": "tt"}, {"bore": 8, "bore_shape": pick(["keyway", "d", "hex"])}])
    options |= pick([{}, {"set_screw": "M3"}, {"clamp": "M2"}, {"set_screw": "M4", "hub_diameter": 15}])
    options |= pick([{}, {"spokes": 4}, {"lightening_holes": 6}, {"bolts": 3}])
    try:
        return plan_for(kind(**options), dry_run=False).design
    except DesignError as error:
        return plan_for(kind(**options).replace(**error.remedy), dry_run=False).design


@pytest.mark.parametrize("seed", range(10))
def test_mixed_bodies_resolve_to_a_fixed_point(seed):
    design = mixed(seed)
    assert plan_for(design, dry_run=False).design == design


def test_another_process_writes_the_same_bytes(run, tmp_path):
    line = "spur -m 1.5 -z 40 -b 4 --tolerance 0.02 --shaft tt --clamp M2 --spokes 4 --label B8"
    assert run(line).status == 0
    subprocess.run([sys.executable, "-m", "gearforge", *line.split(), "-o", "other"], check=True, capture_output=True)
    digests = [sha256(path.read_bytes()).digest() for path in tmp_path.glob("*/*.stl")]
    assert len(digests) == 2 and digests[0] == digests[1]
