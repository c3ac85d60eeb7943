"""The numbers of a table: which only sum up the others, which stand out, and their values in one unit."""

from decimal import Decimal
from typing import Any

import numpy as np

from ..._core.instance import Instance, completion_times
from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import Cell, are_alike
from .table import LAYOUT, Line, Table, listed, shown

_UNIT_NAMES = {1: "seconds", 60: "minutes", 3600: "hours", 86400: "days"}
_STATISTICS: dict[str, Any] = {"sum": np.sum, "maximum": np.max, "minimum": np.min, "mean": np.mean}


def as_instance(table: Table, *, is_plain: bool = False) -> Instance:
    """A table that ``is_plain`` is known to hold times and nothing else."""
    cells = set().union(*map(table.cells, table.columns))
    mark = "." if is_plain else table.options.decimal or _decimal_mark(cells, table.delimiter)
    values = {cell: value for cell in cells if (value := cell.value(mark)) is not None and value >= 0}
    if table.options.totals is not False and not is_plain:
        floats = {cell: float(values.get(cell, "nan")) for cell in cells}
        by_row = np.array([list(map(floats.get, table.cells(column))) for column in table.columns]).T
        by_row = _leave_out_summaries(table, dict(zip(table.rows, by_row)))
        if not table.options.machines:
            _leave_out_summaries(table, dict(zip(table.columns, by_row.T)))
    grid = [table.cells(column) for column in table.columns]
    cells, units = set().union(*grid), _column_units(table)
    _check_cells(table, cells, values, units)
    stated = [{unit} for unit in units]  # For each column, the units of its cells. A zero needs none.
    if any(cell.unit for cell in cells):
        stated = [{c.unit or u for c in set(column) if c.unit or values[c]} for u, column in zip(units, grid)]
    base = _common_unit(table, stated)
    # Floats are much quicker, and an instance takes their first 15 digits exactly.
    digits = max(len(f"{values[cell]:f}".replace(".", "").lstrip("0")) for cell in cells)
    kind: Any = float if digits <= 15 else Decimal
    times = {u: {c: kind(values[c] * ((c.unit or u or base) // base)) for c in cells} for u in set(units)}
    instance = Instance(
        np.array([list(map(times[unit].get, column)) for unit, column in zip(units, grid)]).T,
        job_names=[row.label.name or str(number) for number, row in enumerate(table.rows, 1)],
        machine_names=[column.label.name or f"M{number}" for number, column in enumerate(table.columns, 1)],
    )
    instance._clock = max((cell.clock for cell in cells if cell.clock), default=None)
    if instance._clock == "h:mm" and any("mm:ss" in column.label.text for column in table.columns):
        table.notes.append("1:30 is read as an hour and a half; for minutes and seconds, write 0:01:30")
    instance._unit = _UNIT_NAMES[base] if any(map(any, stated)) else None
    if not table.options.machines and len(table.columns) > 1:
        if not is_plain:
            _refuse_worked_out(table, instance._ticks)
        if len(set().union(*stated)) < 2:
            _note_odd_columns(table, instance.times)
    return instance


def _decimal_mark(cells: set[Cell], delimiter: str | None) -> str | None:
    points = any(cell.by_comma is None and cell.is_number for cell in cells)
    commas = any(cell.by_point is None and cell.is_number for cell in cells)
    if points != commas:
        return "." if points else ","
    # With no clue in the numbers, a mark is decimal only if it is the one that goes with the delimiter.
    usual, other = (",", ".") if delimiter == ";" else (".", ",")
    return None if any(other in cell.text and cell.by_point != cell.by_comma for cell in cells) else usual


def _column_units(table: Table) -> list[int | None]:
    """Each column's unit, from its heading or else from the text round the table."""
    headings = [column.label.text for column in table.columns]
    loosely = any(map(words.unit_in, headings))
    remarked = set(map(words.unit_in, [table.corner, *table.remarks])) - {None}
    usual = remarked.pop() if len(remarked) == 1 else None
    return [words.unit_in(text, loosely and not words.numbered_machine(text)) or usual for text in headings]


def _common_unit(table: Table, stated: list[set[int | None]]) -> int:
    known = sorted(filter(None, set().union(*stated))) or [1]
    bare = listed(column for column, units in zip(table.columns, stated) if None in units)
    if bare and known[1:]:
        raise InputError(f"the units differ, and {bare} has none: add it to the heading, or give --machines")
    if bare and any(map(any, stated)):
        table.notes.append(f"{bare} has no unit, unlike the rest; if it is no machine, give --machines")
    if larger := listed(c for c, units in zip(table.columns, stated) if units & set(known[1:])):
        table.notes.append(f"the units differ, so {larger} is converted to {_UNIT_NAMES[known[0]]}")
    return known[0]


def _check_cells(table: Table, cells: set[Cell], values: dict[Cell, Decimal], units: list[Any]) -> None:
    """Refuse the first cell that is no time, or that has no unit where others have."""
    bare = {c for c in cells if values.get(c) and not c.unit} if any(c.unit for c in cells) else set()
    if not bare and cells <= values.keys():
        return
    has_clock = any(cell.clock for cell in cells)
    # Only in a table that is otherwise sound does a blank or a word stand for a machine that is skipped.
    is_sound = all(c.label.text and c.times for c in table.columns)
    for row in table.rows:
        for column, unit, cell in zip(table.columns, units, table.cells(row)):
            fault = f"is {'not a number' if cell.text else 'empty'}"
            if cell in bare and (not unit or has_clock and not words.unit_in(column.label.text)):
                fault = "has no unit, but other cells have"
            elif cell in values:
                continue
            elif cell.is_number:
                either = "could have a decimal mark or a thousands mark: give --decimal . or --decimal ,"
                fault = "is negative" if (cell.value() or 0) < 0 else either
            elif not is_sound:
                fault += f"; unless that is a slip, or a column to leave out with --machines, {LAYOUT}"
            elif not any(map(str.isdigit, cell.text)):
                fault += "; write 0 if the job skips this machine, or give --machines if it is none"
            place = ", ".join(sorted((f"{line.kind} {line.number}" for line in (row, column)), reverse=True))
            raise InputError(f"{place}: {shown(cell.text) if cell.text else 'the cell'} {fault}")


def _leave_out_summaries(table: Table, values: dict[Line, Any]) -> Any:
    """Leave out the lines at either end that are statistics of the rest, and return the rest's values."""
    lines = list(values)
    ends = [*reversed(lines[-4:]), *lines[:4]]
    called = {line: name for line in ends for name, says in words.statistics.items() if says(line.label.text)}
    for line in dict.fromkeys([*called, lines[-1], *lines[-2:-1], lines[0]]):
        others = [other for other in values if other is not line and not (line in called and other in called)]
        own, rest, label = values[line], np.array([values[other] for other in others]), line.label.text
        name = _statistic(own, rest, called.get(line)) if len(others) > 1 and np.nansum(own) else None
        if name is None:
            if line in called:
                table.notes.append(f"{line} is read as times, as it is not the {called[line]} of the rest")
            continue
        # By chance a job is now and then the longest on every machine, the more so among few values.
        is_varied = (np.ptp(rest[:, :9], axis=0) * (4 if (rest % 1).any() else 1)).prod() > 500
        has_odd_name = label and not any(are_alike(line.label, other.label) for other in others[:9])
        is_last_sum = name == "sum" and line is lines[-1]
        is_likely = (has_odd_name and is_varied or is_last_sum) and len(own) >= (3 if label else 2)
        is_sure = line in called and len(own) > 1 or is_likely and not label and len(own) > 2
        if is_sure or table.options.totals and (is_last_sum or has_odd_name):
            table.leave_out([line], f"the {name} of the others; to keep it, give --no-totals", check=True)
            del values[line]
        elif is_likely:
            raise InputError(f"{line} is the {name} of the others: give --totals or --no-totals")
        elif has_odd_name and len(own) > 2:
            table.notes.append(f"{line} is read as times, though it is the {name} of the others")
    return np.array(list(values.values()))


def _statistic(own: Any, rest: Any, called: str | None) -> str | None:
    """What these values are of the rest, if anything. A mean may be rounded."""
    slack = {"mean": 0.501 if called else 0.0501 if (own % 1).any() else 0}
    for name in [called] if called else _STATISTICS:
        if (abs(_STATISTICS[name](rest, axis=0) - own) <= slack.get(name, own / 1e12)).all():
            return name
    return None


def _refuse_worked_out(table: Table, times: Any) -> None:
    """Refuse columns that say when the jobs start or end, by their headings or by their arithmetic."""
    headings = {words.plain(column.label.text) for column in table.columns}
    found = [column for column in table.columns if words.start_or_end_of(column.label.text) in headings]
    steps = np.diff(times, axis=0)
    rising = np.flatnonzero((steps >= 0).all(axis=0) & ((steps > 0).sum(axis=0) > 1))
    # Among a few short times, the arithmetic can fit by chance.
    telling = [at for at in rising[:20] if times[-1, at] * len(steps) > 15]
    if not found and any(_follows_from_the_rest(times, at) for at in telling):
        found = [table.columns[at] for at in rising]
    if found:
        advice = "name the machines with --machines"
        raise InputError(f"{listed(found)} may be start or completion times: {advice}")


def _follows_from_the_rest(times: Any, at: int) -> bool:
    """Whether this column is when the jobs start or end on some machine, if they run in the table's order."""
    others = np.delete(times, at, axis=1)
    ends = np.cumsum(others, axis=0)  # If a machine never waits, as the first does not.
    if at:
        ends = np.hstack([ends, completion_times(Instance(times[:, :at]), range(len(times)))])
    starts = np.insert(np.hstack([ends, others])[:-1], 0, 0, axis=0)  # The end of the job before.
    return (np.hstack([ends, starts]) == times[:, [at]]).all(axis=0).any()


def _note_odd_columns(table: Table, times: Any) -> None:
    """Note each machine that is unlike its neighbours, in size or in heading."""
    medians = np.median(times, axis=0)
    unnumbered = [column for column in table.columns if not words.numbered_machine(column.label.text)]
    for at, column in enumerate(table.columns):
        own, others = times[:, at], np.sort(np.delete(medians, at))
        is_large = medians[at] >= 3 * (typical := others[len(others) // 2]) > 0 and own.min() > 1.5 * typical
        is_small = 0 < 4 * medians[at] <= others[0] > 2 * own.max() and len(others) > 1
        is_rank = len(own) >= 5 and np.array_equal(np.sort(own), np.arange(len(own)) + 1)
        is_clock = len(own) >= 4 and (np.diff(own) > 0).all() and own[-1] >= typical * (len(own) - 1)
        is_sized = len(own) >= 3 and (is_large or is_small or is_rank or is_clock)
        is_headed = column in unnumbered and 3 * len(unnumbered) <= len(medians)
        if is_sized or is_headed or words.suspect(column.label.text):
            way = "size" if is_sized else "heading"
            table.notes.append(f"{column} is unlike the rest in {way}; if it is no machine, give --machines")
