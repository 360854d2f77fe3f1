from pathlib import Path

import pytest

from gearforge import DesignError, Spur, load, load_family

TOP = 'kind = "spur"\nmodule = 2\nteeth = [20, 40]\n'
PROFILES = Path(__file__).parents[2] / "profiles"


@pytest.fixture
def file(tmp_path):
    def write(content, saved="utf-8"):
        (tmp_path / "f.toml").write_bytes(content.encode(saved))
        return tmp_path / "f.toml"

    return write


def test_samples_override_and_the_sweep_multiplies(file):
    family = load_family(
        file(
            TOP + 'bore = 8\n[sweep]\nwidth = [5, [6, 7]]\n[[sample]]\nPressure-Angle = 25\n[[sample]]\nbore = ""\n',
        )
    )
    base = Spur(module=2, teeth=(20, 40))
    assert list(family) == [
        base.replace(width=width, **own) for own in ({"bore": 8, "pressure_angle": 25}, {}) for width in (5, (6, 7))
    ]
    assert family.samples[3].source == "sample 2, width 6:7"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[sweep]\nwidth = 5", "needs a list"),
        ("[sweep]\nwidth = []", "needs a list"),
        ("[sweep]\nwidht = [5]", "Did you mean width"),
        ("sweep = [5]", r"\[sweep\]"),
        ("sample = 3", r"\[\[sample\]\]"),
        ("sample = []", "no samples"),
        ("[sweep]\nwidth = [5]\n[[sample]]\nwidth = 6", "in both"),
        ("format_version = 2\n[[sample]]", "later gearforge"),
    ],
)
def test_wrong_family(file, content, cause):
    with pytest.raises(DesignError, match=cause):
        load_family(file(TOP + content))


def test_a_sweep_past_the_limit_is_refused_unexpanded(file):
    lists = "".join(f"{key} = {list(range(1000))}\n" for key in ("width", "bore", "shift", "backlash"))
    with pytest.raises(DesignError, match="1,000,000,000,000 samples, and the limit is 10,000"):
        load_family(file(f"{TOP}[sweep]\n{lists}"))


def test_a_wrong_sample_leaves_the_others(file):
    family = load_family(file(TOP + "[[sample]]\ncolour = 1\n[[sample]]"))
    assert [sample.error is None for sample in family.samples] == [False, True]
    with pytest.raises(DesignError, match="sample 1: 'colour'"):
        list(family)


def test_files_are_found_beside_the_family(file, tmp_path):
    (tmp_path / "mine.toml").write_text("backlash = 0.33\n")
    (tmp_path / "stuff.toml").write_text("density = 2\n")
    (design,) = load_family(file(TOP + 'material = "pom:stuff.toml"\n[[sample]]\nprinter = "mine.toml"'))
    assert (design.printer.backlash, [material.name for material in design.material]) == (0.33, ["pom", "stuff"])


@pytest.mark.parametrize(
    ("content", "saved"),
    [
        (TOP, "utf-16"),
        (TOP.replace("\n", "\r\n"), "utf-8-sig"),
        ("# Boštička, 20°\n" + TOP, "cp1250"),
        (TOP.replace('"spur"', "“spur”").replace(" = ", "\u00a0= "), "utf-8"),
        ('Format-Version = "1"\n' + TOP.replace("module", "Module"), "utf-8"),
    ],
)
def test_design_files_as_people_save_them(file, content, saved):
    assert load(file(content, saved)) == Spur(module=2, teeth=(20, 40))


def test_load_does_not_guess_a_name(file):
    path = file(TOP + 'name = "č. 1"', "cp1250")
    with pytest.raises(DesignError, match=r"code page.*UTF-8"):
        load(path)
    assert load(path, encoding="cp1250").name == "č. 1"


@pytest.mark.parametrize(
    ("name", "count"),
    [("polymer-samples.toml", 14), ("pressure-angle-sweep.toml", 6), ("bevel-family.toml", 8), ("samples.csv", 3)],
)
def test_the_profiles(name, count):
    assert len(list(load_family(PROFILES / name))) == count
    with pytest.raises(DesignError, match="load_family"):
        load(PROFILES / name)
