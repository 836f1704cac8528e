import re
import zipfile
from datetime import date

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

from optimizer.errors import InputError
from optimizer.models.catalogue import Column
from optimizer.tables import read_table

COLUMNS = (Column("id", text=True), Column("L", "m"), Column("h", "mm"), Column("psi"))
SHEET = "xl/worksheets/sheet1.xml"
RECORDS = [{"id": "a & b", "L": 4.25, "h": 180}, {"id": "7", "L": 3.5}]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "t.xlsx"


@pytest.fixture
def book():
    book = Workbook()
    for row in (
        ["id", "L [m]", "h", "note"],
        ["a & b", 4.25, 180, date(2024, 5, 1)],
        [7, "3,5", None, "=1/0"],
    ):
        book.active.append(row)
    return book


def read(book, path, edits=()):
    """Save the book, with each (part, pattern, replacement) applied to its XML, and read it."""
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for part, pattern, replacement in edits:
        parts[part], count = re.subn(pattern, replacement, parts[part])
        assert count
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return read_table(path, COLUMNS)


@pytest.mark.parametrize(
    "edits",
    [
        pytest.param([], id="plain"),
        pytest.param([(SHEET, "<v>180</v>", "<f>90*2</f><v>180</v>")], id="formula"),
        pytest.param([(SHEET, "<(c|row) ", r"\n <\1  ")], id="indented"),
        pytest.param([(SHEET, r"<(/?)(?=\w)", r"<\1x:"), (SHEET, "xmlns=", "xmlns:x=")], id="prefixed"),
        pytest.param([(SHEET, r' r="([A-C]?\d)"', "")], id="no addresses"),
    ],
)
def test_any_form_of_the_xml_gives_the_same(book, path, edits):
    assert read(book, path, edits).records() == RECORDS


def test_a_long_table_agrees_with_openpyxl(path):
    rng = np.random.default_rng(1)
    book = Workbook()
    book.active.append(["id", "L", "h"])
    for at in range(2500):
        book.active.append([f"{rng.choice(list('aü<&'))}{at}", rng.normal(), at if at % 3 else None])
    found = read(book, path).records()
    names, *rows = load_workbook(path).active.values
    assert found == [{n: it for n, it in zip(names, row, strict=True) if it is not None} for row in rows]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (date(2024, 5, 4), "turned this cell into a date"),
        ("=2*2", "never calculated"),
        ("#DIV/0!", "shows the error #DIV/0!"),
        ("1.250", "ambiguous"),
        (True, "not a number"),
    ],
)
def test_an_unusable_cell_is_named(book, path, value, cause):
    book.active["B2"] = value
    with pytest.raises(InputError, match=rf"t\.xlsx, sheet 'Sheet': cell B2 .*{cause}"):
        read(book, path)


def test_the_zero_stored_for_an_uncalculated_formula_is_no_value(book, path):
    zero = (SHEET, "<v>180</v>", "<f>90*2</f><v>0</v>")
    with pytest.raises(InputError, match=r"cell C2 .*never calculated"):
        read(book, path, [zero])
    assert read(book, path, [zero, ("xl/workbook.xml", 'fullCalcOnLoad="1"', "")]).columns["h"][0] == 0


@pytest.mark.parametrize("header", ["psi", "psi [%]"])
def test_number_formats_leave_values_as_they_look(book, path, header):
    cells = book.active
    cells["E1"], cells["E2"] = header, 0.3
    cells["E2"].number_format, cells["C2"].number_format = "0%", '0 "mm"'
    assert read(book, path).records()[0] == RECORDS[0] | {"psi": 0.3}


def test_merged_values_are_refused_but_a_merged_title_is_not(book, path):
    book.active.insert_rows(1)
    book.active["A1"] = "Floors"
    book.active.merge_cells("A1:D1")
    assert read(book, path).records() == RECORDS
    book.active.merge_cells("C3:C4")
    with pytest.raises(InputError, match="C3:C4 are merged"):
        read(book, path)


def test_hidden_cells_are_read_and_mentioned(book, path):
    book.active.row_dimensions[2].hidden = book.active.column_dimensions["C"].hidden = True
    sheet = read(book, path)
    assert sheet.records() == RECORDS
    assert sheet.notes == ["hidden rows are read too (1, from row 2).", "hidden columns are read too: h."]


def test_the_sheet_with_the_table_is_found_and_two_must_be_told_apart(book, path):
    second = book.copy_worksheet(book.active)
    second.title, second["C2"], second.sheet_state = "Rev B", 200, "hidden"
    book.create_sheet("Cover", 0).append(["L", "see the plan"])
    assert read(book, path).records() == RECORDS
    second.sheet_state = "visible"
    with pytest.raises(InputError, match="'Sheet', 'Rev B' each hold such a table"):
        read(book, path)
    assert read_table(path.with_name("t.xlsx#rev b"), COLUMNS).columns["h"][0] == 200


@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        pytest.param("<sheetData>", "<sheetData>" + " " * 2**25, "unpacks to 32 MB", id="inflated"),
        pytest.param("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "not built as", id="entities"),
        pytest.param("</sheetData>.*", "", "damaged", id="cut short"),
    ],
)
def test_a_broken_workbook_is_refused(book, path, pattern, replacement, cause):
    with pytest.raises(InputError, match=cause):
        read(book, path, [(SHEET, pattern, replacement)])
