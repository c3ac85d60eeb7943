"""Which columns are machines, and which rows are jobs."""

import itertools
import re

from ..._plumbing.checks import InputError
from . import long_tables, orientation
from . import vocabulary as words
from .cells import counts_up
from .table import JOB_SHOP, LAYOUT, Line, Table, listed, machines_flag
from .units import ANY_UNIT, is_rate, unit_called, unit_in

# Such as "~5", "4-6", "12?", "3 Takte", "40/h", "2d 4h" and "#DIV/0!", but not "5 Jan".
_SPOILT_TIME = re.compile(
    r"[-~<>≈]? ?\d[\d.,:]*(?: ?- ?\d+)? ?(?:[^\W\dA-Z]|[?*'/.]|[A-Z](?=\w{3}))*|#.*[!?A]"
    rf"|(?:\d+ ?(?:{ANY_UNIT}|m) ?){{2,4}}"
)
_TEXT = "text, with no times"


def sort_out(table: Table) -> None:
    wanted, a_row_is = table.options.machines, table.options.rows
    if not a_row_is and (pair := long_tables.long_form(table)):
        long_tables.widen(table, *pair)
    else:
        if not wanted:
            _refuse_pairs(table)
        elif not a_row_is:  # The machines may be named down the side.
            name = wanted[0].split(",")[0]
            side = {words.plain(cell.text) for cell in table.columns[0].cells if cell.is_word}
            a_row_is = "machines" if words.plain(name) in side and not _matches(table, name) else "jobs"
        orientation.take_names(table, _chosen(table) if a_row_is == "jobs" else [])
        if a_row_is == "machines" or not a_row_is and orientation.rows_are_machines(table):
            asides = [c for c in table.columns if words.remarks(c.label.text) or words.job(c.label.text)]
            table.leave_out(asides, "remarks or labels")
            table.doubts.clear()
            table.transpose()
    if wanted:
        return
    for column in table.columns:
        _judge(table, column)
    names = {row.label.text for row in table.rows}
    is_narrow = len(table.columns) <= 2 + (_TEXT in table.left_out)
    if is_narrow and not a_row_is and 1 < len(names) <= len(table.rows) / 2:
        long = "if it is one job on one machine, head the columns Job, Machine and Time"
        raise InputError(f"the names repeat: if each row is a job, give --rows jobs; {long}")


def keep_chosen(table: Table) -> None:
    """Keep the machines that the user named, if any, in the user's order."""
    if chosen := _chosen(table):
        others = [column for column in table.columns if column not in chosen]
        table.leave_out(others, "not named by --machines")
        table.columns = chosen


def _matches(table: Table, name: str) -> list[Line]:
    """The columns with this heading, with or without its unit, or else with this number."""
    exact = [column for column in table.columns if column.label.name == name]
    loose = [column for column in table.columns if words.plain(column.label.text) == words.plain(name) != ""]
    return exact or loose or [column for column in table.columns if str(column.number) == name]


def _chosen(table: Table) -> list[Line]:
    chosen: list[Line] = []
    headings = [column.label.name for column in table.columns]
    for item in table.options.machines:
        is_one = item in headings or _matches(table, item) and not re.search(r"[)\]],", item)
        for name in [item] if is_one else filter(None, map(str.strip, item.split(","))):
            if len(found := _matches(table, name)) != 1 or found[0] in chosen:
                problem = "comes twice" if found else "is not"
                raise InputError(f"--machines: {name!r} {problem} among {listed(table.columns)}")
            chosen += found
    return chosen


def _refuse_pairs(table: Table) -> None:
    """Refuse a table in which every other column says which machine the time beside it is for."""
    columns = [column for column in table.columns if not words.is_aside(column.label.text)]
    headings = [column.label.text for column in columns]
    stems = [re.sub(r"\W*\d+$", "", heading) for heading in headings]
    headed = [
        columns[at]
        for at, (stem, beside) in enumerate(itertools.pairwise(stems))
        if words.stage(stem) and (words.time(beside) or stem != beside and headings.count(headings[at]) > 1)
    ]
    alternate = (columns[start:end:2] for start in range(4) for end in (None, -1))
    labels = headed if len(headed) > 1 else next(filter(_list_the_machines, alternate), [])
    if not labels:
        return
    has_one_route = all(len({cell.name for cell in column.cells}) == 1 for column in labels)
    if has_one_route and all(c.is_wordy and not words.names_a_machine(c.label.text) for c in labels):
        return  # Names are left out as text, and only the times remain.
    times = [column for column in columns if column not in labels and not column.is_wordy]
    advice = (
        f"if the rest are times, give {machines_flag(table, times)}" if has_one_route and times else JOB_SHOP
    )
    other = f"; if all are times, give {machines_flag(table, columns)}"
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


def _judge(table: Table, column: Line) -> None:
    """Leave out a column that is plainly no machine, and doubt one whose heading says that it may be none."""
    heading, cells = column.label.text, table.cells(column)
    texts = {cell.text for cell in cells} - {""}
    is_text = not any(cell.is_number for cell in cells) and any(cell.is_word for cell in cells)
    is_spoilt = is_text and any(map(_SPOILT_TIME.fullmatch, texts)) and not words.statistic(heading)
    if words.step(heading) and "rout" in heading.lower() and len(texts) > 1:
        raise InputError(f"{column} gives the jobs different routes: {JOB_SHOP}")
    if is_text and words.unit(heading):
        if any(map(is_rate, texts)) or len(texts) > 1 and not any(map(unit_called, texts)):
            table.doubts[column] = "may give rates, or units that differ"
        else:
            table.leave_out([column], "the units")
    elif words.remarks(heading) or not texts and words.is_aside(heading):
        table.leave_out([column], "remarks" if texts else "empty")
    elif (why := words.why_no_machine(heading)) and why in words.UNUSED:
        table.leave_out([column], why)
    elif why and (not is_text or re.search(r"\d", "".join(texts))):
        table.doubts[column] = why
    elif table.options.names is not False and orientation.heads_names(table, column):
        if column.kind == "row":
            raise column.error(f"it may begin a block for one job; {LAYOUT}")
        are_codes = len(texts) == len(cells) and min(map(len, texts)) > 3 or counts_up(cells)
        if is_text or are_codes or " " in words.plain(heading):
            table.leave_out([column], "more labels")
        else:
            table.doubts[column] = "may hold labels or quantities, by its heading"
    elif is_text and len(cells) > 1 and not (words.names_a_machine(heading) or unit_in(heading) or is_spoilt):
        table.leave_out([column], _TEXT)
