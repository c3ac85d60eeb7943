"""From a file or a table in memory to an instance, with an account of every row and column.

``grids`` and ``workbooks`` give rows of ``cells``. ``margins`` finds the ``table`` among them, ``orientation``
which way round it is, ``columns`` its machines and ``times`` their values. ``benchmarks`` reads the layouts that
begin with a size, and ``vocabulary`` has the words for headings.
"""

import contextlib
import os
import re
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..._core.instance import Instance
from ..._plumbing.checks import InputError, one_of, own_arithmetic
from ..._plumbing.files import WESTERN, decode_text, detect_encoding
from . import grids
from .benchmarks import take_instance
from .columns import keep_chosen, sort_out
from .margins import find_table
from .table import Options, Table
from .times import as_instance
from .workbooks import load_sheet

MAX_FILE_BYTES = 32_000_000
_OTHER_FORMATS = {
    "JSON": rb'[\[\s]*\{\s*["}]|[\[\s]*\[\s*"|\[[\d,. ]*\]\s*$',
    "XML or HTML": rb"(?i)<(?:\?xml|!doctype|html|table)",
    "a PDF document": rb"%PDF-",
}


def read(
    source: Any,
    *,
    machines: str | Iterable[str | int] | None = None,
    rows: str | None = None,
    header: bool | None = None,
    names: bool | None = None,
    totals: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    instance: str | int | None = None,
) -> Instance:
    """Read processing times from a file, a DataFrame, an array or a nested list.

    Every option is worked out from the content unless it is given. Where that cannot be done, the error
    names the option that settles it. The result's ``account`` says how the input was read, and each of its
    ``notes`` is also issued as a warning. Durations such as 1:30 are read as seconds.

    Parameters
    ----------
    source
        A table, or the path of a text file or an xlsx, xls or ods workbook. "-" is standard input.
    machines
        The columns that are machines, in the order of the route: headings, or numbers from 1.
    rows
        What a row stands for: "jobs" or "machines".
    header, names
        Whether the first row, and the first column, hold names instead of times.
    totals
        Whether to leave out a row or column that sums up the others, such as a total or a maximum.
    decimal
        The decimal mark, "." or ",".
    encoding
        The text encoding, such as "cp1251".
    sheet, instance
        Which sheet of a workbook, or instance of a benchmark file: a name, or a number from 1.
    """
    for name, value in (("header", header), ("names", names), ("totals", totals)):
        if value is not None and not isinstance(value, bool):
            raise InputError(f"{name} must be True, False or None, not {value!r}")
    if isinstance(machines, str) or not isinstance(machines, Iterable):
        wanted = [] if machines is None else [str(machines)]
    else:
        wanted = list(map(str, machines))
    if machines is not None and not "".join(wanted).strip(", "):
        raise InputError("machines must list at least one column, by heading or by number from 1")
    rows = None if rows is None else one_of("rows", rows, ("jobs", "machines"))
    decimal = None if decimal is None else one_of("decimal", decimal, (".", ","))
    table = Table(Options(wanted, rows, header, names, totals, decimal))
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    name = "standard input" if path == "-" == source else path
    try:
        with own_arithmetic():
            is_plain = _load(table, source, encoding, sheet, instance)
            if not is_plain:
                find_table(table)
                sort_out(table)
            keep_chosen(table)
            found = as_instance(table, is_plain=is_plain)
    except InputError as error:
        causes = [str(error)]
        if re.search("empty|no times", str(error)):
            causes += [note for note in table.notes if note.startswith("a formula")]
        raise InputError(": ".join(filter(None, [name, table.sheet, "; ".join(causes)]))) from None
    found.name = Path(name).name
    table.account_for(found)
    for note in found.notes:
        warnings.warn(f"{found.name or 'the table'}: {note}", stacklevel=2)
    return found


def _refuse_unused(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"--{name} does not apply to this kind of input")


def _load(table: Table, source: Any, encoding: str | None, sheet: Any, instance: Any) -> bool:
    """Fill the table with the source's rows. Return True if a benchmark layout says what they are."""
    if not isinstance(source, str | os.PathLike):
        _refuse_unused(sheet=sheet, instance=instance, encoding=encoding)
        table.rows = grids.from_memory(source)
        return False
    try:
        with contextlib.nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, AttributeError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"it is past the limit of {MAX_FILE_BYTES // 10**6} MB")
    for kind, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, content[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")):
            raise InputError(f"it is {kind}, which is not read: save the times as CSV or xlsx")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        _refuse_unused(encoding=encoding)
        load_sheet(table, content, sheet)
    else:
        _refuse_unused(sheet=sheet)
        if "\0" in (text := decode_text(content, encoding).rstrip("\x1a")):  # DOS's end-of-file mark.
            raise InputError("it is not a text file or a workbook, or it is damaged")
        table.rows, table.delimiter = grids.from_text(text)
        if commented := [f"the end of {row}" for row in table.rows if row.comment]:
            table.left_out["a comment", False] = commented
        if encoding is None and detect_encoding(content) == WESTERN:
            table.notes.append(f"text read as {WESTERN}; if names look wrong, give --encoding")
    is_spreadsheet = Path(source).suffix.lower() in (".csv", ".tsv") or table.delimiter not in (" ", "\t")
    is_plain = table.options.header is not False and take_instance(table, instance, is_spreadsheet)
    if not is_plain:
        _refuse_unused(instance=instance)
    return is_plain
