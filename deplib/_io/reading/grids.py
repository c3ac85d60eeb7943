"""From delimited text or a Python table to rows of cells."""

import csv
import io
import re
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from ..._core.instance import MAX_CELLS, MAX_JOBS, check_size
from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import as_cell
from .table import LAYOUT, Line
from .units import ANY_UNIT

_DELIMITERS = ("\t", ";", "|", ",", " ")
_GLUE = "\xa0"  # A space that does not separate cells.
# The "M1:" of "M1: 10 27 5", but not the "1:" of "1:30".
_LABEL = re.compile(r'(?m)^([^\t;,|:="\n]{1,60}?) *(?:[:=][ \t]+|(?<!\d)[:=]|(?<=[^\W\d]\d)[:=])(?=[\d-])')
_COMMENTED = re.compile(
    r"(.*?(?<![^\s,;|=\[])\d[\d.:]*[],;]*)\s*(?:#|//|%(?= \w))"  # A number, and then a mark,
    r'(?![A-Z]*\d|[A-Z#/]{2}|.*\S[,;\t|] *[\d.]+\s*$)([^"]*)'  # but not "#204", "#N/A" or one before more cells.
)
_BRACKETED = re.compile(r'[\[{(] *[-+e\d.]+[\s,;][-+e\d\s.,;]+[]})](?![ \t",;|]*\d)')  # The rest of a row.
_NESTED = re.compile(r"(?:\b\w+ *= *)?(?:\b(?:np\.)?\w+\()?[\[{(]\s*(?=[\[{(])")  # As in "p = np.array([[".


def as_rows(numbered: Iterable[tuple[int, Iterable[Any]]]) -> list[Line]:
    """The rows that are not empty, without the blanks at their ends."""
    rows: list[Line] = []
    count = 0
    for number, values in numbered:
        cells = list(map(as_cell, values))
        while cells and not cells[-1].text:
            cells.pop()
        if cells:
            rows.append(Line("row", number, cells, is_apart=bool(rows) and number > rows[-1].number + 1))
        count += len(cells)
        if max(len(rows), len(cells)) > 1.1 * MAX_JOBS or count > 2.2 * MAX_CELLS:  # With room for labels.
            raise InputError(f"row {number} is past the limits of {MAX_JOBS:,} jobs and {MAX_CELLS:,} times")
    return rows


def from_text(text: str) -> tuple[list[Line], str]:
    """The rows, and their delimiter."""
    lines, comments = re.split(r"\r*\n|[\r\x85\u2028]", text.replace("│", "|")), {}
    for at, line in enumerate(lines):
        if re.search(r"\s(#|//|%)", line) and (parts := _COMMENTED.fullmatch(line)):
            lines[at], comments[at + 1] = parts.groups()
    text = _without_brackets("\n".join(lines))
    labels = _LABEL.findall(text)
    is_labelled = len(set(labels)) == len(labels) > max(1, len(re.findall(r"(?m)\d *$", text)) / 2)
    delimiter = _delimiter(_sample(_LABEL.sub("", text) if is_labelled else text))
    if declared := re.match(r'"?sep=([\t;|, ])"?[^\w\n]*\n', text):  # Excel's own hint.
        delimiter, text = declared[1], text[declared.end() - 1 :]
    if is_labelled:
        text = _LABEL.sub(rf'"\1"{delimiter}', text)
    if delimiter == " ":
        text = _with_phrases_glued(re.sub(r"[^\S\n]", " ", text))
    rows = as_rows(_records(text, delimiter))
    for row in rows:
        row.comment = comments.get(row.number, "")
    return rows, delimiter


def _without_brackets(text: str) -> str:
    """An array as a program prints it, such as [[1, 2], [3, 4]] or [1 2; 3 4], with a line for each row."""
    rows = _BRACKETED.findall(text)
    if not rows or 2 * len(re.findall(r"\d", "".join(rows))) <= len(re.findall(r"\d", text)):
        return text
    arrays = len(_NESTED.findall(text))
    has_decimal_commas = re.search(r"\d,\d+ +\d", "".join(rows))
    if arrays > 1 or has_decimal_commas or text.count("[") != text.count("]"):
        raise InputError(f"its brackets do not hold one plain table of numbers; {LAYOUT}")
    if arrays:  # A row may be wrapped over several lines, or share its line with others.
        text = _BRACKETED.sub(lambda row: row[0].replace("\n", " "), _NESTED.sub("", text))
        text = re.sub(r"[]})][, ]*[\[{(]", "\n", text)
    elif len(rows) == 1:
        text = re.sub(r"\b\w+ *= *(?=[\[{(])", "", text)
    return re.sub(r"(?m)^ *- (?=\[)|[][{}(),]|dtype=\w+", " ", re.sub(r";(?: *\n)?", "\n", text))


