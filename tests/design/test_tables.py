import datetime as dt
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gearforge import Bevel, DesignError, Planetary, Spur, load_family
from gearforge.io import families

CLEAN = "name,kind,module,teeth,width,pressure_angle\nGröße,spur,1.5,20:40,8,22.5\nb,bevel,2,25:50,,\n"
MEANT = [
    Spur(name="Größe", module=1.5, teeth=(20, 40), width=8, pressure_angle=22.5),
    Bevel(name="b", module=2, teeth=(25, 50)),
]
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def text(tmp_path):
    def read(content, saved="utf-8", name="t.csv", **options):
        (tmp_path / name).write_bytes(content.encode(saved))
        return load_family(tmp_path / name, **options)

    return read


@pytest.fixture
def sheet(tmp_path):
    def read(*rows, edit=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        if edit:
            edit(book)
        book.save(tmp_path / "t.xlsx")
        return load_family(tmp_path / "t.xlsx")

    return read


def codes(family):
    return [warning.code for warning in family.warnings]


@pytest.mark.parametrize(
    "saved", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
)
def test_unicode(text, saved):
    family = text(CLEAN, saved)
    assert (list(family), family.warnings) == (MEANT, ())


@pytest.mark.parametrize(
    "content",
    [
        CONTINENTAL,
        "sep=;\n" + CONTINENTAL,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("1.5", '"1,5"').replace("22.5", '"22,5"'),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n"),
        "Module, teeth and all\n\n" + CLEAN.replace("\nb,", "\n,,,,,\n\n# later\nb,"),
        "NAME,Kind,Module (mm),Teeth,Width / mm,Pressure-Angle [°]" + CLEAN[CLEAN.index("\n") :],
        "Sample,--kind,m,z,width_mm,PressureAngle" + CLEAN[CLEAN.index("\n") :],
        CLEAN.replace("angle\n", "angle\n,,mm,-,[mm],deg\n"),
        CLEAN.replace("1.5", "1.5 mm").replace("22.5", "22.5°"),
        CLEAN.replace("angle\n", "angle,Notes\n").replace("22.5", "22.5,anything"),
        CLEAN.replace("teeth", "Teeth 1,teeth_2").replace(":", ","),
    ],
)
def test_saved_differently(text, content):
    family = text(content)
    assert (list(family), family.warnings) == (MEANT, ())


def test_txt_may_be_a_table_or_toml(text):
    assert list(text(CLEAN.replace(",", "\t"), "utf-16", "t.txt")) == MEANT
    assert list(text('kind = "spur"\nmodule = 2\nteeth = 20', name="t.toml.txt")) == [Spur(module=2, teeth=20)]


def test_a_guessed_code_page_is_told_only_where_it_matters(text):
    family = text(CONTINENTAL, "cp1252")
    assert list(family) == MEANT
    assert "'Größe'" in family.warnings[0].message and "--encoding" in family.warnings[0].message
    assert codes(text("kind;module;teeth;pressure angle (°)\nspur;2;20;25", "cp1252")) == []
    assert text(CLEAN.replace("Größe", "Образец"), "cp1251").samples[0].name == "Образец"
    czech = text(CLEAN.replace("Größe", "vzorek č. 1"), "cp1250", encoding="cp1250")
    assert (czech.samples[0].name, czech.warnings) == ("vzorek č. 1", ())
    with pytest.raises(DesignError, match="--encoding"):
        text(CLEAN, encoding="klingon")


def test_separate_columns_fit_each_rows_gears(text):
    rows = (
        "kind,module,teeth_1,teeth_2,width_1,width_2,width_3\nspur,2,20,,9,,\nspur,2,20,30,9,,\nplanetary,2,18,21,7,8,9"
    )
    assert list(text(rows)) == [
        Spur(module=2, teeth=20, width=9),
        Spur(module=2, teeth=(20, 30), width=(9, None)),
        Planetary(module=2, teeth=(18, 21), width=(7, 8, 9)),
    ]


@pytest.mark.parametrize(
    ("cell", "teeth"), [("36:30:00", (36, 30)), ("8:40:00 PM", (20, 40)), ("20:08", (20, 8)), ("09:20", (9, 20))]
)
def test_a_time_is_read_back_as_a_pair(text, cell, teeth):
    family = text(f"kind,module,teeth\nspur,2,{cell}")
    assert list(family) == [Spur(module=2, teeth=teeth)]
    assert "row 2" in family.warnings[0].message and "teeth_1" in family.warnings[0].message


@pytest.mark.parametrize(
    ("cell", "teeth"),
    [
        (dt.time(20, 40), (20, 40)),
        (dt.timedelta(hours=36, minutes=30), (36, 30)),
        (dt.datetime(1900, 1, 1, 12, 30), (36, 30)),
    ],
)
def test_a_workbooks_time_is_read_back_as_a_pair(sheet, cell, teeth):
    family = sheet(["Kind", "Module", "Teeth", "Width"], ["spur", 2, cell, dt.time(14, 10)])
    assert (list(family), codes(family)) == ([Spur(module=2, teeth=teeth, width=(14, 10))], ["time-as-pair"])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("2,0.861111111,8,,", "such as 20:40 into a time"),
        ("2,1.5208333,8,,", "such as 36:30 into a time"),
        ("2,20:40,0.590277778,,", "such as 14:10 into a time"),
        ("01-May,20:40,8,,", "into a date"),
        ("2,20:40,7,5,,", "decimal comma"),
        ('2,20:40,8,1.5,"1,385"', "may be 1385 or 1.385"),
        ("2,20:40,8,,,stray", "without a heading"),
        ("2,20:40,8 yd,,", "unknown unit"),
    ],
)
def test_a_spoilt_row_is_refused_alone(text, cells, cause):
    bad, good = text(f"name,kind,module,teeth,width,torque,speed\n\nbad,spur,{cells}\ngood,spur,2,20,8,,").samples
    assert (bad.name, bad.source, good.error) == ("bad", "row 3", None)
    assert cause in bad.error


