"""Workbooks as other programs write them. Most are an empty one from openpyxl, with a sheet written out here."""

import datetime as dt
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH

from gearforge import DesignError, Spur, load_family
from gearforge.io.table import xlsx

GEAR = Spur(module=2, teeth=20)
NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'


def row(number, *cells):
    """A row of texts, numbers and cells that are given as XML."""

    def written(cell):
        if isinstance(cell, str):
            return cell if cell.startswith("<") else f'<c t="inlineStr"><is><t>{cell}</t></is></c>'
        return f"<c><v>{cell}</v></c>"

    return f'<row r="{number}">{"".join(map(written, cells))}</row>'


HEADER = row(1, "kind", "module", "teeth", "shift", "notes")


@pytest.fixture
def book(tmp_path):
    def read(rows, merged=(), calculation="", strings=""):
        empty = io.BytesIO()
        openpyxl.Workbook().save(empty)
        with zipfile.ZipFile(empty) as source:
            parts = {name: source.read(name).decode() for name in source.namelist()}
        spans = "".join(f'<mergeCell ref="{span}"/>' for span in merged)
        sheet = f"<worksheet {NAMESPACE}><sheetData>{rows}</sheetData><mergeCells>{spans}</mergeCells></worksheet>"
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings"
        link = f'<Relationship Id="texts" Type="{kind}" Target="texts.xml"/></Relationships>'
        parts["xl/worksheets/sheet1.xml"], parts["xl/texts.xml"] = sheet, f"<sst {NAMESPACE}>{strings}</sst>"
        parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace("</Relationships>", link)
        parts["xl/workbook.xml"] = re.sub("<calcPr[^>]*>", f"<calcPr {calculation}/>", parts["xl/workbook.xml"])
        with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as target:
            for name, content in parts.items():
                target.writestr(name, content)
        return load_family(tmp_path / "t.xlsx")

    return read


@pytest.fixture
def parsed(monkeypatch):
    """The names of the XML elements that were parsed."""
    names, iterparse = [], xlsx.iterparse

    def counting(source):
        for event, element in iterparse(source):
            names.append(element.tag.rpartition("}")[2])
            yield event, element

    monkeypatch.setattr(xlsx, "iterparse", counting)
    return names


@pytest.mark.parametrize("calculation", ['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"', 'calcCompleted="0"'])
@pytest.mark.parametrize("formula", ["<f>B2/10</f>", '<f t="shared" si="0"/>'])
def test_a_placeholder_is_not_a_formulas_value(book, calculation, formula):
    rows = HEADER + row(2, "spur", 2, 20, f"<c>{formula}<v>0</v></c>") + row(3, "spur", 2, 20, 0)
    bad, good = book(rows, calculation=calculation).samples
    assert "shift is a formula without a value" in bad.error and good.design == GEAR.replace(shift=0)


def test_the_later_cells_of_an_array_formula_have_no_value_either(book):
    first = '<c><f t="array" ref="D2:D3">B2:B3/10</f><v>0</v></c>'
    rows = HEADER + row(2, "spur", 2, 20, first) + row(3, "spur", 2, 20, 0) + row(4, "spur", 2, 20, 0)
    errors = [sample.error for sample in book(rows, calculation='fullCalcOnLoad="1"').samples]
    assert ["without a value" in str(error) for error in errors] == [True, True, False]


def test_calculated_formulas_are_read(book):
    cells = ("<c><f>B2-2</f><v>0</v></c>", "<c><f>B3/10</f><v>0.2</v></c>", '<c t="str"><f>""</f><v></v></c>')
    family = book(HEADER + "".join(row(number, "spur", 2, 20, cell) for number, cell in enumerate(cells, 2)))
    assert (list(family), family.warnings) == ([GEAR.replace(shift=0), GEAR.replace(shift=0.2), GEAR], ())


def test_a_value_that_the_file_does_not_vouch_for_is_read_with_a_warning(book):
    family = book(HEADER + row(2, "spur", 2, 20, "<c><f>B2/10</f><v>0.2</v></c>"), calculation='fullCalcOnLoad="1"')
    assert (list(family), [it.code for it in family.warnings]) == ([GEAR.replace(shift=0.2)], ["old-values"])


