"""Cost files and shop files: what they mean, and how they are refused."""

import json
import random
import tomllib
from math import pi
from pathlib import Path

import pytest
from pytest import approx

from gearforge import DesignError, Planetary, Rack, Spur, cost

PROFILES = Path(__file__).parents[2] / "profiles"
PRINTED = "[printed]\ntime = 60\nhourly_rate = 6\nfilament_price = 0\n"
CUT = "[cut]\nhourly_rate = 60\nblank_price = 1\n"
STEP = '[[cut.operation]]\nname = "hob"\ntime = 5\n'
PAIR = (
    '[design]\nkind = "spur"\nmodule = 2\nteeth = [20, 40]\nwidth = 10\nbore = [8, 12]\nbore_shape = "round:keyway"\n'
)
SHOP = """currency = "[b]Kč"
[printed]
setup_time = 10
time = 60
hourly_rate = 6
filament_price = 20
filament_mass = 50
[cut]
hourly_rate = 60
material = "steel"
material_price = 2
allowance = 1
bars = [100, 20, 50]
[[cut.operation]]
name = "Teeth"
setup_time = 30
time_per_tooth = 0.5
[[cut.operation]]
name = "keyway"
needs = "keyway"
hourly_rate = 120
setup_time = 10
time = 3
"""


@pytest.fixture
def saved(tmp_path):
    def saved(text, name="cost.toml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


def test_a_shops_rates_scale_with_the_gears(run, saved):
    design, shop = saved(PAIR.removeprefix("[design]")), saved(SHOP, "shop.toml")
    found = run("cost --quantity 5 --json", design, "--shop", shop).report
    blanks = [2 * 7.85e-6 * pi / 4 * diameter**2 * 12 for diameter in (50, 100)]
    assert found["cut"]["price"] == approx([blanks[0] + 10 + 30 / 5, blanks[1] + 20 + 6 + (30 + 20) / 5])
    assert found["cut"]["minutes"] == 70 + 5 * 33
    assert found["printed"]["price"] == approx([6 + 1 + 1 / 10] * 2)
    assert found["break_even"] == {"price": None, "time": approx(60 / (120 - 33))}
    assert "price each, [b]Kč" in run("cost", design, "--shop", shop).out


def test_a_cost_file_changes_its_shops_keys_and_operations(saved):
    saved(SHOP, "rates/shop.toml")
    own = '[printed]\nprice = 3\n[cut]\nblank_price = [1, 2]\n[[cut.operation]]\nname = "teeth"\nsetup_time = 0\n'
    own += '[[cut.operation]]\nname = "keyway"\ntime = "none"\n[[cut.discount]]\nquantity = 4\npercent = "50 %"\n'
    path = saved(f'shop = "rates/shop.toml"\n{PAIR}{own}')
    assert (cost(path, 3).cut["price"], cost(path, 4).cut["price"]) == ([11, 22], [5.5, 11])
    assert cost(path).printed["price"] == [3, 3]


def test_planets_share_one_set_up(saved):
    found = cost(Planetary(module=1, teeth=(18, 21), planets=3), 2, shop=saved(SHOP))
    assert [gear["copies"] for gear in found.report["gears"]] == [1, 3, 1]
    assert found.cut["minutes"] == 3 * 30 + 2 * 0.5 * (18 + 3 * 21 + 60)
    assert found.cut["price"][1] - found.cut["blanks"][1]["price"] == approx(10.5 + 30 / 6)
    assert found.printed["minutes"] == 10 + 2 * 5 * 60


def test_a_rack_is_cut_from_a_flat_bar(saved):
    blank = cost(Rack(module=2, teeth=(14, 10), width=8), shop=saved(SHOP)).cut["blanks"][1]
    assert (blank["width"], blank["length"]) == approx((8 + 2, 20 * pi + 2))
    assert blank["price"] == approx(2 * 7.85e-6 * blank["height"] * blank["width"] * blank["length"])


def test_removal_and_sawing_follow_the_blank(saved):
    """A gear has nearly the volume of its pitch cylinder."""
    steps = (
        '[[cut.operation]]\nname = "a"\nremoval_rate = 2\n[[cut.operation]]\nname = "b"\ntime_per_diameter = "3 s"\n'
    )
    found = cost(Spur(module=1, teeth=80, width=10), shop=saved(PRINTED + CUT + "allowance = 9\n" + steps))
    turn, saw = (step["time"] for step in found.cut["operations"][0])
    assert (turn, saw) == (approx(pi / 4000 * (100**2 * 28 - 80**2 * 10) / 2, rel=0.01), approx(5))


def test_filament_without_a_price_is_said_to_be_left_out(saved):
    found = cost(saved(PRINTED.replace("filament_price = 0\n", "") + CUT + STEP))
    assert [warning.code for warning in found.warnings] == ["filament-not-priced"]
    assert cost(saved(PRINTED + CUT + STEP)).warnings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no rates"),
        (PAIR.removeprefix("[design]"), "give a shop's file as --shop"),
        ("format_version = 2\n" + PRINTED, "Upgrade gearforge"),
        ("curency = 'EUR'", "Did you mean currency?"),
        (PRINTED + CUT + STEP + "set_up_time = 3", "[[cut.operation]] 1: 'set_up_time' is not a key here. Did you"),
        (PRINTED + CUT + STEP.replace("operation", "operations"), "Did you mean operation?"),
        (PRINTED + CUT, "There is no operation"),
        (PRINTED + CUT + STEP + STEP, "that of an earlier operation"),
        (PRINTED + CUT + STEP.replace("time", "setup_time"), "It takes no time"),
        (PRINTED + CUT + STEP.replace("5", '[5, "none"]'), "is for 'gear 2'"),
        (PRINTED + CUT + STEP + "time_per_tooth = 1", "time_per_tooth needs the gears"),
        (PRINTED + CUT + "bars = [10]\n" + STEP, "bars needs the gears"),
        (PRINTED + "price = 3\n" + CUT + STEP, "hourly_rate has no effect beside price"),
        (PRINTED + CUT.replace("= 1", '= "1,200"') + STEP, "write 1200 or 1.200"),
        (PRINTED + CUT.replace("= 1", '= [1, "none"]') + STEP, "leaves a gear out"),
        (PRINTED.replace("60", '"1:52"') + CUT + STEP, "or [1, 52] for several gears"),
        (PRINTED.replace("60", '"1h 20"') + CUT + STEP, "has no unit on its last number"),
        (PRINTED + CUT.replace("blank", "material") + STEP, "needs the density"),
        (PRINTED.replace("time", "setup_time") + CUT + STEP, "or a design to slice"),
        (PRINTED.replace("= 0", "= 20") + CUT + STEP, "needs each gear's filament_mass"),
        (PRINTED + CUT + STEP + "[[cut.discount]]\nquantity = 5", "either percent"),
        (PAIR + PRINTED + CUT + STEP.replace("5", "[1, 2, 3]"), "time has 3 values, and there are 2"),
        (PAIR + PRINTED + CUT + "blank_diameter = 50\n" + STEP, "the wheel needs more than 50 mm"),
        (PAIR + PRINTED + CUT + "bars = [50]\n" + STEP, "the wheel needs 88.00 mm"),
        (f"design = '{PROFILES / 'bevel-family.toml'}'", "describes a family"),
        (f"shop = '{PROFILES / 'example-shop.toml'}'\ncurrency = '$'", "Nothing is converted"),
        ("shop = 'missing.toml'", "missing.toml cannot be read"),
    ],
)
def test_a_wrong_file_is_refused_by_name(run, saved, text, words):
    ran = run("cost", saved(text))
    assert (ran.status, ran.out) == (2, "") and words in ran.err


