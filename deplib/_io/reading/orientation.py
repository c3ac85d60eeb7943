"""Which column names the rows, and whether a row is a job or a machine."""

import math
import re
from collections.abc import Callable

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import BLANK, SURE_RUN, Cell, as_cell, counts_up
from .table import Line, Table
from .units import unit_in

_NAME = re.compile(r"^[^\W\d]|[^\W\d]{4}")  # "A7" or "3mm plate", but not "1)" or "5 Jan".
_CODE = re.compile(r"\w|\w{0,2}\W?\d+")  # "A", "12" or "P-3".


def _most(says: Callable[[str], object], cells: list[Cell]) -> bool:
    return 2 * sum(bool(says(cell.text)) for cell in cells[:200]) > len(cells[:200])


def heads_names(table: Table, column: Line) -> bool:
    """Whether its heading is a word for jobs. "Batch (min)" is a machine, if its neighbours have units too."""
    if not words.job(column.label.text):
        return False
    timed = [c for c in table.columns if unit_in(c.label.text)]
    timed += [c for c in table.columns if c not in timed and c.cells[0].unit and " " in c.cells[0].text]
    return column.is_wordy or column not in timed or len(timed) < 2


def take_names(table: Table, machines: list[Line]) -> None:
    """Label the rows by a column that is not among these machines. A name is better than a number."""
    first, given = table.columns[0], table.options.names
    if given is False or len(table.columns) < 2:
        return
    free = [column for column in table.columns if column not in machines]
    found = [c for c in free if heads_names(table, c) or words.machine(c.label.text) and c.is_wordy]
    is_aside = words.is_aside(first.label.text) and not _most(_NAME.match, first.cells)
    may_be_first = first in free and (given or not is_aside)
    if numbered := _numbers_then_names(table, free):
        numbers = [column for column in numbered[:-1] if not words.is_aside(column.label.text)]
        sure = [c for c in numbers if c in found or len(set(c.cells)) == len(c.cells) or c.label is BLANK]
        table.leave_out(sure, "numbers before the names")
        table.doubt((c for c in numbers if c not in sure), "may be no machine, standing before the names")
        found = [column for column in found if column.is_wordy and column in table.columns] or numbered[-1:]
    elif may_be_first and first not in found and (given or machines or _holds_names(table, first)):
        found.insert(0, first)
    if not found:
        return
    named = [column for column in found if column.cells[0].is_word or column.cells[0].unit]
    column = (named or [column for column in found if words.job(column.label.text)] or found)[0]
    for row in table.rows:  # "Total" may stand under the serial numbers.
        is_summary = not row.cells[column.index].text and words.statistic(row.cells[0].text)
        row.label = row.cells[0 if is_summary else column.index]
    table.corner = column.label.text
    table.names.append(column)
    table.columns.remove(column)
    if first in found and first in table.columns:
        table.leave_out([first], "more labels")


def _numbers_then_names(table: Table, free: list[Line]) -> list[Line]:
    """The columns up to the names, if the rows begin as "1, Hinge" or "1, 4711, Hinge" do."""
    for at, column in enumerate(table.columns[:-1][: 3 if counts_up(table.columns[0].cells[:3]) else 2]):
        heading, names = column.label.text, [cell.text for cell in column.cells if cell.text]
        if column not in free or words.names_a_machine(heading):
            break
        if _most(_NAME.search, column.cells):
            are_names = len(set(names)) > max(1, len(names) / 2) and not words.is_aside(heading)
            return table.columns[: at + 1] if at and are_names else []
    return []


def _holds_names(table: Table, column: Line) -> bool:
    heading, cells = column.label.text, [cell for cell in column.cells if not words.statistic(cell.text)]
    if column.is_wordy or words.machine(heading) or not heading and table.columns[-1].label.text:
        return True
    if all(cell.unit and cell.text[:-1].isdigit() for cell in cells):  # Codes such as "2d", or times.
        return not table.columns[-1].cells[0].text[-1:].isalpha()
    if not cells[-1].text:  # Beside a row of totals.
        cells.pop()
    if len(cells) < 3 or words.names_a_machine(heading) or any(c.unit or not c.is_number for c in cells):
        return False
    values = sorted(cell.value() or 0 for cell in cells)
    is_run, is_from_start = counts_up(cells, math.inf), values[0] % 100 <= 1
    if is_run and len(cells) >= SURE_RUN and (is_from_start or values[0] > 100):
        return True
    others = (cell.value() or 0 for other in table.columns[1:] for cell in other.cells)
    are_codes = len(set(values)) == len(values) and values[0] >= 1000 and values[0] >= 10 * max(others)
    is_short_run = is_run and (is_from_start or len(cells) >= SURE_RUN)
    is_broken_run = any(counts_up(run, math.inf) for run in (cells[:-1], list(map(as_cell, values))))
    if are_codes or is_short_run or is_broken_run and len(cells) > SURE_RUN:
        raise InputError(f"{column} may number the jobs: if so, give --names; for times, give --no-names")
    return False


def _labels(lines: list[Line]) -> list[Cell]:
    """The labels that may be those of jobs or machines."""
    labels = [line.label for line in lines[:200] if line.label.text]
    return [label for label in labels if not (words.is_aside(label.text) or words.statistic(label.text))]


def rows_are_machines(table: Table) -> bool:
    """Count the signs for each reading, in the corner and the labels. With none, a row is a job."""
    top, side = _labels(table.columns), _labels(table.rows)
    is_numbered = _most(words.numbered_machine, side)
    is_doubled = is_numbered and words.machine(table.corner)  # As in "Machine, M1, M2" over "M1".
    if _most(words.numbered_machine, top) and not is_doubled or _most(words.numbered_job, side):
        return False
    # A job may be called M8, as a bolt is. A whole word, or a count from the start, tells machines from those.
    is_spelt = is_numbered and len(side[0].text) > 4
    is_counted = is_numbered and counts_up([as_cell(cell.text.lstrip("Mm _#-")) for cell in side[:2]])
    side_works = len(side) > 1 and (_most(words.operation, side) or all(unit_in(c.text) for c in side))
    is_headed_so = _most(words.numbered_job, top) or words.stage(table.corner)
    is_usual = words.job(table.corner) and _most(lambda text: len(text) > 1 and text[:2].isalpha(), top)
    top_is_likely = not is_spelt and (is_usual and not is_headed_so or _most(unit_in, top))
    for_jobs = _most(words.operation, top) + top_is_likely
    for_machines = (side_works or is_spelt or is_counted) + is_headed_so
    if for_jobs == for_machines and (for_jobs or _seems_turned(table, top, side)):
        readings = "if a row is a job, give --rows jobs; if it is a machine, give --rows machines"
        raise InputError(f"its layout could be either way round: {readings}")
    return for_machines > for_jobs


def _seems_turned(table: Table, top: list[Cell], side: list[Cell]) -> bool:
    """Weak signs that a row is a machine. Most shops have more jobs than machines, and number their jobs."""
    width, height = len(top or table.columns), len(side or table.rows)
    if counts_up(top, math.inf) and 3 * sum(words.operation(cell.text) for cell in side) >= len(side) > 0:
        return True
    if width <= max(2, height) or height == 1:
        return False
    if not top:  # An array from Python has a row for each job, as an Instance has.
        return bool(side or table.delimiter or table.sheet)
    is_series = _most(_CODE.fullmatch, top)
    return is_series or not _most(_CODE.fullmatch, side) and (not table.corner or width > max(5, 2 * height))
