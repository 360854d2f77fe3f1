import csv
import itertools
import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from gearforge import Bevel, BuildError, DesignError, Planetary, Rack, Ring, Spur, build, build_family, load_family
from gearforge.core.filenames import file_stem
from gearforge.family import batches, work
from gearforge.family.figures import figures
from gearforge.family.folder import RECORD, Folder

GEAR = Spur(module=2, teeth=17, width=4)
STUDY = Path(__file__).parents[2] / "profiles" / "polymer-samples.toml"


@pytest.fixture
def made(monkeypatch):
    """The toothings of the parts that were built."""
    toothings, make = [], work.make_parts
    monkeypatch.setattr(
        work, "make_parts", lambda design, plan: toothings.extend(plan.gearset.toothings) or make(design, plan)
    )
    return toothings


@pytest.fixture
def family(tmp_path):
    with ThreadPoolExecutor(1) as executor:
        yield lambda designs, *more, **options: build_family(designs, tmp_path, *more, executor=executor, **options)


def statuses(result):
    return [sample.status for sample in result.samples]


def rows(folder):
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_study(family, made, tmp_path):
    """Contact ratios, forces and temperatures from Boštička, Problems of Polymer Gears, 2021."""
    result = family(load_family(STUDY), ["stl", "html"])
    assert statuses(result) == ["built"] * 14 and len(made) == 5 * 2
    table = {row["name"]: row for row in rows(tmp_path)}
    for number, (ratio, force, dry, greased) in enumerate(
        [(1.67, 20.2, 117.9, 42.0), (1.48, 25.9, 103.4, 38.8), (1.36, 32.1, 96.3, 37.2), (1.03, 38.9, 87.7, 35.2)], 1
    ):
        row = table[f"sample-{number}-dry"]
        assert float(row["contact_ratio"]) == pytest.approx(ratio, abs=0.01)
        assert float(row["radial_force_1"]) == pytest.approx(force, abs=0.05)
        assert float(row["flank_temperature_2"]) == pytest.approx(dry, abs=0.5)
        assert float(table[f"sample-{number}-grease"]["flank_temperature_2"]) == pytest.approx(greased, abs=0.5)
    pom, mixed = table["sample-6-dry"], table["sample-7-grease"]
    assert float(pom["mass"]) == pytest.approx(float(pom["volume"]) * 1.41e-3, rel=1e-5)
    assert (mixed["material_1"], mixed["material_2"], mixed["lubrication"]) == ("pa66", "pom", "grease")
    assert [path.name for path in tmp_path.glob("*.html")] == ["summary.html"]
    assert len(list(tmp_path.glob("*.stl"))) == 28
    alone = build(list(load_family(STUDY))[-1].replace(name="sample-7-grease"))
    for path in alone.export(tmp_path / "alone"):
        assert path.read_bytes() == (tmp_path / path.name).read_bytes()