@pytest.mark.parametrize("remark", ["# greased pairs", "Greased pairs"])
@pytest.mark.parametrize("span", ["A3:B3", "A3:E3", "A3:XFD20000"])
def test_a_merged_remark_is_no_sample(book, remark, span):
    rows = HEADER + row(2, "spur", 2, 20) + row(3, remark) + '<row r="20000"><c r="A20000"/></row>'
    family = book(rows + row(20001, "spur", 2, 30), [span])
    assert [(it.source, it.design.teeth) for it in family.samples] == [("row 2", 20), ("row 20001", 30)]


def test_a_remark_merged_over_the_name_and_the_notes_is_no_sample(book):
    rows = row(1, "name", "notes", "kind", "module", "teeth") + row(2, "Greased") + row(3, "a", "b", "spur", 2, 20)
    assert [sample.name for sample in book(rows, ["A2:B2"]).samples] == ["a"]


def test_merged_cells_that_are_no_remark(book):
    rows = row(1, "kind", "module", "teeth_1", "teeth_2", "notes") + row(2, "<c/>", "mm")
    rows += row(3, "spur", 2, 20, 30, "a", "b") + row(5, "<c/>", "<c/>", 25)
    merged = ["A1:A2", "E1:F1", "A3:A5", "B3:B5", "C3:C4", "D3:D4", "C5:D5"]
    assert list(book(rows, merged)) == [GEAR.replace(teeth=(20, 30)), GEAR.replace(teeth=(25, 25))]


def test_a_far_cell_costs_no_more_than_a_near_one(book, tmp_path):
    rows = row(2, "spur", 2, 20, '<c r="XFD2" s="0"/>') + row(
        1_048_576, "spur", 2, 20, '<c r="XFD1048576"><v>7</v></c>'
    )
    good, bad = book(HEADER + rows).samples
    assert good.design == GEAR and "7 stands in a column without a heading" in bad.error
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        assert [len(it.cells) for it in xlsx.Workbook(archive).rows("Sheet")] == [5, 3, 4]


def test_formatted_rows_below_the_table_are_not_parsed(book, parsed):
    empty = "".join(row(number, '<c s="0"/>') for number in range(3, 50_000))
    assert list(book(HEADER + row(2, "spur", 2, 20) + empty)) == [GEAR]
    assert parsed.count("row") == 2


def test_a_workbook_of_too_many_rows_is_read_only_up_to_the_limit(book, parsed):
    rows = "".join(row(number + 2, f'<c t="s"><v>{number}</v></c>', 2, 20) for number in range(40_000))
    with pytest.raises(DesignError, match="limit is 10,000"):
        book(HEADER + rows, strings="<si><t>spur</t></si>" * 40_000)
    assert (parsed.count("row"), parsed.count("si")) == (10_002, 10_001)


def test_damage_far_down_a_sheet_is_named(book):
    rows = "".join(row(number, "spur", 2, 20) for number in range(2, 500))
    with pytest.raises(DesignError, match="damaged"):
        book(HEADER + rows + row(500, '<c t="s"><v>9</v></c>'))


def test_fonts_truth_values_hidden_sheets_and_the_calendar_of_1904(tmp_path):
    saved = openpyxl.Workbook()
    saved.epoch = MAC_EPOCH
    saved.active.append(["kind", "module", "teeth", "name", "label"])
    saved.active.append([CellRichText("sp", TextBlock(InlineFont(b=True), "ur")), 2, 20, dt.date(2026, 5, 7), True])
    hidden = saved.create_sheet("Old", 0)
    hidden.append(["kind", "module"])
    hidden.sheet_state, saved.active = "hidden", 1
    saved.save(tmp_path / "t.xlsx")
    family = load_family(tmp_path / "t.xlsx")
    assert (list(family), family.warnings) == ([Spur(module=2, teeth=20, name="2026-05-07", label="True")], ())
