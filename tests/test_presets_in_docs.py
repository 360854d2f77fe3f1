"""The manual's hand-written tables of presets say what the data say, and leave no preset out.

The tables of options.md and materials.md are written by scripts, and test_docs.py holds those.
"""

import re
from pathlib import Path

from gearforge.analysis.rating import friction
from gearforge.analysis.rating.heat import vdi_coefficients
from gearforge.design.materials import materials
from gearforge.design.presets import table
from gearforge.kinds.bevel import BEVEL_TRACES
from gearforge.kinds.layout.traces import UNIFORM_DEPTH_TRACES, Face, _usual_angle

DOCS = Path(__file__).parents[1] / "docs"
HARDWARE = table("hardware")


def text(page):
    return (DOCS / page).read_text(encoding="utf-8")


def rows(page, header):
    """The cells of each row of the one table that has this header."""
    [body] = re.findall(rf"^\| {re.escape(header)} \|\n\|[-:| ]+\n((?:\|.*\n)+)", text(page), re.MULTILINE)
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in body.splitlines()]


def names(cell):
    return re.findall(r"`([^`]+)`", cell)


def numbers(*cells):
    """Every number that stands by itself, so not that of M3 or PA66."""
    return [float(number) for number in re.findall(r"(?<![A-Za-z\d.])\d+(?:\.\d+)?", " ".join(cells))]


def listed(page, pattern):
    """What the pattern's group finds in a page's prose, however its lines break."""
    [found] = re.findall(pattern, " ".join(text(page).split()))
    return found


def test_printers():
    header = "`--printer` | backlash | bore allowance | foot chamfer | line width | bed"
    shown = {names(name)[0]: numbers(*cells) for name, *cells in rows("printing.md", header)}
    assert shown == {
        name: [it["backlash"], it["bore_allowance"], it["foot_chamfer"], it["line_width"], *it["bed"]]
        for name, it in table("printers").items()
        if name != "none"  # it is no printer, and has no allowances
    }


def test_profiles():
    keys = ("pressure_angle", "addendum", "dedendum", "root_radius")
    shown = {}
    for first, *cells in rows("flanks.md", "`--profile` | pressure angle | addendum | dedendum | root radius"):
        for place, name in enumerate(names(first)):  # a cell has one value for the row, or one for each of its names
            shown[name] = [values[place if len(values) > 1 else 0] for values in map(numbers, cells)]
    assert shown == {name: [it[key] for key in keys] for name, it in table("profiles").items()}


def test_shafts():
    header = "`--shaft` | diameter | shape | across flats"
    shown = {
        names(name)[0]: (float(size), shape, numbers(flats)) for name, size, shape, flats in rows("bodies.md", header)
    }
    words = {"spline": f"a spline of {HARDWARE['spline']['teeth']} teeth"}
    assert shown == {
        name: (it["diameter"], words.get(it["shape"], it["shape"]), [it["flats"]] if "flats" in it else [])
        for name, it in HARDWARE["shafts"].items()
    }


def test_bearings():
    shown = {}
    for shafts, cell in rows("bodies.md", "shaft | `--bearing`, with its outside and its width"):
        bores, bearings = numbers(shafts), cell.split(", ")
        for bore, bearing in zip(bores * len(bearings) if len(bores) == 1 else bores, bearings, strict=True):
            name, size = bearing.split()
            shown[name.strip("`")] = [bore, *numbers(size)]
    assert shown == HARDWARE["bearings"]


def test_motors():
    def cells(name, motor):
        shaft = HARDWARE["shafts"][name]
        nuts = "" if motor.get("is_tapped", True) else " with nuts"
        return [
            f"{motor['size']}" + (" square" if motor["holes"] == 4 else ""),
            f"{motor['boss']}",
            f"{motor['holes']} {motor['screw']}{nuts}, {motor['spacing']} apart",
            f"{shaft['diameter']}" + (f", flat {shaft['flats']}" if "flats" in shaft else ""),
            f"{motor['shaft_length']}",
        ]

    header = "motor | face | boss | screws | shaft | its length from the face"
    shown = {names(name)[0]: rest for name, *rest in rows("gearbox.md", header)}
    assert shown == {name: cells(name, motor) for name, motor in HARDWARE["motors"].items()}


def test_screws():
    assert re.findall(r"M[\d.]+", listed("bodies.md", r"The sizes are (M.*?), with")) == list(HARDWARE["screws"])


def test_rods():
    assert numbers(listed("gearbox.md", r"plain steel rod of (.*?) mm")) == list(map(float, HARDWARE["rods"]))


def test_keys():
    keys = table("keys")
    assert numbers(listed("bodies.md", r"DIN 6885-1, for (.*?) mm")) == [keys["smallest_shaft"], keys["keys"][-1][0]]


def test_shares_of_the_series():
    shown = dict(rows("identify.md", "before measuring | estimate"))["series"]
    series = table("series")
    assert numbers(shown) == [
        round(100 * series[name]["share"], 6) for name in ("module", "diametral_pitch", "fellows", "other")
    ]


def test_friction():
    shown = {pairing: numbers(cell) for pairing, cell in rows("rating.md", "pairing | μ")}
    assert shown["a plastic on itself"] == [materials()[name].friction for name in ("pa66", "pom", "pla")]
    assert shown["POM on PA, both moulded"] == [friction._POM_ON_PA]
    assert shown["a plastic on metal"] == [friction._MOULDED_ON_METAL]
    assert shown["grease; oil mist; circulating oil"] == [
        friction._LUBRICATED[it] for it in ("grease", "oil-mist", "oil")
    ]


def test_heat_coefficients():
    shown = {name: tuple(numbers(*cells)) for name, *cells in rows("rating.md", "pairing | k_ϑ, root | k_ϑ, flank")}
    assert shown == {
        "plastic on plastic": vdi_coefficients("dry", on_metal=False),
        "plastic on metal": vdi_coefficients("dry", on_metal=True),
        "in circulating oil": vdi_coefficients("oil", on_metal=False),
    }


def test_bevel_traces():
    header = "`--trace` | curve | default spiral angle | default taper"
    shown = {names(name)[0]: (sum(numbers(angle)), taper) for name, _, angle, taper in rows("bevel.md", header)}
    narrow = Face(toe=48, mean=50, end=52, crown_teeth=50)  # every trace reaches across it at its usual angle
    assert shown == {
        name: (_usual_angle(name, narrow), "uniform-depth" if name in UNIFORM_DEPTH_TRACES else "common-apex")
        for name in BEVEL_TRACES
    }
