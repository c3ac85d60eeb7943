"""Signs that a column of numbers is no machine, and the refusal that lists them."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._core.instance import Instance, completion_times
from ..._plumbing.checks import InputError
from . import vocabulary as words
from .table import Line, Table, listed, machines_flag
from .units import clock_in, in_brackets, is_rate, unit_in

_Doubts = Iterator[tuple[Line, str]]
NO_UNIT = "may be no machine, having no unit where the others have"


def doubt_headings(table: Table) -> None:
    """Doubt each column whose heading repeats another, or is out of step with the rest."""
    for sign in (_rates, _odd_headings, _odd_units):
        for column, why in list(sign(table)):
            table.doubts.setdefault(column, why)


def doubt_values(table: Table, times: Any) -> None:
    """Doubt each column whose numbers are unlike processing times. These are all in one unit."""
    columns = table.undoubted
    if len(columns) > 1:
        table.doubts |= dict.fromkeys((columns[at] for at in _worked_out(times)), words.WORKED_OUT)
        for column, why in _odd_values(table, columns, times):
            table.doubts.setdefault(column, why)


def refuse_doubts(table: Table) -> None:
    if not table.doubts:
        return
    columns: dict[str, list[Line]] = {}
    for column, why in table.doubts.items():
        columns.setdefault(why, []).append(column)
    causes = "; ".join(f"{listed(columns[why])} {why}" for why in columns)
    readings = [f"for processing times after all, give {machines_flag(table, table.columns)}"]
    if table.undoubted:
        them = "them" if len(table.doubts) > 1 else "it"
        readings.insert(0, f"to leave {them} out, give {machines_flag(table, table.undoubted)}")
    raise InputError(f"{causes}: {'; '.join(readings)}")


def _rates(table: Table) -> _Doubts:
    for remark in filter(is_rate, [table.corner, *table.remarks]):
        unstated = [column for column in table.undoubted if not unit_in(column.label.text)]
        yield from ((column, f"{words.RATES}, by {remark[:60]!r}") for column in unstated)


def _odd_headings(table: Table) -> _Doubts:
    columns, seen = table.undoubted, set()
    headings = {words.plain(column.label.text) for column in columns}
    numbered = sum(words.numbered_machine(column.label.text) for column in columns)
    for column in columns if any(column.label.text for column in columns) else []:
        heading = column.label.text
        if not heading:
            yield column, "may be no machine, having no heading"
        elif heading.lower() in seen:
            yield column, "may belong to a second table, as the heading is a repeat"
        elif words.start_or_end_of(heading) in headings:
            yield column, words.WORKED_OUT
        elif 3 * numbered >= 2 * len(columns) and not (words.names_a_machine(heading) or unit_in(heading)):
            yield column, "may be no machine, as the other headings are numbered"
        seen.add(heading.lower())


def _odd_units(table: Table) -> _Doubts:
    """Units that we do not know stand in brackets too, and several columns may share one."""
    brackets = {column: in_brackets(column.label.text) for column in table.undoubted}
    counts, headings = Counter(filter(None, brackets.values())), [column.label.text for column in brackets]
    if counts.total() < 2 or any(unit_in(heading) or clock_in(heading) for heading in headings):
        return
    if len(counts) == 1:
        yield from ((column, NO_UNIT) for column, text in brackets.items() if not text)
    elif max(counts.values()) > 1 or all(map(words.has_unknown_unit, headings)):
        yield from ((column, "may differ in unit, but all times must be in one") for column in brackets)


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


def _odd_values(table: Table, columns: list[Line], times: Any) -> _Doubts:
    medians, jobs = np.median(times, axis=0), len(times)
    are_round, are_varied = (times % 5 == 0).all(axis=0), np.ptp(times, axis=0) > 0
    for at, column in enumerate(columns if jobs > 2 else []):
        own, typical = times[:, at], np.sort(np.delete(medians, at))[(len(columns) - 1) // 2]
        if words.names_a_machine(column.label.text) or not typical or not own.any():
            continue
        is_bare = not unit_in(column.label.text, loosely=True) and not table.cells(column)[0].unit
        is_at_end, is_whole = at in (0, len(columns) - 1), is_bare and not (own % 1).any()
        # A slow machine is common. Due dates are larger still, or are round numbers at the table's edge.
        is_round = is_bare and are_round[at] and are_round.sum() == 1 and are_varied[at]
        factor = 20 if not is_at_end else 3 if is_round else 10
        if medians[at] >= factor * typical and (is_bare or is_at_end):
            yield column, "may hold due dates or quantities, being many times the size of the others"
        elif jobs > 4 and (np.diff(own) > 0).all() and own[-1] >= typical * (jobs - 1):
            yield column, "may hold due dates, rising from each job to the next"
        elif is_whole and jobs > 4 and np.array_equal(np.sort(own), np.arange(jobs) + 1):
            yield column, f"may hold ranks, having each number from 1 to {jobs} once"
        elif is_whole and not are_varied[at] and own[0] < 10 and are_varied.any() and jobs * typical > 20:
            yield column, "may name a place, having one small number throughout"
        elif is_whole and jobs > 4 and own.max() <= 3 and typical >= 10 and (is_at_end or len(set(own)) < 3):
            yield column, "may hold priorities or name a place, having only numbers up to 3"
        elif is_whole and own.max() < 10 and words.machine(column.label.text):
            yield column, "may number the machines, by its heading"
