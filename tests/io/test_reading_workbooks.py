import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

import deplib

TABLES = Path(__file__).parent / "tables"
SHEET = "xl/worksheets/sheet1.xml"
ROWS = [["Job", "Cut", "Weld", "Paint"], ["A", 7, 3, 6], ["B", 4, 7, 9], ["C", 8, 6, 5]]
TIMES = [row[1:] for row in ROWS[1:]]
OTHER = [["Job", "Cut"], ["A", 70], ["B", 40], ["C", 80]]


def workbook(sheets, change=lambda sheet: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(sheet)
    book.save(content)
    return content.getvalue()


def rewritten(content, member, old, new):
    source, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    assert old in source.read(member)
    with zipfile.ZipFile(copy, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new, name == member))
    return copy.getvalue()


def test_hidden_rows_and_columns_are_left_out_with_a_note(read):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[40].hidden = True
        sheet.column_dimensions.group("B", "C", hidden=True)
        sheet.column_dimensions.group("H", "XFD", hidden=True)

    found = read(workbook({"Read me": [["Hello"]], "Plan": ROWS}, hide))
    assert found.times.tolist() == [[6], [5]]
    assert found.notes[0] == "left out row 3, column 2, column 3: hidden in the workbook"


def respelt(content, change):
    """The same workbook, with the XML of its sheet spelt another way."""
    xml = zipfile.ZipFile(io.BytesIO(content)).read(SHEET)
    return rewritten(content, SHEET, xml, change(xml.decode()).encode())


spellings = pytest.mark.parametrize(
    "spelling",
    [
        pytest.param(lambda xml: xml.replace('"', "'"), id="single quotes"),
        pytest.param(lambda xml: xml.replace('hidden="1"', 'hidden="true"'), id="true"),
        pytest.param(lambda xml: xml.replace('="', ' = "'), id="spaces"),
        pytest.param(lambda xml: re.sub(r"<(row|col|c) ", "<\\1\n\t", xml).replace("><", ">\n<"), id="lines"),
        pytest.param(lambda xml: re.sub("(</?)", r"\1ss:", xml).replace("xmlns=", "xmlns:ss="), id="prefix"),
        pytest.param(lambda xml: re.sub(r'<row r="\d"', "<row", xml), id="no row numbers"),
        pytest.param(lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml), id="order"),
        pytest.param(lambda xml: xml.replace("<row", '<!-- <row r="2" hidden="1"> --><row', 1), id="comment"),
        pytest.param(lambda xml: xml.replace('<row r="2"', '<row r="2" hidden="false"'), id="false"),
        pytest.param(lambda xml: xml.replace('r="3" hidden="1"', 'r="3" ht="0"'), id="no height"),
    ],
)


@spellings
def test_what_is_hidden_is_found_however_the_xml_is_spelt(read, spelling):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True

    assert read(respelt(workbook({"Plan": ROWS}, hide), spelling)).times.tolist() == [[7, 6], [8, 5]]


@spellings
def test_bad_formulas_and_stray_cells_are_found_however_the_xml_is_spelt(read, spelling):
    with pytest.raises(deplib.InputError, match="formula.* B5, C5"):
        read(respelt(workbook({"Plan": [*ROWS, ["D", "#DIV/0!", "=B2*2", 2]]}), spelling))
    with pytest.raises(deplib.InputError, match="stray"):  # Before memory is taken for them.
        read(respelt(workbook({"Plan": ROWS}, lambda sheet: sheet.cell(50_000, 500, "x")), spelling))


@pytest.mark.parametrize("attribute", [b'table:visibility="filter"', b"table:visibility = 'collapse'"])
def test_what_the_other_formats_hide_is_not_passed_over(read, attribute):
    content = (TABLES / "opendocument_sheet.ods").read_bytes()
    hiding = rewritten(content, "content.xml", b"<table:table-row>", b"<table:table-row %s>" % attribute)
    with pytest.raises(deplib.InputError, match="hidden"):
        read(hiding)
    assert "hidden" in read((TABLES / "old_excel_workbook.xls").read_bytes()).notes[0]


@pytest.mark.parametrize("first", ["Costs", "Due dates", "Setup times", "Preise", "Mengen und Kosten"])
def test_a_sheet_that_is_named_for_something_else_is_passed_over(read, first):
    found = read(workbook({first: OTHER, "Data": ROWS}))
    assert found.times.tolist() == TIMES and first in found.notes[0] and "sheet 'Data'" in found.account


@pytest.mark.parametrize("second", ["Times", "Processing times", "Bearbeitungszeiten", "Durées", "Tiempos"])
def test_a_later_sheet_that_is_named_for_times_must_be_chosen_or_refused(read, second):
    content = workbook({"Stock": OTHER, second: ROWS})
    with pytest.raises(deplib.InputError, match=f"{second}.*--sheet"):
        read(content)
    assert read(content, sheet=second).times.tolist() == TIMES


@pytest.mark.parametrize("value", ["=B2*2", "#DIV/0!"])
def test_a_formula_without_a_value_is_named_with_its_sheet(read, value):
    with pytest.raises(deplib.InputError, match="sheet 'Plan': row 5, column 3: .*formula.* C5"):
        read(workbook({"Plan": [*ROWS, ["D", 1, value, 2]]}))
    assert "B5" in read(workbook({"Plan": [*ROWS, [None, value]]})).notes[0]


def test_a_formula_is_read_as_its_saved_value(read):
    content = workbook({"Plan": [*ROWS, ["D", 1, "=B2*2", 2]]})
    found = read(rewritten(content, SHEET, b"<v />", b"<v>14</v>"))
    assert (found.times[3].tolist(), found.notes) == ([1, 14, 2], ())


def test_merged_headings(read):
    def merge(sheet):
        for cells in ("A1:E1", "A2:A3", "B2:D2", "E2:E3"):
            sheet.merge_cells(cells)

    top = [["Plan"], ["Job", "Time (min)", None, None, "Due"], [None, *ROWS[0][1:]]]
    found = read(workbook({"Plan": top + [[*row, 5] for row in ROWS[1:]]}, merge))
    assert (found.times.tolist(), found.machine_names) == (TIMES, ("Cut", "Weld", "Paint"))


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm:ss"])
def test_durations_of_any_length(read, style, epoch):
    def format_cells(sheet):
        sheet.parent.epoch = epoch
        for cell in sheet[1][1:]:
            cell.number_format = style

    days = [0, 0.0625, 1, 1.25, 70.5]
    found = read(workbook({"Plan": [["A", *days]]}, format_cells))
    assert found.times.tolist() == [[datetime.timedelta(day).total_seconds() for day in days]]
