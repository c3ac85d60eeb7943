import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from python_calamine import CalamineWorkbook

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


def test_hidden_rows_and_columns_are_left_out(read):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[40].hidden = True
        sheet.column_dimensions.group("B", "C", hidden=True)
        sheet.column_dimensions.group("H", "XFD", hidden=True)

    found = read(workbook({"Read me": [["Hello"]], "Plan": ROWS}, hide))
    assert found.times.tolist() == [[6], [5]]
    assert "left out: row 3, column 2, column 3: hidden in the workbook" in found.account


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
    with pytest.raises(deplib.InputError, match="row 5, column 2: the formula"):
        read(respelt(workbook({"Plan": [*ROWS, ["D", "#DIV/0!", "=B2*2", 2]]}), spelling))
    with pytest.raises(deplib.InputError, match="stray"):  # Before memory is taken for them.
        read(respelt(workbook({"Plan": ROWS}, lambda sheet: sheet.cell(50_000, 500, "x")), spelling))


def ods(old, new):
    return rewritten((TABLES / "opendocument_sheet.ods").read_bytes(), "content.xml", old, new)


@pytest.mark.parametrize("attribute", [b'table:visibility="filter"', b"table:visibility = 'collapse'"])
def test_what_an_ods_sheet_hides_is_left_out(read, attribute):
    whole = read((TABLES / "opendocument_sheet.ods").read_bytes()).times
    row, next_row = b"</table:table-row><table:table-row>", b"</table:table-row><table:table-row %s>"
    assert read(ods(row, next_row % attribute)).times.tolist() == whole[1:].tolist()
    columns = b'<table:table-column table:number-columns-repeated="2"/><table:table-column %s/>' % attribute
    found = read(ods(b'"Times">', b'"Times">' + columns))
    assert found.times.tolist() == whole[:, [0, 2]].tolist()


def test_an_error_in_an_ods_cell_is_not_taken_for_a_skipped_machine(read):
    error = b'"string" office:string-value="" xmlns:calcext="urn:calcext" calcext:value-type="error"'
    with pytest.raises(deplib.InputError, match="row 2, column 2: the formula"):
        read(ods(b'"float" office:value="26"', error), skipped_as_zero=True)


def test_an_xls_workbook_with_hidden_lines_durations_an_error_and_a_stray_cell(read):
    content = (TABLES / "several_sheets.xls").read_bytes()
    found = read(content, sheet="Hidden")
    assert found.times.tolist() == [[7, 6], [8, 5]] and "row 3, column 3: hidden" in found.account
    assert read(content, sheet="Durations").times.tolist() == [[5400, 108_000], [333, 0]]
    with pytest.raises(deplib.InputError, match="row 3, column 3: the formula"):
        read(content, sheet="Error", skipped_as_zero=True)
    found = read(content, sheet="Stray")  # In the last cell that the format has.
    assert found.times.tolist() == TIMES and "row 65536" in found.account


@pytest.mark.parametrize("before", [b"", b'</table:table><table:table table:name="Other">'])
def test_a_far_cell_in_an_ods_file_is_refused_before_memory_is_taken_for_it(read, monkeypatch, before):
    cell = b'<table:table-cell office:value-type="float" office:value="1"/>'
    gap = b'<table:table-cell table:number-columns-repeated="1000"/>'
    rows = b'<table:table-row table:number-rows-repeated="99999">%s</table:table-row>' % gap
    end = b"</table:table>"
    assert read(ods(end, before + rows + end)).jobs == 5  # Empty space alone does no harm.
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    with pytest.raises(deplib.InputError, match="column 1001: delete stray"):
        read(ods(end, before + rows + b"<table:table-row>%s</table:table-row>" % (gap + cell) + end))


@pytest.mark.filterwarnings("error")
def test_a_warning_from_calamine_is_no_damage(read, monkeypatch):
    class Warns:
        def __init__(self, file):
            self.book = CalamineWorkbook.from_filelike(file)
            self.sheets_metadata = self.book.sheets_metadata

        def get_sheet_by_name(self, name):
            warnings.warn("a default will change", DeprecationWarning, stacklevel=2)  # As version 0.12 does.
            return self.book.get_sheet_by_name(name)

    monkeypatch.setattr("python_calamine.CalamineWorkbook", SimpleNamespace(from_filelike=Warns))
    assert read(workbook({"Plan": ROWS})).times.tolist() == TIMES


@pytest.mark.parametrize("other", ["Stock", "Costs", "Setup times"])
def test_one_of_several_tables_must_be_chosen(read, other):
    content = workbook({"Times": ROWS, "Read me": [["Week", 12]], other: OTHER})
    with pytest.raises(deplib.InputError, match=f"--sheet Times, --sheet .?{other}"):
        read(content)
    found = read(content, sheet="Times")
    assert found.times.tolist() == TIMES and other in found.account


@pytest.mark.parametrize("value", ["=B2*2", "#DIV/0!"])
def test_a_formula_without_a_value_is_named_with_its_sheet(read, value):
    with pytest.raises(deplib.InputError, match="sheet 'Plan': row 5, column 3: the formula"):
        read(workbook({"Plan": [*ROWS, ["D", 1, value, 2]]}), skipped_as_zero=True)
    with pytest.raises(deplib.InputError, match="column 5: the formula"):
        read(workbook({"Plan": [[*ROWS[0], "Xyz"], *([*row, value] for row in ROWS[1:])]}))
    totals = [[*ROWS[0], "Total"], *([*row, value] for row in ROWS[1:]), ["Total", value, value, value]]
    assert read(workbook({"Plan": totals})).times.tolist() == TIMES


def test_a_formula_is_read_as_its_saved_value(read):
    content = workbook({"Plan": [*ROWS, ["D", 1, "=B2*2", 2]]})
    found = read(rewritten(content, SHEET, b"<v />", b"<v>14</v>"))
    assert found.times[3].tolist() == [1, 14, 2]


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
