"""Signs that a column is no machine, in its heading or in its numbers."""

import itertools
import re
from typing import Any

import numpy as np

from ..._core.instance import Instance, completion_times
from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import counts_up
from .orientation import heads_names
from .table import JOB_SHOP, LAYOUT, Line, Table, listed
from .units import ANY_UNIT, is_rate, unit_called, unit_in

TEXT = "text, with no times"
# Such as "~5", "4-6", "12?", "3 Takte", "40/h", "2d 4h" and "#DIV/0!", but not "5 Jan".
_SPOILT_TIME = re.compile(
    r"[-~<>≈]? ?\d[\d.,:]*(?: ?- ?\d+)? ?(?:[^\W\dA-Z]|[?*'/.]|[A-Z](?=\w{3}))*|#.*[!?A]"
    rf"|(?:\d+ ?(?:{ANY_UNIT}|m) ?){{2,4}}"
)


def judge(table: Table, column: Line) -> None:
    """Leave out a column that is plainly no machine, and doubt one whose heading says that it may be none."""
    heading, cells = column.label.text, table.cells(column)
    texts = {cell.text for cell in cells} - {""}
    is_text = not any(cell.is_number for cell in cells) and any(cell.is_word for cell in cells)
    is_spoilt = is_text and any(map(_SPOILT_TIME.fullmatch, texts)) and not words.statistic(heading)
    if words.step(heading) and "rout" in heading.lower() and len(texts) > 1:
        raise InputError(f"{column} gives the jobs different routes: {JOB_SHOP}")
    if is_text and words.unit(heading):
        if any(map(is_rate, texts)) or len(texts) > 1 and not any(map(unit_called, texts)):
            table.doubt([column], "may give rates, or units that differ")
        else:
            table.leave_out([column], "the units")
    elif words.remarks(heading) or not texts and words.is_aside(heading):
        table.leave_out([column], "remarks" if texts else "empty")
    elif (why := words.why_no_machine(heading)) and why in words.UNUSED:
        table.leave_out([column], why)
    elif why and (
        not is_text or re.search(r"\d", "".join(texts)) or why == words.RELEASES and len(texts) > 1
    ):
        table.doubt([column], why)
    elif table.options.names is not False and heads_names(table, column):
        if column.kind == "row":
            raise column.error(f"it may begin a block for one job; {LAYOUT}")
        are_codes = len(texts) == len(cells) and min(map(len, texts)) > 3 or counts_up(cells)
        if is_text or are_codes or " " in words.plain(heading):
            table.leave_out([column], "more labels")
        else:
            table.doubt([column], "may hold labels or quantities, by its heading")
    elif is_text and len(cells) > 1 and not (words.names_a_machine(heading) or unit_in(heading) or is_spoilt):
        table.leave_out([column], TEXT)


def refuse_pairs(table: Table) -> None:
    """Refuse a table in which every other column says which machine the time beside it is for."""
    columns = [column for column in table.columns if not words.is_aside(column.label.text)]
    headings = [column.label.text for column in columns]
    stems = enumerate(itertools.pairwise(re.sub(r"\W*\d+$", "", heading) for heading in headings))
    headed = [
        columns[at]
        for at, (stem, beside) in stems
        if words.stage(stem) and (words.time(beside) or stem != beside and headings.count(headings[at]) > 1)
    ]
    alternate = (columns[start:end:2] for start in range(4) for end in (None, -1))
    labels = headed if len(headed) > 1 else next(filter(_list_the_machines, alternate), [])
    has_one_route = all(len({cell.name for cell in column.cells}) == 1 for column in labels)
    if has_one_route and all(c.is_wordy and not words.names_a_machine(c.label.text) for c in labels):
        return  # There are none, or they are left out as text and only the times remain.
    times = [column for column in columns if column not in labels and not column.is_wordy]
    advice = (
        f"if the rest are times, give {table.machines_flag(times)}" if has_one_route and times else JOB_SHOP
    )
    other = f"; if all are times, give {table.machines_flag(columns)}" * (not labels[0].is_wordy)
    raise InputError(f"{listed(labels)}: a layout of (machine, time) pairs is not supported; {advice}{other}")


