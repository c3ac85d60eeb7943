"""What calamine does not say of an xlsx or ods sheet: what is hidden, which formulas failed, and its extent."""

import posixpath
import zipfile
from dataclasses import dataclass, field
from xml.etree.ElementTree import XML, Element, iterparse

from ..._plumbing.checks import InputError

_MAX_AREA = 3_000_000  # Calamine makes room for every cell up to the furthest one.
_MAX_COLUMNS = 2**14


@dataclass
class Survey:
    """Rows and columns count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    valueless: dict[int, list[int]] = field(default_factory=dict)  # By row, the columns of failed formulas.
    height: int = 0
    width: int = 0

    def reach(self, sheet: str, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row), max(self.width, column)
        if self.height * self.width > _MAX_AREA:
            extent = f"row {self.height} and column {self.width}"
            raise InputError(f"the cells of sheet {sheet!r} reach {extent}: delete stray ones")


def _attribute(element: Element, name: str) -> str:
    """An attribute, in whichever namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def survey_xlsx(archive: zipfile.ZipFile, name: str) -> Survey:
    from xlsxwriter.utility import xl_cell_to_rowcol

    book, links = XML(archive.read("xl/workbook.xml")), XML(archive.read("xl/_rels/workbook.xml.rels"))
    sheet = next(sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == name)
    path = next(link.attrib["Target"] for link in links if link.get("Id") == _attribute(sheet, "id"))
    survey, number = Survey(), 0
    for _, part in iterparse(archive.open(posixpath.normpath(posixpath.join("/xl", path))[1:])):
        if (tag := part.tag.rpartition("}")[2]) == "col" and _is_hidden(part, "width"):
            last = min(int(part.attrib["max"]), _MAX_COLUMNS)
            survey.hidden_columns.update(range(int(part.attrib["min"]), last + 1))
        elif tag == "row":
            number = int(part.get("r", number + 1))  # A row or a cell need not say where it is.
            if _is_hidden(part, "ht"):
                survey.hidden_rows.add(number)
            filled = [(at, cell) for at, cell in enumerate(part) if len(cell)]
            for at, cell in filled:
                if _lacks_value(cell) or cell is filled[-1][1]:
                    row, at = xl_cell_to_rowcol(cell.attrib["r"]) if "r" in cell.attrib else (number - 1, at)
                    survey.reach(name, row + 1, at + 1)
                    if _lacks_value(cell):
                        survey.valueless.setdefault(row + 1, []).append(at + 1)
            part.clear()
    return survey


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden", "").strip() in ("1", "true") or float(line.get(size) or 1) == 0


def _lacks_value(cell: Element) -> bool:
    is_formula = cell[0].tag.endswith("}f")
    return cell.get("t") == "e" or is_formula and cell.get("t") != "str" and not cell.findtext("{*}v")


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    surveys = {}
    for sheet in XML(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        name = _attribute(sheet, "name")
        surveys[name] = survey = Survey()
        for columns, column in _spans(sheet.findall(".//{*}table-column"), "columns"):
            if _attribute(column, "visibility") in ("collapse", "filter"):
                survey.hidden_columns.update(range(columns.start, min(columns.stop, _MAX_COLUMNS)))
        for rows, row in _spans(sheet.findall(".//{*}table-row"), "rows"):
            filled = [
                (span, cell) for span, cell in _spans(list(row), "columns") if _attribute(cell, "value-type")
            ]
            for columns, cell in filled:
                survey.reach(name, rows[-1], columns[-1])
                if "error" in cell.attrib.values():
                    for number in rows:
                        survey.valueless.setdefault(number, []).extend(columns)
            if filled and _attribute(row, "visibility") in ("collapse", "filter"):
                survey.hidden_rows.update(rows)
    return surveys


def _spans(elements: list[Element], kind: str) -> list[tuple[range, Element]]:
    """The rows or columns that each element stands for, since ods writes a run of like ones once."""
    spans, start = [], 1
    for element in elements:
        stop = start + int(_attribute(element, f"number-{kind}-repeated") or 1)
        spans.append((range(start, stop), element))
        start = stop
    return spans