def _delimiter(sample: list[str]) -> str:
    """The one that gives the most numbers."""
    spaced = [_glued(line) for line in sample if not re.search("[|;] ", line)]

    def numbers_found(delimiter: str) -> int:
        lines = spaced if delimiter == " " else sample
        cells = (cell.strip(' "') for line in lines for cell in line.split(delimiter))
        return sum(as_cell(cell).is_number and not cell.endswith(",") for cell in cells)

    return max((mark for mark in _DELIMITERS if mark in "".join(sample)), key=numbers_found, default=",")


def _sample(text: str) -> list[str]:
    return [line[:2000] for line in text[:200_000].split("\n") if line.strip() and line[:2] != "# "][:100]


def _glued(line: str) -> str:
    """Keep "Cut (min)" and "10 min" whole, and "Oven 1" if the line also has an "Oven 2"."""
    line = re.sub(rf"(?<=\w) (?=[(\[])|(?<=\d) (?=(?![A-Z]\b)(?i:{ANY_UNIT})\b)", _GLUE, line)
    numbered = re.compile(r"(?<![^ ])([^\W\d]{2,}) (?=(?:\d+|[A-Z]|[IVX]+)\b)")
    stems = numbered.findall(line)
    return numbered.sub(lambda found: found[1] + (_GLUE if stems.count(found[1]) > 1 else " "), line)


def _with_phrases_glued(text: str) -> str:
    """Find the spaces that are inside a cell: of the ways to do it, the first that gives the evenest rows."""

    def count_of_widths(text: str) -> int:
        rows = [re.findall(r'"[^"]*"|[^ ]+', line) for line in _sample(text)]
        data = [at for at, row in enumerate(rows) if as_cell(row[-1]).is_number]
        header = [data[0] - 1] if data and data[0] else []
        return len({len(rows[at]) for at in header + data})

    text = "\n".join(map(_glued, text.split("\n")))
    for stem in set(re.findall(r"(?m)^ *([^\W\d]{2,}) \w+ ", text)):  # "Job 1", "Job 2", ... down the side.
        is_series = text.count(f"{stem} ") >= (2 if f"\n{stem} 2 " in text else 3)
        if is_series and (words.job(stem) or words.stage(stem)):
            text = re.sub(rf"(?m)^( *{stem}) (?=\w+ +[\d-])", rf"\1{_GLUE}", text)
    # Three more ways: only wide gaps separate; a name runs up to the first time; so do lower-case words.
    aligned = re.sub(r'(?<=[^\s\d"]) (?=[^\s"])|(?<=\d) (?=[^\W\d])', _GLUE, text) if "  " in text else text
    named = re.sub(r'(?m)^( *\d+\.? +)?([^\d\n"]*[^\W\d])(?= +\d[^a-z\n]*$)', r'\1"\2"', text)
    phrased = re.sub(r"(?<=[^\W\d]) (?=[a-zß-ÿ]{2})", _GLUE, named)
    return min([text, aligned, named, phrased], key=count_of_widths)


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # The extra line shows up inside the last cell if the file ends within quotes.
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, record in enumerate(reader, 1):
            if record and record[-1].endswith("\n\n") and reader.line_num == text.count("\n") + 2:
                raise InputError(f"row {number}, column {len(record)}: a quote is never closed")
            yield number, record
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: {error}") from None


def from_memory(source: Any) -> list[Line]:
    if np.prod(shape := getattr(source, "shape", ())) > 2 * MAX_CELLS and len(shape) == 2:
        check_size(*shape)  # Before it is copied.
    if hasattr(source, "columns") and hasattr(source, "index"):
        source = _frame_as_lists(source)
    elif isinstance(source, np.ndarray) and source.ndim == 2:
        source = _array_as_lists(source)
    is_list = isinstance(source, list | tuple)
    if not is_list or not all(isinstance(row, list | tuple | np.ndarray) for row in source):
        raise InputError("expected a path, a DataFrame, or an array or list with a row for each job")
    return as_rows(enumerate(([v if isinstance(v, Hashable) else str(v) for v in row] for row in source), 1))


def _array_as_lists(array: Any) -> list[Any]:
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        array = array.astype(str).astype(float)  # So that 0.1 stays 0.1.
    return array.astype({"m": "timedelta64[us]", "M": "str"}.get(array.dtype.kind, array.dtype)).tolist()


def _frame_as_lists(frame: Any) -> list[list[Any]]:
    """A DataFrame as its CSV file would show it, but without labels that pandas made up."""
    columns = [_array_as_lists(frame.iloc[:, at].to_numpy()) for at in range(frame.shape[1])]
    rows = [list(row) for row in zip(*columns)]
    header = ["" if str(name).startswith("Unnamed: ") else str(name) for name in frame.columns]
    has_header = list(frame.columns) != list(range(frame.shape[1]))
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        rows = [[str(label), *row] for label, row in zip(frame.index, rows)]
        return [[frame.index.name or "", *header], *rows]
    if has_header and all(as_cell(name).is_number for name in header):
        return [["No.", *header], *([number, *row] for number, row in enumerate(rows, 1))]
    return [header, *rows] if has_header else rows
