"""Which column names the rows, and whether a row is a job, a machine, or one job on one machine."""

import graphlib
import itertools
import math
import re
from collections.abc import Callable

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import SURE_RUN, Cell, as_cell, counts_up
from .table import JOB_SHOP, Line, Table, listed, shown

_NAME = re.compile(r"^[^\W\d]|[^\W\d]{4}")  # "A7" or "3mm plate", but not "1)" or "5 Jan".


def _most(says: Callable[[str], object], cells: list[Cell]) -> bool:
    return 2 * sum(bool(says(cell.text)) for cell in cells[:200]) > len(cells[:200])


def heads_names(table: Table, column: Line) -> bool:
    """Whether its heading is a word for jobs. "Batch (min)" is a machine, if its neighbours have units too."""
    if not words.job(column.label.text):
        return False
    timed = [c for c in table.columns if words.unit_in(c.label.text)]
    timed += [c for c in table.columns if c not in timed and c.cells[0].unit and " " in c.cells[0].text]
    return column.is_wordy or column not in timed or len(timed) < 2


def take_names(table: Table, machines: list[Line]) -> None:
    """Label the rows by a column that is not among these machines. A name is better than a number."""
    first, given = table.columns[0], table.options.names
    if given is False or len(table.columns) < 2:
        return
    free = [column for column in table.columns if column not in machines]
    found = [c for c in free if heads_names(table, c) or words.machine(c.label.text) and c.is_wordy]
    may_be_first = first in free and (given or not words.why_not_times(first.label.text))
    if numbered := _numbers_then_names(table, free):
        is_plain = len(numbered) == 2 and (first in found or counts_up(first.cells[:3]))
        table.leave_out(numbered[:-1], "numbers before the names", check=not is_plain)
        found = [column for column in found if column.is_wordy and column in table.columns] or numbered[-1:]
    elif may_be_first and first not in found and (given or machines or _holds_names(table, first)):
        found.insert(0, first)
    if not found:
        return
    named = [column for column in found if column.cells[0].is_word or column.cells[0].unit]
    column = (named or [column for column in found if words.job(column.label.text)] or found)[0]
    if not (given or machines or column.is_wordy or words.job(column.label.text)):
        table.notes.append(f"{column} is read as labels; if it holds times, give --no-names")
    for row in table.rows:
        row.label = row.cells[column.index]
    table.corner = column.label.text
    table.names.append(column)
    table.columns.remove(column)
    if first in found and first is not column:
        table.leave_out([first], "more labels")


def _numbers_then_names(table: Table, free: list[Line]) -> list[Line]:
    """The columns up to the names, if the rows begin as "1, Hinge" or "1, 4711, Hinge" do."""
    for at, column in enumerate(table.columns[:-1][: 3 if counts_up(table.columns[0].cells[:3]) else 2]):
        heading, names = column.label.text, [cell.text for cell in column.cells if cell.text]
        if column not in free or words.names_a_machine(heading):
            break
        if _most(_NAME.search, column.cells):
            is_other = words.remarks(heading) or words.why_not_times(heading)
            are_names = len(set(names)) > max(1, len(names) / 2) and not is_other
            return table.columns[: at + 1] if at and are_names else []
    return []


def _holds_names(table: Table, column: Line) -> bool:
    heading, cells = column.label.text, [cell for cell in column.cells if not words.total(cell.text)]
    if column.is_wordy or words.machine(heading) or not heading and table.columns[-1].label.text:
        return True
    if all(cell.unit and cell.text[:-1].isdigit() for cell in cells):  # Codes such as "2d", or times.
        return not table.columns[-1].cells[0].text[-1:].isalpha()
    if not cells[-1].text:  # Beside a row of totals.
        cells.pop()
    if len(cells) < 3 or words.numbered_machine(heading) or any(c.unit or not c.is_number for c in cells):
        return False
    if len(cells) >= SURE_RUN and counts_up(cells, math.inf):
        return True
    values = sorted(cell.value() or 0 for cell in cells)
    others = (cell.value() or 0 for other in table.columns[1:] for cell in other.cells)
    are_codes = len(set(values)) == len(values) and values[0] >= 1000 and values[0] >= 10 * max(others)
    is_short_run = values[0] % 100 <= 1 and counts_up(cells, math.inf)
    is_broken_run = any(counts_up(run, math.inf) for run in (cells[:-1], list(map(as_cell, values))))
    if are_codes or is_short_run or is_broken_run and len(cells) > SURE_RUN:
        raise InputError(f"column {column.number} could be job numbers or times: give --names or --no-names")
    return False


