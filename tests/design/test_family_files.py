from pathlib import Path

import pytest

from gearforge import DesignError, Spur, build_family, load, load_family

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


def _nested(depth):
    """Ways to nest a value, in TOML and in JSON."""
    lists = "[" * depth + "]" * depth
    return [
        f"material = {lists}",
        "material = " + "{a = " * depth + "1" + "}" * depth,
        "material" + ".a" * depth + " = 1",
        "[material" + '."a"' * depth + "]",
        f"[sweep]\nwidth = {lists}",
        f'{{"kind": "spur", "material": {lists}}}',
        f'{{"gears": [], "design": {{"kind": "spur", "name": {lists}}}}}',
        '{"samples": [' + '{"printer": ' * depth + "1" + "}" * depth + "]}",
    ]


@pytest.mark.parametrize("depth", [30, 400, 900, 100_000])
@pytest.mark.parametrize("option", [None, "printer", "material", "material_file"])
def test_deep_nesting_is_refused_by_every_reader(file, option, depth):
    for content in _nested(depth):
        path = file(content)
        with pytest.raises(DesignError, match=r"f\.toml: lists or tables are nested more than 20 deep"):
            Spur(module=2, teeth=20, **{option: path}) if option else load_family(path)


def test_deep_nesting_in_pythons_keys_costs_that_sample_alone():
    endless = []
    endless.append(endless)
    keys = {"kind": "spur", "module": 2, "teeth": 20}
    bad, good = build_family([keys | {"material": endless}, keys], dry_run=True).samples
    assert "nested more than 20 deep" in bad.error and good.status == "planned"


def test_a_key_given_twice_in_json_is_refused(file):
    with pytest.raises(DesignError, match="'module' is given twice"):
        load(file('{"kind": "spur", "module": 2, "teeth": 20, "module": 3}'))


@pytest.mark.parametrize("value", ["0.25-", "0.25 −", "(0.25)", "0.2²", pytest.param("1" * 500_000 + "x", id="long")])
def test_a_number_with_a_stray_sign_is_refused(file, value):
    with pytest.raises(DesignError, match="is not a number"):
        load(file(f'{TOP}shift = "{value}"'))


def test_a_file_in_an_unknown_encoding_is_named_as_such(file):
    with pytest.raises(DesignError, match=r"unknown encoding.*UTF-8"):
        load(file(TOP, "cp500"))
    with pytest.raises(DesignError, match=r"--name.*unknown encoding.*--encoding"):
        load_family(file(TOP + 'name = "碍"', "gbk"))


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
