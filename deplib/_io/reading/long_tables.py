"""Tables in which a row is one job on one machine."""

import graphlib
import itertools

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import NO_ROW, Cell, counts_up
from .table import JOB_SHOP, Line, Table, causes, shown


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
        pairs, rows = kinds(one) * kinds(other), len(table.rows)
        is_full = rows == pairs or one.is_wordy and other.is_wordy and 3 * rows >= 2 * pairs
        if is_full and max(4, kinds(one), kinds(other)) < rows == kinds(one, other):
            is_reversed = 2 * sum(words.names_a_machine(cell.text) for cell in one.cells) > rows
            return (other, one) if is_reversed else (one, other)
    return None


def widen(table: Table, job: Line, stage: Line) -> None:
    """Give each job of a long table one row, and each machine a column."""
    rest = [column for column in table.columns if column not in (job, stage)]
    numeric = [c for c in rest if not c.is_wordy and not words.is_aside(c.label.text)]
    steps = [column for column in rest if words.step(column.label.text) and not column.is_wordy]
    times = [c for c in numeric if words.time(c.label.text)] or [c for c in numeric if c not in steps]
    doubts = causes(
        {c: why for c in rest if (why := words.why_no_machine(c.label.text)) and why not in words.UNUSED}
    )
    if len(times) != 1:
        problem = f"{stage} lists machines, so one column must hold times, but {len(times)} could"
        raise InputError(f"{problem}; {doubts}" if doubts else problem)
    table.leave_out([column for column in rest if column not in times + steps], "not the time")
    visits: dict[str, dict[str, Line]] = {}
    spellings: dict[str, str] = {}
    name, total = "", sum(cell.value() or 0 for cell in times[0].cells)
    for row, own, place, time in zip(table.rows, job.cells, stage.cells, times[0].cells):
        name = own.name or name  # A name may be written, or merged, once for all its rows.
        machine = spellings.setdefault(words.plain(place.name + "."), place.name)  # "CUT" is "Cut".
        if not machine.strip("-") and words.statistic(name) and 2 * (time.value() or 0) == total:
            table.leave_out([row], "the sum of the others")
        elif not name or not machine.strip("-") or time.value() is None:
            raise row.error("the row needs a job, a machine and a number for the time")
        elif visits.setdefault(name, {}).setdefault(machine, row) is not row:
            raise row.error(f"{shown(name)} is on the same machine for a second time")
    paths = [
        sorted(rows, key=lambda at: steps and rows[at].cells[steps[0].index].value() or 0)
        for rows in visits.values()
    ]
    moves = {move for path in paths for move in itertools.pairwise(path)}
    route = list(dict.fromkeys(itertools.chain(*paths)))
    order = graphlib.TopologicalSorter({to: [a for a in route if (a, to) in moves] for to in route})
    try:
        route = route if table.options.machines else list(order.static_order())
    except graphlib.CycleError:
        raise InputError(f"the jobs' routes differ: {JOB_SHOP} (if they do not, give --machines)") from None
    table.layout = f"a row is one job, in {job}, on one machine, in {stage}, for the time in {times[0]}"
    table.corner, wide = f"of {times[0].label.text}", []
    for at, (name, rows) in enumerate(visits.items(), 1):
        cells = [rows[machine].cells[times[0].index] if machine in rows else NO_ROW for machine in route]
        wide.append(Line("job", at, cells, Cell(name)))
    table.lay_out(wide, list(map(Cell, route)), "machine")
    if table.options.machines:
        return
    flag = table.machines_flag(table.columns)
    if doubts:
        raise InputError(f"{doubts}: to go on without that, give {flag}")
    if not moves.issuperset(itertools.pairwise(route)):
        raise InputError(f"the rows leave the route open: give {flag}, with the machines in their order")