def rows_are_machines(table: Table) -> bool:
    """Weigh the corner, the labels along the top and those down the side. With no evidence, a row is a job."""
    top, side = (
        [line.label for line in lines[:200] if line.label.text and not words.why_not_times(line.label.text)]
        for lines in (table.columns, table.rows)
    )
    side_is_numbered = _most(words.numbered_machine, side)
    is_doubled = side_is_numbered and words.machine(table.corner)  # As in "Machine, M1, M2" over "M1".
    if _most(words.numbered_machine, top) and not is_doubled or _most(words.numbered_job, side):
        return False
    # A job may be called M8, as a bolt is. A whole word, or a count from the start, tells machines from those.
    side_is_spelt = side_is_numbered and len(side[0].text) > 4
    side_counts = side_is_numbered and counts_up([as_cell(cell.text.lstrip("Mm _#-")) for cell in side[:2]])
    side_works = len(side) > 1 and (_most(words.operation, side) or all(words.unit_in(c.text) for c in side))
    side_has_machines = side_works or side_is_spelt or side_counts
    top_has_machines = _most(words.operation, top)
    is_usual = words.job(table.corner) and _most(lambda text: len(text) > 1 and text[:2].isalpha(), top)
    if _most(words.numbered_job, top) or words.stage(table.corner):
        turned, is_unclear = True, top_has_machines and not side_has_machines
    elif top_has_machines or is_usual:
        turned = side_is_spelt and not top_has_machines
        is_unclear = side_has_machines and not turned and top_has_machines != is_usual
    else:
        turned, is_unclear = side_has_machines, not side_has_machines and _seems_turned(top, side)
    if is_unclear:
        raise InputError("its layout leaves open what a row stands for: give --rows jobs or --rows machines")
    if turned:
        table.notes.append("a row is a machine, as the labels say; otherwise give --rows jobs")
    elif not (top_has_machines or is_usual) and len(top or table.columns) > max(2, len(table.rows)):
        table.notes.append("there are more machines than jobs; if a row is a machine, give --rows machines")
    return turned


def _seems_turned(top: list[Cell], side: list[Cell]) -> bool:
    """Weak signs that a row is a machine: 1, 2, 3 along the top, and some words for work down the side."""
    has_operations = 3 * sum(words.operation(cell.text) for cell in side) >= len(side) > 0
    has_verbs = len(top) > len(side) > 1 and _most(lambda text: text.endswith("ing"), side)
    return counts_up(top, math.inf) and (has_operations or has_verbs)


def long_form(table: Table) -> tuple[Line, Line] | None:
    """The columns of jobs and of machines, if a row is one job on one machine."""

    def kinds(*columns: Line) -> int:
        return len(set(zip(*([cell.text for cell in column.cells] for column in columns))))

    jobs = [column for column in table.columns if words.job(column.label.text)]
    stages = [c for c in table.columns if words.stage(c.label.text) and kinds(c) < len(c.cells)]
    stages = [column for column in stages if column.is_wordy or words.machine(column.label.text)]
    if jobs and stages and kinds(jobs[0]) < len(table.rows) and (kinds(jobs[0], *stages) > kinds(jobs[0])):
        return jobs[0], max(stages, key=lambda c: (c.is_wordy, "op" not in c.label.text.lower()))
    if len(table.columns) != 3:
        return None
    labels = [c for c in table.columns if c.is_wordy or counts_up(list(dict.fromkeys(c.cells)))]
    for one, other in itertools.combinations(labels, 2):  # In any language.
        pairs = kinds(one) * kinds(other)
        if max(5, kinds(one), kinds(other)) < pairs == kinds(one, other) == len(table.rows):
            is_reversed = _most(words.names_a_machine, one.cells)
            table.notes.append(f"{one} and {other} hold every pair once, so they are read as labels")
            return (other, one) if is_reversed else (one, other)
    return None


def widen(table: Table, job: Line, stage: Line) -> None:
    """Give each job of a long table one row, and each machine a column."""
    rest = [column for column in table.columns if column not in (job, stage)]
    numeric = [c for c in rest if not c.is_wordy and not words.why_not_times(c.label.text)]
    steps = [column for column in rest if words.step(column.label.text) and not column.is_wordy]
    times = [c for c in numeric if words.time(c.label.text)] or [c for c in numeric if c not in steps]
    if len(times) != 1:
        raise InputError(f"{stage} lists machines, so one column must hold times, but {len(times)} could")
    for column in [column for column in rest if column not in times + steps]:
        table.leave_out([column], words.why_not_times(column.label.text) or "not the time", check=True)
    visits: dict[str, dict[str, Line]] = {}
    spellings: dict[str, str] = {}
    name, order = "", graphlib.TopologicalSorter[str]()
    for row in table.rows:
        name = row.cells[job.index].name or name  # A name may be written, or merged, once for all its rows.
        machine = row.cells[stage.index].name
        machine = spellings.setdefault(words.plain(machine + "."), machine)  # "CUT" is "Cut".
        if not name or not machine.strip("-") or row.cells[times[0].index].value() is None:
            raise row.error("the row needs a job, a machine and a number for the time")
        if visits.setdefault(name, {}).setdefault(machine, row) is not row:
            raise row.error(f"{shown(name)} is on the same machine for a second time")
    for rows in visits.values():
        path = sorted(rows, key=lambda at: steps and rows[at].cells[steps[0].index].value() or 0)
        for at, machine in enumerate(path):
            order.add(machine, *([path[at - 1]] if at and not table.options.machines else []))
    try:
        route = list(order.static_order())
    except graphlib.CycleError:
        raise InputError(f"the jobs' routes differ: {JOB_SHOP} (if they do not, give --machines)") from None
    if gaps := [f"{name} on {at}" for name, rows in visits.items() for at in route if at not in rows]:
        table.notes.append(f"there is no row for {listed(gaps)}, so the time is 0")
    table.layout = f"a row is one job, in {job}, on one machine, in {stage}, for the time in {times[0]}"
    table.corner, wide = f"of {times[0].label.text}", []
    for at, (name, rows) in enumerate(visits.items(), 1):
        cells = [rows[machine].cells[times[0].index] if machine in rows else as_cell(0) for machine in route]
        wide.append(Line("job", at, cells, Cell(name)))
    table.lay_out(wide, list(map(Cell, route)), "machine")
