"""Which columns are machines, and which rows are jobs."""

import itertools
import re

from ..._plumbing.checks import InputError
from . import orientation
from . import vocabulary as words
from .table import JOB_SHOP, LAYOUT, Line, Table, listed

# Such as "~5", "4-6", "12?" and "#DIV/0!".
_SPOILT_TIME = re.compile(r"[-~<>≈]? ?\d[\d.,]*(?: ?- ?\d+)? ?[a-z?*']*|#.*[!?A]")


def sort_out(table: Table) -> None:
    wanted, a_row_is = table.options.machines, table.options.rows
    if not a_row_is and (pair := orientation.long_form(table)):
        _leave_out_totals(table, [])
        orientation.widen(table, *pair)
    else:
        if not wanted:
            _refuse_pairs(table)
        elif not a_row_is:  # The machines may be named down the side.
            name = wanted[0].split(",")[0]
            side = {words.plain(cell.text) for cell in table.columns[0].cells if cell.is_word}
            a_row_is = "machines" if words.plain(name) in side and not _matches(table, name) else "jobs"
        chosen = _chosen(table) if a_row_is == "jobs" else []
        orientation.take_names(table, chosen)
        _leave_out_totals(table, chosen)
        if a_row_is == "machines" or not a_row_is and orientation.rows_are_machines(table):
            asides = [c for c in table.columns if words.remarks(c.label.text) or words.job(c.label.text)]
            table.leave_out(asides, "remarks or labels", check=True)
            table.transpose()
    if not wanted:
        _leave_out_other_columns(table)
    if table.options.totals is not False:
        lines = [row for row in table.rows if words.about_machines(row.label.text)]
        table.leave_out(lines, "facts about machines are not used; for a job, give --no-totals", check=True)
    if len(table.columns) == 1 and not table.columns[0].label.text:
        table.notes.append(f"there is only one machine; if there should be more, {LAYOUT}")
    for kind, lines in (("job", table.rows), ("machine", [] if wanted else table.columns)):
        labels = [line.label.text for line in lines]
        if any(labels) and len(set(labels) - {""}) < len(labels):
            table.notes.append(f"some {kind}s share a name or have none; check that each is a {kind}")


def keep_chosen(table: Table) -> None:
    """Keep the machines that the user named, if any, in the user's order."""
    if chosen := _chosen(table):
        for column in [column for column in table.columns if column not in chosen]:
            why = words.why_not_times(column.label.text)
            table.leave_out([column], why or "not named by --machines", check=bool(why))
        table.columns = chosen


def _matches(table: Table, name: str) -> list[Line]:
    """The columns with this heading, with or without its unit, or else with this number."""
    exact = [column for column in table.columns if column.label.name == name]
    loose = [column for column in table.columns if words.plain(column.label.text) == words.plain(name) != ""]
    return exact or loose or [column for column in table.columns if str(column.number) == name]


def _chosen(table: Table) -> list[Line]:
    chosen: list[Line] = []
    for item in table.options.machines:
        for name in [item] if _matches(table, item) else filter(None, map(str.strip, item.split(","))):
            if len(found := _matches(table, name)) != 1 or found[0] in chosen:
                problem = "comes twice" if found else "is not"
                raise InputError(f"--machines: {name!r} {problem} among {listed(table.columns)}")
            chosen += found
    return chosen


def _leave_out_totals(table: Table, machines: list[Line]) -> None:
    if table.options.totals is not False:
        rows = [row for row in table.rows if words.total(row.label.text) or words.total(row.cells[0].text)]
        columns = [c for c in table.columns if words.total(c.label.text) and c not in machines]
        table.leave_out(rows + columns, "a total or an average")


def _refuse_pairs(table: Table) -> None:
    """Refuse a table in which every other column says which machine the time beside it is for."""
    columns = [column for column in table.columns if not words.why_not_times(column.label.text)]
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
    if labels is not headed and _may_be_times(labels, columns):
        table.notes.append(f"{listed(labels)}: read as times; if they number the machines, give --machines")
        return
    advice = "name the columns of times with --machines" if has_one_route else JOB_SHOP
    raise InputError(f"{listed(labels)}: a layout of (machine, time) pairs is not supported; {advice}")


def _list_the_machines(columns: list[Line]) -> bool:
    """Whether each row of these columns holds the same names, or the numbers from 0 or 1, once each."""
    if len(columns) < 2 or len(columns) * len(columns[0].cells) < 6:
        return False
    visits = ({cell.name for cell in row} for row in zip(*(column.cells for column in columns)))
    machines = next(visits)
    are_numbers = any(machines == {str(first + at) for at in range(len(columns))} for first in (0, 1))
    are_names = len(machines) == len(columns) and all(column.cells[0].is_word for column in columns)
    return (are_numbers or are_names) and all(visited == machines for visited in visits)


def _may_be_times(labels: list[Line], columns: list[Line]) -> bool:
    """Whether chance could have made these numbers a route in every row, as it does among few or short times."""
    longest = max(cell.value() or 0 for column in columns for cell in column.cells)
    is_small = len(labels) * len(labels[0].cells) < 10 or longest <= 2 * len(labels)
    return not labels[0].is_wordy and (is_small or len(columns) < 2 * len(labels))


def _leave_out_other_columns(table: Table) -> None:
    """Leave out what is plainly no machine, and refuse what may or may not be one."""
    for column in table.columns:
        heading, cells = column.label.text, table.cells(column)
        is_text = not any(cell.is_number for cell in cells) and any(cell.is_word for cell in cells)
        is_spoilt = is_text and any(_SPOILT_TIME.fullmatch(cell.text) for cell in cells)
        advice = "" if is_text else "; if it is a machine, give --machines"
        if words.step(heading) and "rout" in heading.lower() and len({cell.text for cell in cells}) > 1:
            raise InputError(f"{column} gives the jobs different routes: {JOB_SHOP}")
        if words.remarks(heading) or is_text and words.unit(heading):
            table.leave_out([column], "remarks", check=not column.is_wordy and column.times > 0)
        elif why := words.why_not_times(heading):
            table.leave_out([column], why + advice, check=True)
        elif table.options.names is not False and orientation.heads_names(table, column):
            if advice and column in table.columns[1:-1] and " " not in words.plain(heading):
                doubt = f"{column} could be a machine or a label: name the machines with --machines"
                raise InputError(f"{doubt}; if it begins a block for one job, {LAYOUT}")
            table.leave_out([column], "more labels" + advice, check=not is_text)
        elif is_text and len(cells) > 1 and not is_spoilt and not words.names_a_machine(heading):
            table.leave_out([column], "text, with no times", check=True)
