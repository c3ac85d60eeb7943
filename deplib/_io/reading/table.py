"""A table and its account. No row or column leaves it but as names, or with a reason."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..._core.instance import Instance
from ..._plumbing.checks import InputError
from .cells import BLANK, Cell

HIDDEN = "hidden in the workbook"
JOB_SHOP = "this is a job shop, not a flow shop"
LAYOUT = (
    "this layout is not supported: write one table, with a row for each job and a column for each machine"
)


class Options(NamedTuple):
    machines: list[str]
    rows: str | None
    header: bool | None
    names: bool | None
    totals: bool | None
    decimal: str | None
    skipped_as_zero: bool


@dataclass(eq=False)
class Line:
    """A row or a column."""

    kind: str
    number: int  # As the user would find it in the file.
    cells: list[Cell]
    label: Cell = BLANK
    index: int = 0  # Of its cell in each line that crosses it.
    comment: str = ""  # What followed a # at the end of the row.
    is_apart: bool = False  # An empty row stands above it.

    @cached_property
    def times(self) -> int:
        return sum([cell.by_point is not None or cell.value() is not None for cell in self.cells])

    @cached_property
    def text(self) -> str:
        return " ".join([cell.text for cell in self.cells if cell.text])

    @cached_property
    def words(self) -> list[str]:
        return self.text.split()

    @property
    def is_marked(self) -> bool:
        """Whether it begins as a comment does."""
        return self.text.startswith(("#", "//", "%"))

    @cached_property
    def is_wordy(self) -> bool:
        """Mostly text. That includes "2h", if "2a" stands beside it."""
        count = sum([cell.is_word for cell in self.cells])
        codes = count and sum(bool(cell.unit) and cell.text[:-1].isdigit() for cell in self.cells)
        return count + codes > self.times - codes

    def __str__(self) -> str:
        return f"{self.kind} {self.number}" + (f" ({shown(self.label.text)})" if self.label.text else "")

    def error(self, problem: str, column: int | None = None) -> InputError:
        return InputError(f"{self.kind} {self.number}{f', column {column}' if column else ''}: {problem}")


@dataclass
class Table:
    """Starts as the file's rows. In the end ``rows`` are the jobs and ``columns`` are the machines."""

    options: Options
    rows: list[Line] = field(default_factory=list)
    columns: list[Line] = field(default_factory=list)
    delimiter: str | None = None
    is_plain: bool = False  # A benchmark's layout says that it holds times and nothing else.
    sheet: str = ""
    layout: str = ""
    names: list[Line] = field(default_factory=list)  # The row and the column that label the rest.
    corner: str = ""  # The heading of the names.
    remarks: list[str] = field(default_factory=list)  # The text round the table.
    facts: list[str] = field(default_factory=list)  # More lines for the account.
    left_out: dict[str, list[str]] = field(default_factory=dict)  # By reason.
    doubts: dict[Line, str] = field(default_factory=dict)  # Columns that may be no machines, for one refusal.
    remedy: str = ""  # What would make them machines, if naming them is not enough.

    @property
    def undoubted(self) -> list[Line]:
        return [column for column in self.columns if column not in self.doubts]

    def lay_out(self, rows: list[Line], headings: list[Cell], kind: str = "column", first: int = 1) -> None:
        """Make these the rows, and the columns to go with them."""
        width = max(len(headings), *(len(row.cells) for row in rows))
        for at, row in enumerate(rows):
            row.index, row.cells = at, row.cells + [BLANK] * (width - len(row.cells))
        columns = enumerate(zip(zip(*(row.cells for row in rows)), headings + [BLANK] * width))
        self.rows = rows
        self.columns = [Line(kind, first + at, list(cells), label, at) for at, (cells, label) in columns]

    def transpose(self) -> None:
        self.rows, self.columns, self.doubts = self.columns, self.rows, {}

    def cells(self, line: Line) -> list[Cell]:
        """A row's or a column's cells, less those that have been left out."""
        crossing = self.columns if line.kind == self.rows[0].kind else self.rows
        if crossing is self.rows and len(crossing) == len(line.cells):  # Rows never change places.
            return line.cells
        return [line.cells[other.index] for other in crossing]

    def leave_out(self, lines: list[Line], why: str) -> None:
        if gone := set(lines):
            self.left_out.setdefault(why, []).extend(map(str, lines))
            if any(kept and gone.issuperset(kept) for kept in (self.rows, self.columns)):
                raise InputError(f"it holds no times, since {lines[-1]} is left out: {why}")
            self.rows = [row for row in self.rows if row not in gone]
            self.columns = [column for column in self.columns if column not in gone]

    def doubt(self, columns: Iterable[Line], why: str) -> None:
        """Note columns that may be no machines, unless the machines are known. The first cause stands."""
        for column in [] if self.options.machines or self.is_plain else list(columns):
            self.doubts.setdefault(column, why)

    def refuse_doubts(self) -> None:
        if not self.doubts:
            return
        remedy = "write them as numbers" if any(column.is_wordy for column in self.doubts) else self.remedy
        readings = f"for processing times after all, {remedy or 'give ' + self.machines_flag(self.columns)}"
        if self.undoubted:
            them = "them" if len(self.doubts) > 1 else "it"
            readings = f"to leave {them} out, give {self.machines_flag(self.undoubted)}; {readings}"
        raise InputError(f"{causes(self.doubts)}: {readings}")

    def machines_flag(self, machines: list[Line]) -> str:
        """The flag that names these columns, by heading if that leaves no doubt, and otherwise by number."""
        headings = [column.label.name for column in self.columns]
        are_clear = all(headings) and len(set(headings)) == len(headings) and "," not in "".join(headings)
        names = are_clear and quoted(",".join(column.label.name for column in machines))
        numbers = ",".join(str(column.number) for column in machines)
        return f"--machines {names or numbers}" + " --rows machines" * (machines[0].kind == "row")

    def set_aside(self, rows: list[Line], why: str) -> None:
        """Leave out rows of text. They may still say what the unit is."""
        for row in rows:
            row.label = Cell(row.text)
            self.remarks.append(row.text)
        self.leave_out(rows, why)

    def account_for(self, instance: Instance) -> None:
        first, last = self.rows[0], self.rows[-1]
        layout = self.layout or f"a {first.kind} is a job, from {first.kind} {first.number} to {last.number}"
        lines = [
            f"layout: {layout} of {self.sheet}" if self.sheet else f"layout: {layout}",
            *([f"names: {listed(self.names)}"] if self.names else []),
            f"jobs: from {shown(instance.job_names[0])} to {shown(instance.job_names[-1])}",
            f"unit: {instance._clock or instance._unit or 'not stated'}",
            *self.facts,
            *(f"left out: {listed(places)}: {why}" for why, places in self.left_out.items()),
        ]
        instance.account = "\n  ".join([headline(instance), *lines])


