"""From an xlsx, xls or ods workbook to rows of cells. Calamine gives the values, but not what is hidden."""

import datetime
import io
import posixpath
import zipfile
from typing import Any
from xml.etree.ElementTree import XML, Element, iterparse

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import Cell
from .grids import as_rows
from .table import HIDDEN, Line, Table, choose, listed

_MAX_UNPACKED_BYTES = 100_000_000
_MAX_AREA = 22_000_000  # Calamine makes room for every cell up to the furthest one.


def load_sheet(table: Table, content: bytes, wanted: str | int | None) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        if archive and sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 10**6} MB")
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
        if not names:
            raise InputError("it has no sheet of cells")
        visible.sort(key=lambda name: bool(words.why_not_times(name)))
        for name in visible if wanted is None else [names[choose("sheet", wanted, names)]]:
            table.sheet, table.notes, table.left_out = f"sheet {name!r}", [], {}
            hidden = _hidden(table, archive, name)
            _take_visible(table, book.get_sheet_by_name(name).to_python(skip_empty_area=False), *hidden)
            if sum(row.times for row in table.rows) > 2:
                break
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        raise InputError("it is damaged, cut short, password-protected or no workbook") from None
    later = visible[visible.index(name) :] if wanted is None else []
    if not words.time(name) and (rivals := list(filter(words.time, later))):
        raise InputError(f"it has a table, but sheet {rivals[0]!r} is named for times: choose with --sheet")
    others = [Line("sheet", at, [], Cell(other)) for at, other in enumerate(names, 1) if other != name]
    table.leave_out(others, "one sheet is read; choose with --sheet", check=wanted is None)


def _attribute(element: Element, name: str) -> str | None:
    """An attribute, in whichever namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), None)


def _hidden(table: Table, archive: zipfile.ZipFile | None, name: str) -> tuple[set[int], set[int]]:
    """The numbers of a sheet's hidden rows and columns."""
    if archive and "xl/workbook.xml" in archive.namelist():
        book, links = XML(archive.read("xl/workbook.xml")), XML(archive.read("xl/_rels/workbook.xml.rels"))
        sheet = next(sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == name)
        path = next(link.attrib["Target"] for link in links if link.get("Id") == _attribute(sheet, "id"))
        return _survey_xlsx(table, archive.read(posixpath.normpath(posixpath.join("/xl", path))[1:]))
    if archive and "content.xml" in archive.namelist():
        sheets = XML(archive.read("content.xml")).iterfind(".//{*}table")
        sheet = next(sheet for sheet in sheets if _attribute(sheet, "name") == name)
        if any(_attribute(part, "visibility") in ("collapse", "filter") for part in sheet.iter()):
            raise InputError("it has hidden rows or columns: show them, or save the workbook as xlsx")
    else:
        table.notes.append("in this format, hidden rows and columns are read like the rest")
    return set(), set()


def _survey_xlsx(table: Table, xml: bytes) -> tuple[set[int], set[int]]:
    """Find the hidden rows and columns, note formulas with no value, and refuse stray cells."""
    from openpyxl.utils import coordinate_to_tuple

    rows, columns, valueless = set(), set[int](), []
    number = height = width = 0
    for _, part in iterparse(io.BytesIO(xml)):
        if (tag := part.tag.rpartition("}")[2]) == "col" and _is_hidden(part, "width"):
            columns.update(range(int(part.attrib["min"]), min(int(part.attrib["max"]), 2**14) + 1))
        elif tag == "row":
            number = int(part.get("r", number + 1))  # A row or a cell need not say where it is.
            if _is_hidden(part, "ht"):
                rows.add(number)
            if filled := [cell for cell in part if len(cell)]:
                last, column = coordinate_to_tuple(filled[-1].get("r", f"A{number}"))
                height, width = max(height, last), max(width, column, len(filled))
                valueless += [cell.get("r", f"row {number}") for cell in filled if _lacks_value(cell)]
            part.clear()
    if height * width > _MAX_AREA:
        raise InputError(f"its cells reach row {height} and column {width}: delete stray ones")
    if valueless:
        table.notes.append(f"a formula has an error, or no saved value, in {listed(valueless)}")
    return rows, columns


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden", "").strip() in ("1", "true") or float(line.get(size) or 1) == 0


def _lacks_value(cell: Element) -> bool:
    is_formula = cell[0].tag.endswith("}f")
    return cell.get("t") == "e" or is_formula and cell.get("t") != "str" and not cell.findtext("{*}v")


def _take_visible(table: Table, values: list[list[Any]], rows: set[int], columns: set[int]) -> None:
    width = len(values[0]) if values else 0
    used = [at for at in range(1, width + 1) if at in columns and any(row[at - 1] != "" for row in values)]
    for row in values:
        for at in used:
            row[at - 1] = ""
        if {datetime.date, datetime.datetime} & set(map(type, row)):
            row[:] = map(_as_duration, row)
    table.rows = as_rows(enumerate(values, 1))
    hidden = [row for row in table.rows if row.number in rows] + [Line("column", at, []) for at in used]
    table.leave_out(hidden, HIDDEN, check=True)


def _as_duration(value: Any) -> Any:
    """A day or more in the format h:mm reaches us as a date just after the workbook's epoch."""
    if not isinstance(value, datetime.date) or value.year > 1905:
        return value
    text = value.isoformat()  # Excel counts a 29 February 1900.
    epoch = "1904-01-01" if text > "1904" else "1899-12-30" if text > "1900-03" else "1899-12-31"
    return datetime.datetime.fromisoformat(text) - datetime.datetime.fromisoformat(epoch)
