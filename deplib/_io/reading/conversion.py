"""The unit of each cell, and the one unit for them all."""

import re
from dataclasses import replace
from decimal import Decimal

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import Cell
from .table import Line, Table, listed
from .units import DAY, MINUTE, NAMES, SECOND, VAGUE, clock_in, in_brackets, is_rate, unit_called, unit_in

Grid = dict[Line, list[Cell]]  # By column.
_NO_UNIT = "may be no machine, having no unit where the others have"


def spread_units(rows: list[Line], headings: list[Cell]) -> None:
    """Pass each unit in a column of units on to the numbers in its row."""
    places = [at for at, heading in enumerate(headings) if words.unit(heading.text)]
    for row in rows if places else []:
        units = {unit_called(row.cells[at].text) for at in places if at < len(row.cells)} - {None}
        if len(units) > 1:
            raise row.error("it has several units: write each in its cell or its heading")
        row.cells = [_stated(cell, next(iter(units), None)) for cell in row.cells]


def _stated(cell: Cell, unit: int | None) -> Cell:
    return replace(cell, unit=unit) if unit and cell.is_number and not cell.unit else cell


def with_units(table: Table) -> Grid:
    """The machines' cells, each with its own unit, or its heading's, or that of the text round the table."""
    remarks, grid = [table.corner, *table.remarks], {}
    stated = {text: unit for text in remarks if (unit := clock_in(text) or unit_in(text))}
    usual = set(stated.values())
    rate = next((text for text in remarks if is_rate(text) or words.about_rates(text)), None)
    loosely = any(unit_in(column.label.text) for column in table.undoubted)
    for column in table.undoubted:
        heading, cells = column.label.text, table.cells(column)
        unit = clock_in(heading) or unit_in(heading, loosely and not words.numbered_machine(heading))
        if not unit and rate:
            table.doubt([column], f"{words.RATES}, by {rate[:60]!r}")
        elif not unit and (len(usual) > 1 or any(_singles_out(remark, heading) for remark in stated)):
            table.doubt([column], "may have a unit of its own, by a remark, so write it in the heading")
        if not unit and len(usual) == 1 and not words.has_unknown_unit(heading):
            (unit,) = usual
        grid[column] = list(map(_in_unit(column, set(cells), unit).__getitem__, cells))
    _compare_units(table, {column: set(grid[column]) for column in table.undoubted})
    return {column: grid[column] for column in table.undoubted}


def _compare_units(table: Table, grid: dict[Line, set[Cell]]) -> None:
    """Doubt or refuse the columns whose unit we cannot tell, unless it is the same for all."""
    known = {cell.unit for cells in grid.values() for cell in cells} - {None}
    bare = [c for c in grid if not any(cell.unit for cell in grid[c]) and any(map(Cell.value, grid[c]))]
    unknown = [column for column in bare if words.has_unknown_unit(column.label.text)]
    clocks = [
        column for column in grid if {bool(cell.clock) for cell in grid[column] if cell.value()} == {True}
    ]
    if bare and (len(known) > 1 or clocks):  # A plain number could be in any of the units.
        table.remedy = "put a unit in every heading"
    if known and unknown or table.remedy and table.options.machines:
        advice = "write it in the unit of another column, or leave it out with --machines"
        raise InputError(f"the units differ, and that of {(unknown or bare)[0]} is not known: {advice}")
    # Units that we do not know stand in brackets too, and several columns may share one.
    brackets = [text for column in bare if (text := in_brackets(column.label.text))]
    if 0 < len(grid) - len(bare) == len(clocks) < len(bare):
        table.doubt(clocks, "may hold times of day, where the others have plain numbers")
    elif known:
        table.doubt(bare, _NO_UNIT)
    elif len(set(brackets)) == 1 < len(brackets):
        table.doubt((column for column in bare if not in_brackets(column.label.text)), _NO_UNIT)
    elif len(set(brackets)) < len(brackets) or unknown[1:] and unknown == bare:
        table.doubt(bare, "may differ in unit, but all times must be in one")


def _singles_out(remark: str, heading: str) -> bool:
    """As "Cure is in hours" does."""
    pattern = rf"\b{re.escape(words.plain(heading))}( \w+)? [ie]n "
    return bool(heading and re.search(pattern, words.plain(remark)))


def _in_unit(column: Line, cells: set[Cell], unit: int | None) -> dict[Cell, Cell]:
    """What a column's cells mean in its unit. 1:30 is an hour and a half, unless that is minutes or seconds."""
    heading = column.label.text
    is_foreign = (
        not unit and words.has_unknown_unit(heading) and ":m" not in heading
    )  # "u:mm" is clear enough.
    if is_foreign and any(cell.clock == "h:mm" for cell in cells):
        raise InputError(f"the unit of {column} is not known: head it h:mm or mm:ss")
    if clock_in(heading) and any(cell.value() and not cell.unit for cell in cells):
        raise InputError(f"{column} has plain numbers: write them as 1:30, or head it with their unit")
    stated = {cell: _stated(cell, unit) for cell in cells}
    if unit in (MINUTE, SECOND):
        full = [cell.value() or 0 for cell in cells if cell.clock == "h:mm:ss"]
        if full and max(full) >= 3600 and not any(seconds % 60 for seconds in full):
            cause = "holds hours, as if a spreadsheet took 1:30 for an hour and a half"
            raise InputError(f"{column} {cause}: if they are hours, head it h:mm; otherwise write 0:01:30")
        for cell in [cell for cell in cells if cell.clock == "h:mm"]:
            seconds = (cell.value() or Decimal(0)) / 60
            stated[cell] = Cell(cell.text, seconds, seconds, SECOND, "h:mm:ss")
    return stated


def common_unit(table: Table, grid: Grid, is_clock: bool) -> int | None:
    units = {column: {cell.unit for cell in set(cells) if cell.unit} for column, cells in grid.items()}
    known = set().union(*units.values())
    if len(known) < 2:
        return min(known, default=None)
    for vague in known.intersection(VAGUE):
        columns = listed(column for column in grid if vague in units[column])
        raise InputError(f"{columns} is in {NAMES[vague]}, whose length varies: write all times in one unit")
    unit, day = SECOND if is_clock else min(known), ", at 24 hours a day" * (DAY in known)
    table.facts.append(f"converted to {NAMES[unit]}{day}: {listed(c for c in grid if units[c] - {unit})}")
    return unit