@pytest.mark.parametrize("option", ["--quantity 0", "--quantity 2.5", "--quantity many", "--slicer-config a.ini"])
def test_a_wrong_option_is_refused_by_name(run, option):
    ran = run(f"cost {option}", PROFILES / "bevel-cost.toml")
    assert ran.status == 2 and option.split()[0] in ran.err


def _study():
    """Without its design, which changes no figure."""
    keys = tomllib.loads((PROFILES / "bevel-cost.toml").read_text(encoding="utf-8"))
    return {key: value for key, value in keys.items() if key != "design"}


def _respelt(value, chance, key=""):
    if isinstance(value, dict):
        spellings = [str.upper, str.title, lambda name: name.replace("_", "-"), lambda name: name.replace("_", " ")]
        items = chance.sample(list(value.items()), len(value))
        return {chance.choice(spellings)(name): _respelt(item, chance, name) for name, item in items}
    if isinstance(value, list):
        return [_respelt(item, chance, key) for item in value]
    if isinstance(value, str) or key == "format_version":
        return value
    with_units = [f"{value} min", f"{value * 60:.1f}s"] if key.endswith("time") else []
    return chance.choice([float(value), f" {value}", str(value).replace(".", ","), *with_units])


def test_any_spelling_of_a_file_gives_the_same_costing(saved):
    chance, expected = random.Random(1), cost(saved(json.dumps(_study())), 20).report
    for _ in range(25):
        assert cost(saved(json.dumps(_respelt(_study(), chance))), 20).report == expected


def _places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from _places(value[key])