def test_one_geometry_is_built_once_however_it_is_spelt(family, made, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_SIZE", 2)
    same = [GEAR.replace(pressure_angle=20), GEAR.replace(material="pom"), GEAR.replace(profile="standard")]
    assert not family(iter([GEAR, GEAR.replace(width=5), *same])).failures
    assert [toothing.gear.width for toothing in made] == [4, 5]


def test_labels(family, made):
    big = Spur(module=2, teeth=30, width=4)
    designs = [big.replace(name="a"), big.replace(name="b", label="7"), big.replace(name="c", label="7")]
    reports = list(family(designs, labels=True).reports())
    assert [report["design"]["label"] for report in reports] == ["a", "7", "7"] and len(made) == 2
    assert figures(reports[0])["volume"] < figures(build(big).report)["volume"] - 0.1


def test_a_second_run_builds_what_changed_or_is_missing(family, tmp_path):
    designs = [GEAR.replace(name=name) for name in "abcde"]
    first = list(family(designs).reports())
    (tmp_path / "b.stl").unlink()
    (tmp_path / "c.stl").write_bytes((tmp_path / "c.stl").read_bytes()[:-1] + b"!")
    designs[3] = designs[3].replace(width=5)
    with (tmp_path / RECORD).open("ab") as record:
        record.write(b'\n{"stem": "a", "inp')
    second = family(designs)
    assert statuses(second) == ["unchanged", "built", "built", "built", "unchanged"]
    assert list(second.reports())[:3] == first[:3] and len(rows(tmp_path)) == 5
    assert statuses(family(designs[:1], ["stl", "html"])) == ["unchanged"]
    assert statuses(family(designs[:1], ["stl", "step"])) == ["built"]


def leftovers(warnings):
    """The files that the warning about them names."""
    found = [warning["message"] for warning in warnings if warning["code"] == "leftover-files"]
    return {name for message in found for name in re.search(r": (.*)\. Delete", message)[1].split(", ")}


def test_a_second_run_names_what_it_leaves_of_the_first(family, tmp_path):
    first = family([GEAR.replace(name=name) for name in ("a", "wrong", "gone")], ["stl", "svg", "html"])
    assert first.warnings == ()
    before = {path.name for path in tmp_path.iterdir()}
    designs = [GEAR.replace(name="a", width=5), GEAR.replace(name="wrong", root_radius=0.9), GEAR.replace(name="new")]
    others = {f"{name}.{suffix}" for name in ("wrong", "gone") for suffix in ("stl", "svg", "json")} | {"summary.html"}
    for status, own in (("built", {"a.svg"}), ("unchanged", {"a.svg"}), ("unchanged", set()), ("unchanged", set())):
        if not own:
            (tmp_path / "a.svg").unlink(missing_ok=True)
        result = family(designs)
        a, _, new = result.reports()
        assert statuses(result) == [status, "refused", status]
        assert leftovers(map(vars, result.warnings)) == own | others
        assert (leftovers(a["warnings"]), leftovers(new["warnings"])) == (own, set())
        assert json.loads((tmp_path / "a.json").read_bytes()) == a
        assert ("leftover-files" in rows(tmp_path)[0]["warnings"]) == bool(own)
    assert before - {path.name for path in tmp_path.iterdir()} == {"a.svg"}


def test_the_page_is_no_leftover_of_a_sample_named_summary(family):
    for _ in range(2):
        assert family([GEAR.replace(name="summary")], ["stl", "html"]).warnings == ()


def test_a_spoilt_record_only_costs_a_build(family, tmp_path):
    (tmp_path / RECORD).write_text("[" * 100_000 + '\n{"stem": 3}\n{"stem": "a", "files": 3}')
    assert statuses(family([GEAR.replace(name="a")])) == ["built"]


_KEYS = {"name": "a", "kind": "spur", "module": 2, "teeth": 20}


@pytest.mark.parametrize(
    ("name", "content", "taken"),
    [
        *itertools.product(
            ["summary.csv"], ["kind,module,teeth\nspur,2,20"], [load_family, lambda it: [*load_family(it)]]
        ),
        *itertools.product(
            ["a.json"], [json.dumps({"samples": [_KEYS]})], [load_family, lambda it: [*load_family(it)]]
        ),
        ("a.json", json.dumps({"design": _KEYS, "gears": []}), load_family),
        ("a.stl", json.dumps(_KEYS), load_family),
    ],
)
def test_a_family_never_replaces_its_input(family, tmp_path, monkeypatch, name, content, taken):
    (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    designs = taken(name)
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(DesignError, match=f"would replace the input file .*{name}.*--output"):
        family(designs)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: content}
    assert statuses(family(designs, dry_run=True)) == ["planned"]


def test_a_family_may_be_built_beside_its_input(family, tmp_path):
    (tmp_path / "a.csv").write_text("name,kind,module,teeth\na,spur,2,20")
    build(GEAR.replace(name="a")).export(tmp_path)
    assert [statuses(family(load_family(tmp_path / "a.csv"))) for _ in range(2)] == [["built"], ["unchanged"]]


def test_slicing_is_passed_on_and_its_settings_count(family, tmp_path, slicer):
    times = []
    for height in (0.2, 0.35):
        (tmp_path / "mine.ini").write_text(f"layer_height = {height}\n")
        assert statuses(family([GEAR.replace(name="a", width=2)], slicer_config=tmp_path / "mine.ini")) == ["built"]
        assert f"; layer_height = {height}" in (tmp_path / "a.gcode").read_text()
        times.append(float(rows(tmp_path)[0]["print_time"]))
    assert 0 < times[0] != times[1]


def test_a_bad_sample_costs_itself_alone(family, tmp_path):
    (tmp_path / "blocked.stl").mkdir()
    designs = [
        {"kind": "spur", "module": 2},
        GEAR.replace(name="pointed", root_radius=0.9),
        Bevel(module=2, teeth=(20, 20)),
        "nonsense",
        GEAR.replace(name="blocked"),
        GEAR,
    ]
    result = family(designs, ["stl", "dxf"])
    assert statuses(result) == ["refused"] * 4 + ["failed", "built"]
    assert [bool(row["error"]) for row in rows(tmp_path)] == [True] * 5 + [False]
    assert not (tmp_path / "blocked.json").exists()


def test_names_stay_text_and_apart(family, tmp_path):
    names = ["../up", "=1+1", "a;@b", "A", "a", "a-2", "<script>x</script>", "é" * 100, "é" * 100]
    result = family([GEAR.replace(name=name) for name in names], ["stl", "html"])
    assert [row["name"] for row in rows(tmp_path)][:6] == ["../up", "'=1+1", "a;'@b", "A", "a-3", "a-2"]
    assert len({path.name.lower() for path in tmp_path.glob("*.stl")}) == len(names)
    assert "<script>x" not in (tmp_path / "summary.html").read_text(encoding="utf-8")
    assert [warning.code for warning in result.warnings] == ["same-name"]
    assert json.loads((tmp_path / f"{file_stem('../up')}.json").read_bytes())["design"]["name"] == "../up"


def test_a_name_cannot_be_that_of_another_samples_part(family, tmp_path):
    designs = [Spur(name="a", module=2, teeth=(20, 30)), GEAR.replace(name="A-pinion"), GEAR, GEAR]
    names = [sample.name for sample in family(designs, dry_run=True).samples]
    assert names == ["a", "A-pinion-2", "spur-m2-z17", "spur-m2-z17-2"] and not any(tmp_path.iterdir())
    folder = Folder(tmp_path)
    folder.store("a", "", {"a-plate-2.gcode": b"first"})
    with pytest.raises(BuildError, match="would overwrite"):
        folder.store("A-plate-2", "", {"A-plate-2.gcode": b"second"})


def test_a_sample_whose_doubtful_comma_is_mended_loses_its_warning(family):
    for bore, codes in (("5,8", ["decimal-comma"]), ("5.8", [])):
        (report,) = family([Spur(module=2, teeth=(18, 19), width=2, bore=bore)]).reports()
        assert [warning["code"] for warning in report["warnings"]] == codes


def test_figures_of_every_kind(family):
    load = {"module": 2, "torque": 1, "speed": 100, "material": "pom"}
    designs = [Planetary(teeth=(18, 21), **load), Rack(teeth=(20, 15), **load), Ring(module=2, teeth=50)]
    reports = list(family(designs, dry_run=True).reports())
    planetary, rack, ring = map(figures, reports)
    inner, outer = (next(pair for pair in reports[0]["pairs"] if (0 in pair["gears"]) == sun) for sun in (True, False))
    assert [planetary[f"teeth_{number}"] for number in (1, 2, 3)] == [18, 21, 60]
    assert planetary["sliding_root_2"] == min(inner["sliding_root"][1], outer["sliding_root"][0])
    assert rack["tangential_force"] == pytest.approx(50) and "pitch_diameter_2" not in rack
    assert ring["pitch_diameter_1"] == 100 and "contact_ratio" not in ring


@pytest.mark.parametrize(
    ("designs", "options", "cause"),
    [
        (itertools.repeat(GEAR), {}, "limit is 10,000"),
        ([], {}, "no samples"),
        (GEAR, {}, "in a list"),
        ([GEAR], {"jobs": 0}, "--jobs"),
        ([GEAR], {"timeout": "soon"}, "--timeout"),
        ([GEAR], {"formats": ["obj"]}, "--format"),
        ([GEAR], {"slice": True, "dry_run": True}, "--dry-run"),
    ],
)
def test_wrong_calls(family, tmp_path, designs, options, cause):
    with pytest.raises(DesignError, match=cause):
        family(designs, **options)
    assert not any(tmp_path.iterdir())