@pytest.mark.parametrize(
    ("key", "cell", "cause"),
    [
        ("shift", "0.25-", "write -0.25 or 0.25"),
        ("shift", "0,25 −", "write -0,25 or 0,25"),
        ("shift", "0.1:0.25–", "write -0.25 or 0.25"),
        ("shift", "0.25*", "not a number"),
        ("shift", "0.25 m-", "not a number"),
        ("shift", "(0.25)", "not a number"),
        ("bore_allowance", "0.1- mm", "not a number"),
        ("bore_allowance", "0.1 mm-", "not a number"),
        ("pressure_angle", "20°-", "not a number"),
        ("width", "10²", "not a number"),
        ("width", "1½", "write 1½in for inches, or 1.5 for mm"),
        ("width", "#DIV/0!", "a spreadsheet's error"),
        ("label", "#N/A", "a spreadsheet's error"),
        pytest.param("teeth", "1" * 100_000 + "x", "100,001 characters", id="long"),
    ],
)
def test_no_sign_or_mark_is_dropped_from_a_number(text, key, cell, cause):
    keys = {"kind": "spur", "module": "2", "teeth": "20:40", key: cell}
    assert cause in text(";".join(keys) + "\n" + ";".join(keys.values())).samples[0].error


def test_a_unit_may_have_a_minus_inside_it(text):
    (design,) = text("kind,module,teeth,shift,torque,speed\nspur,２ mm,20:40,–0.25 m:0.25 [-],3 N-m,900 min⁻¹")
    assert design == Spur(module=2, teeth=(20, 40), shift=(-0.25, 0.25), torque=3, speed=900)


def test_a_spreadsheets_error_is_no_remark(text):
    bad, good = text("kind,module,teeth\n#REF!,2,20\n#TODO?\n#big!,2,9\n# spur,2,30\nspur,2,40").samples
    assert "'#REF!', a spreadsheet's error" in bad.error and good.design == Spur(module=2, teeth=40)


def test_a_tab_separated_table_with_a_long_tail_of_empty_rows(text):
    assert list(text(CLEAN.replace(",", "\t") + "\t\t\t\t\t\n" * 200_000, name="t.txt")) == MEANT


def test_too_many_rows_are_refused_before_any_design_is_made(text, monkeypatch):
    made = []
    monkeypatch.setattr(families, "design_from", lambda *keys: made.append(keys))
    with pytest.raises(DesignError, match="limit is 10,000"):
        text("kind,module,teeth\n" + "spur,2,20\n" * 10_001)
    assert made == []