def _list_the_machines(columns: list[Line]) -> bool:
    """Whether each row of these columns holds the same names, or the numbers from 0 or 1, once each."""
    if len(columns) < 2 or len(columns) * len(columns[0].cells) < 6:
        return False
    visits = ({cell.name for cell in row} for row in zip(*(column.cells for column in columns)))
    machines = next(visits)
    are_numbers = any(machines == {str(first + at) for at in range(len(columns))} for first in (0, 1))
    are_names = len(machines) == len(columns) and all(column.cells[0].is_word for column in columns)
    return (are_numbers or are_names) and all(visited == machines for visited in visits)


def doubt_headings(table: Table) -> None:
    """Doubt each column whose heading repeats another, or is out of step with the rest."""
    columns, seen = table.undoubted, set()
    headings = {words.plain(column.label.text) for column in columns}
    numbered = sum(words.numbered_machine(column.label.text) for column in columns)
    for column in columns if any(column.label.text for column in columns) else []:
        heading = column.label.text
        if not heading:
            table.doubt([column], "may be no machine, having no heading")
        elif heading.lower() in seen:
            table.doubt([column], "may belong to a second table, as the heading is a repeat")
        elif words.start_or_end_of(heading) in headings:
            table.doubt([column], words.WORKED_OUT)
        elif 3 * numbered >= 2 * len(columns) and not (words.names_a_machine(heading) or unit_in(heading)):
            table.doubt([column], "may be no machine, as the other headings are numbered")
        seen.add(heading.lower())


def doubt_values(table: Table, times: Any) -> None:
    """Doubt each column whose numbers are unlike processing times. These are all in one unit."""
    columns, jobs = table.undoubted, len(times)
    if len(columns) < 2 or jobs < 3:
        return
    table.doubt((columns[at] for at in _worked_out(times)), words.WORKED_OUT)
    medians, are_round = np.median(times, axis=0), (times % 5 == 0).all(axis=0)
    are_varied = np.ptp(times, axis=0) > 0
    for at, column in enumerate(columns):
        own, typical = times[:, at], np.sort(np.delete(medians, at))[(len(columns) - 1) // 2]
        if words.names_a_machine(column.label.text) or not typical or not own.any():
            continue
        is_bare = not unit_in(column.label.text, loosely=True) and not table.cells(column)[0].unit
        is_at_end, is_whole = at in (0, len(columns) - 1), is_bare and not (own % 1).any()
        # A slow machine is common. Due dates are larger still, or are round numbers at the table's edge.
        is_round = is_bare and are_round[at] and are_round.sum() == 1 and are_varied[at]
        factor = 20 if not is_at_end else 3 if is_round else 10
        is_rising = jobs > 4 and (np.diff(own) > 0).all() and own[-1] >= typical * (jobs - 1)
        are_ranks = jobs > 4 and np.array_equal(np.sort(own), np.arange(jobs) + 1)
        are_grades = jobs > 4 and own.max() <= 3 and typical >= 10 and (is_at_end or len(set(own)) < 3)
        is_one_place = not are_varied[at] and are_varied.any() and jobs * typical > 20
        are_places = own.max() < 10 and (is_one_place or words.machine(column.label.text))
        if is_rising or medians[at] >= factor * typical and (is_bare or is_at_end):
            table.doubt([column], "may hold due dates or quantities, being far larger than the others")
        elif is_whole and (are_ranks or are_grades or are_places):
            table.doubt([column], "may hold priorities or name a place, having only small whole numbers")


def _worked_out(times: Any) -> Any:
    """The columns that never fall, if one is when the jobs start or end on a machine, in the table's order."""
    steps = np.diff(times, axis=0)
    rising = np.flatnonzero((steps >= 0).all(axis=0) & ((steps > 0).sum(axis=0) > 1))
    for at in rising[:20]:
        others = np.delete(times, at, axis=1)
        ends = np.cumsum(others, axis=0)  # If a machine never waits, as the first does not.
        if at:
            ends = np.hstack([ends, completion_times(Instance(times[:, :at]), range(len(times)))])
        starts = np.insert(np.hstack([ends, others])[:-1], 0, 0, axis=0)  # The end of the job before.
        is_telling = times[-1, at] * len(steps) > 15  # Among a few short times, it can fit by chance.
        if is_telling and np.isclose(np.hstack([ends, starts]), times[:, [at]]).all(axis=0).any():
            return rising
    return []