def test_a_spoilt_file_gives_finite_figures_or_a_refusal_that_names_it(saved):
    chance, refused = random.Random(2), 0
    wrong = [None, True, -1, 0, 1e308, float("nan"), "", "none", "x", "1:2:3", "\0", [], [[1]], [None], {}, {"a": 1}]
    keys = ["design", "shop", "material", "bars", "needs", "slicer_config", "percent", "removal_rate", "filament_mass"]
    for _ in range(400):
        document = _study()
        table, key = chance.choice(list(_places(document)))
        table[chance.choice([key, chance.choice(keys)]) if isinstance(table, dict) else key] = chance.choice(wrong)
        try:
            found = cost(saved(json.dumps(document)), 20)
        except DesignError as error:
            refused += 1
            assert "cost.toml" in str(error) or "cannot be read" in str(error)
        else:
            assert json.dumps(found.report, allow_nan=False) and min(found.cut["price"] + found.printed["price"]) >= 0
    assert 200 < refused < 400


def _of_material(saved, designed, stock):
    design = PAIR + (f'material = "{designed}"\n' if designed else "")
    return saved(f"{design}{PRINTED}[cut]\nhourly_rate = 60\n{stock}\n{STEP}")


@pytest.mark.parametrize(
    ("designed", "stock", "names", "densities", "warned"),
    [
        ("steel", "", ["steel"] * 2, [7.85] * 2, None),
        ("steel:pom", "", ["steel", "pom"], [7.85, 1.41], None),
        ("steel", 'material = "pom"', ["pom"] * 2, [1.41] * 2, "steel for the pinion and wheel, but"),
        ("steel:pom", 'material = "pom"', ["pom"] * 2, [1.41] * 2, "steel for the pinion, but"),
        ("steel", "density = 1.43", [None] * 2, [1.43] * 2, "priced as a material of 1.43 g/cm³"),
        ("pom", "density = 1.43", ["pom"] * 2, [1.43] * 2, None),
        ("abs", "density = 1.43", [None] * 2, [1.43] * 2, None),
        ("abs", 'material = "pom"', ["pom"] * 2, [1.41] * 2, None),
        ("abs", 'material = "steel"', ["steel"] * 2, [7.85] * 2, "priced as steel"),
        (None, 'material = "steel"', ["steel"] * 2, [7.85] * 2, None),
    ],
)
def test_blanks_are_of_the_shops_material_or_else_of_the_designs(saved, designed, stock, names, densities, warned):
    found = cost(_of_material(saved, designed, f"material_price = 10\n{stock}"))
    blanks = found.cut["blanks"]
    assert [blank["material"] for blank in blanks] == names
    assert [blank["price"] for blank in blanks] == approx(
        [10e-6 * density * pi / 4 * diameter**2 * 14 for density, diameter in zip(densities, (48, 88), strict=True)]
    )
    assert [(own.code, warned in own.message) for own in found.warnings] == [("blank-material", True)] * bool(warned)


def test_the_summary_names_the_blanks_material(run, saved):
    assert (
        "pinion Ø48 × 14 mm of steel for 1.99" in run("cost", _of_material(saved, "steel", "material_price = 10")).out
    )
    quoted = cost(_of_material(saved, "steel:pla", "blank_price = 1"))
    assert [blank["material"] for blank in quoted.cut["blanks"]] == ["steel", None] and not quoted.warnings
    assert not cost(PROFILES / "bevel-cost.toml").warnings


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("1h 20m", 80), ("1h 20m 6s", 80.1), ("2d 1h", 2940), ("45m", 45), ("1H20M", 80), ("1 hour, 20 mins", 80)],
)
def test_every_time_may_be_written_as_slicers_print_it(saved, typed, minutes):
    printed = PRINTED.replace("60", f'["{typed}", 5]\nsetup_time = "{typed}"')
    found = cost(saved(printed + CUT + STEP.replace("5", f'"{typed}:30s"\nsetup_time = "{typed}"')))
    assert (found.printed["time"], found.cut["time"]) == (approx([minutes, 5]), approx([minutes, 0.5]))
    assert (found.printed["setup_time"], found.cut["setup_time"]) == approx((minutes, 2 * minutes))


@pytest.mark.parametrize("typed", ['"20m 1h"', '"1h 2h"', '"1h -20m"', '"1h 20mm"', '"999d 1h"'])
def test_a_doubtful_time_is_refused(saved, typed):
    with pytest.raises(DesignError, match="time"):
        cost(saved(PRINTED.replace("60", typed) + CUT + STEP))


@pytest.mark.parametrize("typed", ['"1:20"', '[5, "1:20"]', '["1h 5m", "1:20"]', '5\nsetup_time = "1:20"'])
def test_a_clocks_time_is_refused_with_its_spellings(saved, typed):
    with pytest.raises(DesignError, match='write "1h 20m" or "1m 20s"'):
        cost(saved(PRINTED.replace("60", typed) + CUT + STEP))
