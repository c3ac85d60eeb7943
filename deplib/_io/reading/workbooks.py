"""From an xlsx, xls or ods workbook to the rows of one sheet, less what is hidden."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

from ..._plumbing.checks import InputError
from .cells import NO_VALUE, Cell
from .grids import as_rows
from .surveys import Survey, survey_ods, survey_xlsx
from .table import HIDDEN, Line, Table, choose, listed, quoted

_MAX_UNPACKED_BYTES = 100_000_000
_Sheet = tuple[list[list[Any]], Survey]
_Book = tuple[dict[str, bool], Callable[[str], _Sheet]]  # Whether each sheet is visible, and how to load it.


def load_sheet(table: Table, content: bytes, wanted: str | int | None) -> None:
    """Fill the table from the sheet that is wanted, or else from the only visible one that has a table."""
    try:
        sheets, load = _open_zipped(content) if content.startswith(b"PK") else _open_xls(content)
        names = list(sheets)
        if not names:
            raise InputError("it has no sheet of cells")
        visible = [name for name in names if sheets[name]] or names
        tried = visible if wanted is None else [names[choose("sheet", wanted, names)]]
        loaded = {name: _lines(*load(name)) for name in tried}
    except (InputError, KeyboardInterrupt, MemoryError, ImportError, Warning):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        raise InputError("it is damaged, cut short, password-protected or no workbook") from None
    found = [name for name, (rows, _) in loaded.items() if _has_table(rows)] or tried[:1]
    if len(found) > 1:
        flags = listed(f"--sheet {quoted(name) or names.index(name) + 1}" for name in found)
        raise InputError(f"several sheets hold a table: for the one with the times, give one of {flags}")
    table.sheet, (table.rows, hidden) = f"sheet {found[0]!r}", loaded[found[0]]
    table.leave_out(hidden, HIDDEN)
    others = [Line("sheet", at, [], Cell(name)) for at, name in enumerate(names, 1) if name not in found]
    table.leave_out(others, "one sheet is read; choose with --sheet")


def _has_table(rows: list[Line]) -> bool:
    return sum(row.times > 0 for row in rows) > 1 and sum(row.times for row in rows) > 2


def _lines(values: list[list[Any]], survey: Survey) -> tuple[list[Line], list[Line]]:
    """The rows, and the rows and columns that are hidden but not empty."""
    used = set()
    for number, row in enumerate(values, 1):
        for column in survey.valueless.get(number, []):
            row += [""] * (column - len(row))
            row[column - 1] = NO_VALUE
        for at in [at for at, value in enumerate(row) if at + 1 in survey.hidden_columns and value != ""]:
            used.add(at + 1)
            row[at] = ""
        if {datetime.date, datetime.datetime} & set(map(type, row)):
            row[:] = map(_as_duration, row)
    rows = as_rows(enumerate(values, 1))
    hidden = [row for row in rows if row.number in survey.hidden_rows]
    return rows, hidden + [Line("column", number, []) for number in sorted(used)]


def _as_duration(value: Any) -> Any:
    """A day or more in the format h:mm reaches us as a date just after the workbook's epoch."""
    if not isinstance(value, datetime.date) or value.year > 1905:
        return value
    text = value.isoformat()  # Excel counts a 29 February 1900.
    epoch = "1904-01-01" if text > "1904" else "1899-12-30" if text > "1900-03" else "1899-12-31"
    return datetime.datetime.fromisoformat(text) - datetime.datetime.fromisoformat(epoch)


def _open_zipped(content: bytes) -> _Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED_BYTES:
        raise InputError(f"it unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 10**6} MB")
    if "xl/workbook.bin" in archive.namelist():
        raise InputError("it is an xlsb workbook, which is not read: save it as xlsx")
    # Calamine loads all the sheets of an ods file as it opens it, so those are surveyed first.
    is_ods = "content.xml" in archive.namelist()
    survey_of = survey_ods(archive).__getitem__ if is_ods else partial(survey_xlsx, archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(name: str) -> _Sheet:
        survey = survey_of(name)
        # Version 0.12 warns that it will stop loading merged ranges, which we do not use.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return values + [[] for _ in range(len(values), max(survey.valueless, default=0))], survey

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}, load


def _open_xls(content: bytes) -> _Book:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        others = {xlrd.XL_CELL_ERROR: NO_VALUE, xlrd.XL_CELL_BOOLEAN: bool(cell.value)}
        return others.get(cell.ctype, cell.value)

    def load(name: str) -> _Sheet:
        sheet = book.sheet_by_name(name)
        rows = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden or not row.height}
        columns = {at + 1 for at, column in sheet.colinfo_map.items() if column.hidden or not column.width}
        return [list(map(value, row)) for row in sheet.get_rows()], Survey(rows, columns)

    return {sheet.name: not sheet.visibility for sheet in book.sheets()}, load