def choose(option: str, wanted: str | int, names: list[str]) -> int:
    """The index of the item with this name, or with this number from 1."""
    if wanted in names:
        return names.index(wanted)
    if str(wanted) in map(str, range(1, len(names) + 1)):
        return int(wanted) - 1
    named = "".join(f", {name!r}" for name in names[:12] if name)
    raise InputError(f"there is no {option} {wanted!r}: the choices are 1 to {len(names)}{named}")


def quoted(text: str) -> str | None:
    """The text as one argument in any shell, if there is a way to write it."""
    if re.fullmatch(r"\w[\w,]*", text):
        return text
    return None if re.search(r'^-|["$`!%\\]', text) else f'"{text}"'


def causes(doubts: dict[Line, str]) -> str:
    whys = dict.fromkeys(doubts.values())
    return "; ".join(f"{listed(line for line in doubts if doubts[line] == why)} {why}" for why in whys)


def shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(things: Iterable[object]) -> str:
    items = list(map(str, things))
    return ", ".join(items if len(items) <= 20 else [*items[:18], f"{len(items) - 19:,} more", items[-1]])


def headline(instance: Instance) -> str:
    names = list(instance.machine_names)
    size = f"{instance.jobs} job{'s' * (instance.jobs > 1)} x {len(names)} machine{'s' * (len(names) > 1)}"
    are_named = names != [f"M{number}" for number in range(1, len(names) + 1)]
    return ": ".join(filter(None, [instance.name, f"{size} ({listed(names)})" if are_named else size]))
