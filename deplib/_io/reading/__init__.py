"""From a file or a table in memory to an instance, with an account of every row and column.

A table is read, or it is refused with the flag that settles the doubt: nothing is guessed.

``grids`` and ``workbooks`` give rows of ``cells``. ``margins`` finds the ``table`` among them, ``orientation``
which way round it is, ``columns`` its machines, ``conversion`` their unit and ``times`` their values. ``summaries``
and ``signs`` find rows and columns that are no jobs or machines. ``benchmarks`` reads the layouts with a size.
"""

import codecs
import contextlib
import os
import re
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..._core.instance import Instance
from ..._plumbing.checks import InputError, one_of, own_arithmetic
from ..text import writable
from . import grids
from .benchmarks import take_instance
from .columns import keep_chosen, sort_out
from .margins import find_table
from .table import Options, Table
from .times import as_instance
from .workbooks import load_sheet

MAX_FILE_BYTES = 32_000_000
IN_PYTHON = " (in Python: "
_FLAG = re.compile(
    r"--(no-)?(header|names|totals|skipped-as-zero)\b"
    r'|(?<!with )--(machines|rows|decimal|sheet|encoding) ("[^"\\]*"|\w(?:[\w,]*\w)?|[.,])'
)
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
    skipped_as_zero: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    instance: str | int | None = None,
) -> Instance:
    """Read processing times from a file, a DataFrame, an array or a nested list.

    Every option is worked out from the content unless it is given. Where the content leaves a doubt, the
    error gives the possible readings and the option for each. The result's ``account`` says how the input
    was read. Durations such as 1:30 are held as seconds. To take numbers exactly as they stand, use
    :class:`Instance`.

    Parameters
    ----------
    source
        A table, or the path of a text file or an xlsx, xls or ods workbook. "-" is standard input.
    machines
        The columns that are machines, in the order of the route: headings, with or without their units, or
        numbers from 1. Names that stand in the first column choose rows instead.
    rows
        What a row stands for: "jobs" or "machines".
    header, names
        Whether the first row, and the first column, hold names instead of times.
    totals
        Whether to leave out the rows that may be no jobs, such as a limit, or a total that does not add up.
    skipped_as_zero
        Take a dash, an empty cell or a missing row as a time of 0. The job still waits its turn at that machine.
    decimal
        The decimal mark, "." or ",".
    encoding
        The text encoding, such as "cp1251".
    sheet, instance
        Which sheet of a workbook, or instance of a benchmark file: a name, or a number from 1.
    """
    switches = {"header": header, "names": names, "totals": totals, "skipped_as_zero": skipped_as_zero}
    for name, value in switches.items():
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
    table = Table(Options(wanted, rows, header, names, totals, decimal, skipped_as_zero))
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    name = "standard input" if path == "-" == source else path
    try:
        with own_arithmetic():
            _load(table, source, encoding, sheet, instance)
            if not table.is_plain:
                _refuse_unused(instance=instance)
                find_table(table)
                sort_out(table)
            keep_chosen(table)
            found = as_instance(table)
    except InputError as error:
        message = ": ".join(filter(None, [name, table.sheet, _with_arguments(str(error))]))
        raise InputError(message) from None
    found.name = writable(Path(name).name)
    table.account_for(found)
    return found


def _with_arguments(message: str) -> str:
    """Add how the flags in a message are written as arguments of ``read``."""

    def argument(flag: re.Match[str]) -> str:
        no, switch, option, value = flag.groups()
        return f"{switch.replace('-', '_')}={not no}" if switch else f"{option}={shlex.split(value)[0]!r}"

    runs = re.finditer(f"(?:(?:{_FLAG.pattern}) ?)+", message)
    choices = " or ".join(", ".join(map(argument, _FLAG.finditer(run[0]))) for run in runs)
    return f"{message}{IN_PYTHON}{choices})" if choices else message


def _refuse_unused(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"this kind of input has no use for --{name}")


def _load(table: Table, source: Any, encoding: str | None, sheet: Any, instance: Any) -> None:
    """Fill the table with the source's rows, or with one instance if they are in a benchmark's layout."""
    if not isinstance(source, str | os.PathLike):
        _refuse_unused(sheet=sheet, encoding=encoding)
        table.rows = grids.from_memory(source)
        return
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
        table.rows, table.delimiter = grids.from_text(_decoded(table, content, encoding))
        if commented := [f"the end of {row}" for row in table.rows if row.comment]:
            table.left_out["a comment"] = commented
    is_spreadsheet = Path(source).suffix.lower() in (".csv", ".tsv") or table.delimiter not in (" ", "\t")
    table.is_plain = table.options.header is not False and take_instance(table, instance, is_spreadsheet)


def _decoded(table: Table, content: bytes, encoding: str | None) -> str:
    import chardet

    content = content.removesuffix(b"\x1a")  # DOS's end-of-file mark.
    if encoding is None:
        era = chardet.EncodingEra.MODERN_WEB
        encoding = chardet.detect(content, encoding_era=era, max_bytes=MAX_FILE_BYTES)["encoding"]
    try:
        if encoding is None or "\0" in (text := content.decode(encoding)):
            raise InputError(
                "it is not a text file or a workbook, or it is damaged; for text, give --encoding"
            )
    except LookupError:
        raise InputError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(f"it is cut short, or is not {encoding} text ({error}): see --encoding") from None
    if codecs.lookup(encoding).name not in ("ascii", "utf-8", "utf-8-sig"):
        table.facts.append(f"encoding: {encoding}; if names look wrong, give --encoding")
    return text.lstrip("\ufeff")
