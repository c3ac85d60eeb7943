"""What one cell says: a number, a duration, a dash, or text."""

import datetime
import numbers
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from . import vocabulary as words
from .units import ANY_UNIT, MINUTE, SECOND, unit_called

# M stands for the decimal mark, and G for the mark that groups thousands.
_NUMBER = r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[G '’]\d{3})+)(?:[M]\d*)?|[M]\d+)(?:[eE][+-]?\d{1,3})?"
_SPELLINGS = {m: re.compile(_NUMBER.replace("M", m).replace("G", group), re.A) for m, group in (".,", ",.")}
_DURATION = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?", re.A)
_WITH_UNIT = re.compile(rf"([\d.,]+) ?(m|(?![A-Z]$)(?i:{ANY_UNIT}))\.?")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?|minutes?)?", re.ASCII)
_DASHES = {"-", "--", "---", "–", "—", "−", "－", "skip"}
_LONGEST_NUMBER = 60
SURE_RUN = 5  # This many numbers counting up by one are labels. A shorter run could be times.


@dataclass(eq=False, slots=True)
class Cell:
    text: str
    by_point: Decimal | None = None  # Its value if the decimal mark is a point, and if it is a comma.
    by_comma: Decimal | None = None
    unit: int | None = None  # In milliseconds, if the cell states one.
    clock: str | None = None  # For a duration: "h:mm" or "h:mm:ss".

    @property
    def is_number(self) -> bool:
        return self.by_point is not None or self.by_comma is not None

    @property
    def is_word(self) -> bool:
        return not self.is_number and self.text != "" and self.text not in _DASHES

    @property
    def name(self) -> str:
        """The text, less the ".0" that some programs put on a job number."""
        return self.text.removesuffix(".0") if self.is_number else self.text

    def value(self, mark: str | None = ".") -> Decimal | None:
        """Its number, if any. ``mark`` is the decimal mark, for one that can be read both ways."""
        if self.by_comma is None:
            return Decimal(0) if self.text in _DASHES else self.by_point
        if self.by_point in (None, self.by_comma) or mark == ",":
            return self.by_comma
        return self.by_point if mark else None


BLANK = Cell("")
NO_ROW = Cell("-")  # For a job and a machine that a long table does not list.
NO_VALUE = "#VALUE!"  # For any formula that has an error or no saved value.


@lru_cache(maxsize=100_000, typed=True)
def as_cell(value: Any) -> Cell:
    """The cell for text, or for a value from a workbook or from Python."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        seconds = Decimal(value // datetime.timedelta(microseconds=1)) / 10**6
        return Cell(str(value), seconds, seconds, SECOND, "h:mm:ss")
    if value is None or isinstance(value, float) and value != value:
        return BLANK
    if isinstance(value, (float, Decimal, numbers.Real)) and not isinstance(value, bool):
        # A double holds 15 digits faithfully. Beyond them is the noise of sums such as 0.1 + 0.2.
        is_fraction = not isinstance(value, Decimal) and value % 1 != 0
        text = f"{float(value):.15g}" if is_fraction else str(value).removesuffix(".0")
        return Cell(text, number, number) if (number := Decimal(text)).is_finite() else Cell(text)
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    text = re.sub("[\0-\x1f\x7f-\x9f\u200b\ud800-\udfff\ufeff\ufffe\uffff]", "", text).strip()
    if not text:
        return BLANK
    return _from_text(text) if len(text) <= _LONGEST_NUMBER else Cell(text)


def _from_text(text: str) -> Cell:
    # '12 and ="12" are how spreadsheets mark a number as text.
    core = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    if "０" <= max(core, default="") <= "９":  # Full width.
        core = unicodedata.normalize("NFKC", core)
    core, unit = core.replace("−", "-"), None
    if clock := _DURATION.fullmatch(core):
        days, hours, minutes, seconds = (Decimal((part or "0").replace(",", ".")) for part in clock.groups())
        value = ((days * 24 + hours) * 60 + minutes) * 60 + seconds
        return Cell(text, value, value, SECOND, "h:mm:ss" if clock[4] else "h:mm")
    if parts := _HOURS_AND_MINUTES.fullmatch(core):
        core, unit = str(60 * int(parts[1]) + int(parts[2])), MINUTE
    elif parts := _WITH_UNIT.fullmatch(core):
        core, unit = parts[1], unit_called(parts[2]) or MINUTE
    by_point, by_comma = (
        Decimal(re.sub(rf"[^\d{mark}eE+-]", "", core).replace(",", ".")) if spelling.fullmatch(core) else None
        for mark, spelling in _SPELLINGS.items()
    )
    return Cell(text, by_point, by_comma, unit)


def are_alike(one: Cell, other: Cell) -> bool:
    """Whether two labels seem to be of one series, as J1 and J2 are, or A and B."""
    stems = [re.sub(r"\d+|\b\w$", "0", cell.text) for cell in (one, other)]
    return stems[0] == stems[1] != "" or words.operation(one.text) and words.operation(other.text)


def counts_up(cells: list[Cell], highest_start: float = 1) -> bool:
    """Whether these are whole numbers, each one more than the last."""
    start = int(cells[0].value() or 0) if cells else -1
    return 0 <= start <= highest_start and all(c.by_point == start + at for at, c in enumerate(cells))
