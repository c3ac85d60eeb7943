"""The CSV files that we keep and that people edit: run files and records."""

import contextlib
import csv
import io
import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import chardet

from .checks import InputError
from .files import append_to_file, replace_file

# As pandas and R write them: 15151.0 and 1e+05. Not 15.000, which may be thousands, nor Excel's rounded 1.82E+08.
_WHOLE = re.compile(r"(?!\d{1,3}[.,]000$)\d+([.,]0+)?|\d(\.\d+)?e\+\d\d")
# Our own cells are ASCII. The bytes of a note go back as they came, even if the encoding was guessed wrongly.
_KEEP_BYTES = "surrogateescape"
_TAIL_BYTES = 1024  # A file whose last bytes are still in their place is taken to have only grown.


def whole(cells: dict[str, str], column: str) -> int:
    if not _WHOLE.fullmatch(text := cells[column]) or (number := Fraction(text.replace(",", "."))) % 1:
        raise InputError(f"{column} is {text!r}, not a whole number")
    return int(number)


class Table:
    """A file that is changed row by row, so that its title, notes, own columns and dialect stay as they are.

    ``lines`` is its text. ``rows`` holds the cells of each row by the index of its first line, but for headers,
    blank rows and comments, which begin with #.
    """

    def __init__(self, path: Path, columns: Sequence[str]) -> None:
        content = path.read_bytes() if path.exists() else b""
        self.path, self._first = path, columns[0]
        # A crash can leave zeros at the end, which would make the file look binary.
        self._encoding = chardet.detect(content.rstrip(b"\0"))["encoding"] or "ascii"
        try:
            text = content.decode(self._encoding, _KEEP_BYTES).rstrip("\0")
        except UnicodeError as error:
            raise InputError(f"it is cut short, or is not {self._encoding} text: {error}") from None
        usual_header = ",".join(columns) + "\n"
        self._saved, self._saved_at = bytearray(), 0  # The file as we last saved it, and when.
        self.lines = list(
            io.StringIO(usual_header if usual_header.startswith(text.strip()) else text, newline="")
        )
        for top, line in enumerate(self.lines):  # noqa: B007
            self._delimiter = max(",;\t|", key=line.count)
            self._header = [cell.strip('" \t\r\n').lower() for cell in line.split(self._delimiter)]
            if set(columns) <= set(self._header):
                break
        else:
            raise InputError(f"it has no header with the columns {', '.join(columns)}")
        self._newline = line[len(line.rstrip("\r\n")) :] or "\n"
        self._header = [cell.strip().lower() for cell in self._cells(top)[0]]
        self._read_rows(top)

    def _read_rows(self, top: int) -> None:
        self.rows: dict[int, dict[str, str]] = {}
        while top < len(self.lines):
            cells, span = self._cells(top)
            row = dict(zip(self._header, [cell.strip() for cell in cells] + [""] * len(self._header)))
            first = row[self._first]
            if any(row.values()) and first.lower() != self._first and not first.startswith("#"):
                self.rows[top] = row
            top += span

    def _cells(self, start: int) -> tuple[list[str], int]:
        """A row, and the number of lines that it takes."""
        rest = map(self.lines.__getitem__, range(start, len(self.lines)))
        reader = csv.reader(rest, delimiter=self._delimiter, skipinitialspace=True, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error:  # A stray quotation mark must not swallow the rows below it.
            return [cell.strip('" \r\n') for cell in self.lines[start].split(self._delimiter)], 1

    def put(self, values: dict[str, object], at: int | None = None, *, over: bool = False) -> None:
        """Add a row at the end or before the line ``at``, or else write it ``over`` the same columns there."""
        at = len(self.lines) if at is None else at
        cells, span = self._cells(at) if over else ([], 0)
        cells += [""] * (len(self._header) - len(cells))
        row = [values.get(name, cell) for name, cell in zip(self._header, cells)]
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter).writerow(row + cells[len(row) :])
        if not self.lines[at - 1].endswith(("\n", "\r")):
            self.lines[at - 1] += self._newline
        self.lines[at : at + span] = [text.getvalue().removesuffix("\r\n") + self._newline]

    def read_on(self) -> bool:
        """Whether the file has at most gained lines since we saved it. If so, ``rows`` holds just the new ones."""
        tail = self._saved[-_TAIL_BYTES:]
        with contextlib.suppress(OSError, UnicodeError), self.path.open("rb") as file:
            file.seek(len(self._saved) - len(tail))
            if tail and file.read(len(tail)) == tail:
                text = (added := file.read()).decode(self._encoding, _KEEP_BYTES)
                if text.endswith(self._newline) if text else self.path.stat().st_mtime_ns == self._saved_at:
                    top = len(self.lines)
                    self.lines += io.StringIO(text, newline="")
                    self._read_rows(top)
                    self._note_saved(added)
                    return True
        return False

    def save(self, top: int = 0) -> None:
        """Write the whole file, or append the lines from ``top`` if ``read_on`` found all the others there."""
        content = "".join(self.lines[top:]).encode(self._encoding, _KEEP_BYTES)
        if top:
            append_to_file(
                self.path, content := content.removeprefix("".encode(self._encoding))
            )  # The byte order mark.
        else:
            replace_file(self.path, content)
            self._saved.clear()
        self._note_saved(content)

    def _note_saved(self, content: bytes) -> None:
        self._saved += content
        self._saved_at = self.path.stat().st_mtime_ns
