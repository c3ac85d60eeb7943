"""The numbers of a table, as exact times in one unit."""

from collections import Counter
from decimal import Decimal
from typing import Any

import numpy as np

from ..._core.instance import Instance
from ..._plumbing.checks import InputError
from . import signs, summaries
from .cells import NO_ROW, NO_VALUE, Cell
from .conversion import Grid, common_unit, with_units
from .table import LAYOUT, Table, listed, shown
from .units import NAMES


def as_instance(table: Table) -> Instance:
    mark = table.options.decimal or _decimal_mark(table)
    if not table.is_plain and table.undoubted:
        summaries.settle(table, _as_floats(table, mark))
    signs.doubt_headings(table)
    grid = with_units(table)
    _check_cells(table, grid, mark)
    if not grid:
        table.refuse_doubts()
    cells = set().union(*grid.values())
    clock = max((cell.clock for cell in cells if cell.clock), default=None)
    unit = common_unit(table, grid, is_clock=clock is not None)
    exact = {
        cell: (cell.value(mark) or Decimal(0)) * (cell.unit or unit or 1) / (unit or 1) for cell in cells
    }
    # Floats are much quicker, and an instance takes their first 15 digits exactly.
    digits = max(len(f"{value:f}".replace(".", "").lstrip("0")) for value in exact.values())
    times: dict[Cell, Any] = exact if digits > 15 else {cell: float(value) for cell, value in exact.items()}
    instance = Instance(
        np.array([list(map(times.get, column)) for column in grid.values()]).T,
        job_names=_job_names(table),
        machine_names=[column.label.name or f"M{number}" for number, column in enumerate(grid, 1)],
    )
    signs.doubt_values(table, instance.times)
    table.refuse_doubts()
    if not all(exact.values()):
        table.facts.append("zeros: a job with a time of 0 still waits its turn at that machine")
    instance._clock, instance._unit = clock, NAMES.get(unit or 0)
    return instance


def _decimal_mark(table: Table) -> str | None:
    cells = set().union(*map(table.cells, table.columns))
    points = any(cell.by_comma is None and cell.is_number for cell in cells)
    commas = any(cell.by_point is None and cell.is_number for cell in cells)
    if points != commas:
        return "." if points else ","
    # With no clue in the numbers, a mark is decimal only if it is the one that goes with the delimiter.
    usual, other = (",", ".") if table.delimiter == ";" else (".", ",")
    return None if any(other in cell.text and cell.by_point != cell.by_comma for cell in cells) else usual


def _as_floats(table: Table, mark: str | None) -> Any:
    """A row for each job, with NaN where there is no number."""
    columns = list(map(table.cells, table.undoubted))
    cells = set().union(*columns)
    unit = min((cell.unit for cell in cells if cell.unit), default=1)
    floats = {c: float(c.value(mark or ".") or 0) * (c.unit or unit) / unit for c in cells if c.is_number}
    return np.array([[floats.get(cell, np.nan) for cell in column] for column in columns]).T


def _job_names(table: Table) -> list[str]:
    """No two are the same, so that a sequence of names says which job is meant."""
    names = [row.label.name or str(number) for number, row in enumerate(table.rows, 1)]
    while repeated := {name for name, count in Counter(names).items() if count > 1}:
        table.facts.append(f"repeated names, each a job of its own: {listed(map(shown, sorted(repeated)))}")
        for at, row in enumerate(table.rows):
            names[at] += f" ({row.kind} {row.number})" * (names[at] in repeated)
    return names


def _check_cells(table: Table, grid: Grid, mark: str | None) -> None:
    """Refuse the first cell that is no time, and then those that skip a machine, unless the user accepts them."""
    faults = {column: _faults(set(cells), mark) for column, cells in grid.items()}
    if not any(faults.values()):
        return
    # Only in a table that is otherwise sound may a blank stand for a machine that is skipped.
    is_sound = all(column.label.text and column.times for column in grid)
    may_be_blank, skips = is_sound or table.options.skipped_as_zero, []
    for at, row in enumerate(table.rows):
        for column in [column for column, cells in grid.items() if cells[at] in faults[column]]:
            cell = grid[column][at]
            place = ", ".join(sorted((f"{line.kind} {line.number}" for line in (row, column)), reverse=True))
            problem = f"{place}: " * (cell is not NO_ROW) + faults[column][cell]
            if cell.is_word or cell.is_number or not (cell.text or may_be_blank):
                advice = f"; unless that is a slip, or a column to leave out with --machines, {LAYOUT}"
                raise InputError(problem + advice * (not is_sound and not cell.is_number))
            are_named = row.label.text and column.label.text
            skips.append((problem, f"{row.label.name} on {column.label.name}" if are_named else place))
    if not table.options.skipped_as_zero:
        raise InputError(
            f"{skips[0][0]} ({listed(name for _, name in skips)}). No job can skip a machine: "
            "with a time of 0 it still waits its turn there, which can make the total flow time much larger. "
            "To accept that, give --skipped-as-zero; otherwise fill in the time"
        )
    table.facts.append(f"taken as 0: {listed(name for _, name in skips)}")


def _faults(cells: set[Cell], mark: str | None) -> dict[Cell, str]:
    """What is wrong with each of a column's cells that is not a time."""
    faults, has_units = {}, any(cell.unit for cell in cells)
    for cell in cells:
        value, text = cell.value(mark), cell.text
        if cell is NO_ROW or not text:
            faults[cell] = "a row is missing" if cell is NO_ROW else "the cell is empty"
        elif text == NO_VALUE:
            faults[cell] = "the formula has an error, or no saved value"
        elif not cell.is_number:
            faults[cell] = f"{shown(text)} is not a number" if cell.is_word else "the cell has a dash"
        elif value is None:
            readings = "if its point is the decimal mark, give --decimal . and if its comma is, --decimal ,"
            faults[cell] = f"{shown(text)} has a decimal mark or a thousands mark: {readings}"
        elif value < 0:
            faults[cell] = f"{shown(text)} is negative"
        elif value and has_units and not cell.unit:
            faults[cell] = f"{shown(text)} has no unit, but other cells have"
    return faults