@pytest.mark.parametrize(
    ("content", "saved"),
    [
        (CLEAN, "cp500"),
        (CLEAN.replace("angle", "angle (°)"), "mac-roman"),
        (CLEAN.replace("Größe", "歯車"), "iso-2022-jp"),
        ("種類,モジュール\n平歯車,2", "shift-jis"),
    ],
)
def test_an_unknown_encoding_is_named_as_the_cause(text, content, saved):
    with pytest.raises(DesignError, match=r"(an unknown|not text in a known) encoding.*UTF-8"):
        text(content, saved)


@pytest.mark.parametrize(
    ("content", "saved"),
    [(CLEAN.replace("Größe", "歯車"), "shift-jis"), ("kind,m,z,pressure_angle\nspur,2,20,25°", "cp850")],
)
def test_a_cell_in_an_unknown_encoding_is_read_once_that_is_given(text, content, saved):
    assert "unknown encoding" in text(content, saved).warnings[0].message
    assert list(text(content, saved, encoding=saved)) == list(text(content))


def test_three_decimals_and_thousands(text):
    (design,) = text("kind;module;teeth;dedendum;torque;speed\nspur;2;20:40;1,167;1,125;1 385")
    assert (design.dedendum, design.torque, design.speed) == (1.167, 1.125, 1385)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("module", "modul"), "row 1: column 'modul' is not an option. Did you mean module"),
        (CLEAN.replace("width", "Width (Nm)"), "given in mm, and 'Nm' is a torque"),
        (CLEAN.replace("width", "Addendum (mm)"), "given in modules"),
        (CLEAN.replace("width", "Module"), "two columns give module"),
        ("module,teeth\n2,20", "kind is missing"),
        ("kind,module,teeth\n", "no samples"),
        ("", "no header"),
        (CLEAN.replace("Größe", '"Größe'), "line 2: a quotation mark"),
        pytest.param("kind,module,teeth\n" + "x,,\n" * 10_001, "limit is 10,000", id="too long"),
    ],
)
def test_a_file_that_cannot_be_read_names_the_cause(text, content, cause):
    with pytest.raises(DesignError, match=cause):
        text(content)


def test_workbook_with_a_title_merged_cells_and_other_sheets(sheet):
    def edit(book):
        book.active.merge_cells("C4:C5")
        book.create_sheet("Read me", 0).append(["nothing here"])
        book.create_sheet("Old").append(["kind", "module"])

    rows = [["Samples"], [], ["name", "kind", "Module (mm)", "teeth"], [1, "spur", 1.5, 20.0], ["b", "spur", None, 30]]
    family = sheet(*rows, edit=edit)
    assert list(family) == [Spur(name="1", module=1.5, teeth=20), Spur(name="b", module=1.5, teeth=30)]
    assert (family.samples[1].source, codes(family)) == ("row 5", ["other-sheets"])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("=2*4", "formula without a value"), (dt.date(2026, 5, 7), "date"), (14 / 24 + 1 / 144, "14:10")],
)
def test_a_workbooks_cell_is_never_taken_for_the_default(sheet, cell, cause):
    assert cause in sheet(["kind", "module", "teeth", "width"], ["spur", 2, "20:40", cell]).samples[0].error


def test_what_is_no_workbook(tmp_path):
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    with zipfile.ZipFile(tmp_path / "open.ods", "w") as archive:
        archive.writestr("content.xml", "")
    for name in ("old.xls", "open.ods"):
        with pytest.raises(DesignError, match="Save it as XLSX or CSV"):
            load_family(tmp_path / name)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=100)
@given(st.lists(st.text('0123456789:.,;- "#\n\0é°mPM²', max_size=9), max_size=6), st.binary(max_size=4))
def test_any_table_gives_designs_or_causes(tmp_path, cells, tail):
    (tmp_path / "t.csv").write_bytes(f"kind,module,teeth,width_1,shift,name\nspur,{','.join(cells)}".encode() + tail)
    try:
        samples = load_family(tmp_path / "t.csv").samples
    except DesignError as error:
        assert "t.csv" in str(error)
    else:
        assert all((sample.design is None) != (sample.error is None) for sample in samples)
