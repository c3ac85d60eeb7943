"""Rows and columns that are about the others: totals, averages, extremes and limits."""

from typing import Any

import numpy as np

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import are_alike
from .table import Line, Table, causes

_STATISTICS: dict[str, Any] = {
    "sum": np.sum,
    "maximum": np.max,
    "minimum": np.min,
    "mean": np.mean,
    "median": np.median,
}


def settle(table: Table, values: Any) -> None:
    """Leave out the lines that surely sum up the others. Refuse the rows, and doubt the columns, that may."""
    rows = dict(zip(table.rows, values))
    doubts = _leave_out_summaries(table, rows)
    for row in rows:
        if words.about_machines(row.label.text):
            doubts[row] = "may be about the machines, by its name"
    doubts |= _odd_ends(table, {row: own for row, own in rows.items() if row not in doubts})
    if table.options.totals:
        table.leave_out(list(doubts), "no job, by --totals")
    elif doubts and table.options.totals is None:
        them = "them" if len(doubts) > 1 else "it"
        raise InputError(f"{causes(doubts)}: to leave {them} out, give --totals; for a job, give --no-totals")
    if not table.options.machines:
        columns = zip(table.undoubted, np.transpose([rows[row] for row in table.rows]))
        table.doubts |= _leave_out_summaries(table, dict(columns))


def _leave_out_summaries(table: Table, values: dict[Line, Any]) -> dict[Line, str]:
    """Take out the lines whose numbers are what their names say. Return those that give only one such sign."""
    called = {line: name for line in values if (name := words.statistic(line.label.text))}
    lines, plain = list(values), [line for line in values if line not in called]
    if not plain:
        return {}
    rest, doubts, start, end = np.nan_to_num([values[line] for line in plain]), {}, 0, 0
    kept: list[Any] = []
    for above, line in zip([lines[0], *lines], lines):
        if line not in called:
            start, end = end if above in called else start, end + 1
            continue
        own, name, block = values[line], called[line], rest[start:end]  # A subtotal sums up its block.
        # A job may be called "Total (France)", or "Max" among others. A stale sum is still large.
        is_large = (
            np.nansum(own) > 1.25 * rest.sum(axis=1).max() or len(block) > 1 and own.sum() > 0.8 * block.sum()
        )
        is_phrase = " " in line.label.text and (name == "sum" or line in table.columns)
        if any(len(part) and _is(name, own, part, 0.501) for part in (np.vstack([rest, *kept]), block)):
            table.leave_out([line], f"the {name} of the others")
            del values[line]
        elif (0 < end < len(plain) or is_phrase) and not (is_large and name == "sum"):
            kept.append(np.nan_to_num(own))
            table.facts.append(f"kept: {line}, which is not the {name} of the others")
        else:
            doubts[line] = f"is named like the {name} of the others, but its numbers differ"
    return doubts | _unnamed_summaries(table, values, plain)


def _unnamed_summaries(table: Table, values: dict[Line, Any], lines: list[Line]) -> dict[Line, str]:
    """The lines at either end that sum up the rest. Only one with no name at all is surely a summary."""
    doubts: dict[Line, str] = {}
    for line in dict.fromkeys([lines[-1], *lines[-2:-1], lines[0]]):
        own, has_odd_name = np.nan_to_num(values[line]), _has_odd_name(line, lines)
        rest = np.nan_to_num([values[o] for o in lines if o is not line and o in values and o not in doubts])
        # Among few values, or copies of one job, the arithmetic can fit by chance.
        if len(rest) < 2 or len(own) < (3 if line.label.text else 2) or (rest == own).all(axis=1).any():
            continue
        names = ["sum", "maximum", "minimum", "mean"] if has_odd_name else ["sum"] * (line is lines[-1])
        name = next((name for name in names if _is(name, own, rest, 0)), None)
        if name and has_odd_name and not line.label.text:
            table.leave_out([line], f"the {name} of the others")
            del values[line]
        elif name:
            doubts[line] = f"is the {name} of the others"
    return doubts


def _is(statistic: str, own: Any, rest: Any, rounding: float) -> bool:
    """Whether these values, but for blanks, are that statistic of the rest. ``rounding`` is for a whole mean."""
    rounding = 0.0501 if np.nansum(own % 1) else rounding
    slack = rounding if statistic in ("mean", "median") else own / 1e12
    return not (abs(_STATISTICS[statistic](rest, axis=0) - own) > slack).any()


def _has_odd_name(line: Line, lines: list[Line]) -> bool:
    """Whether the others have names, and this one's is not of their series."""
    labels = [other.label for other in lines[:9] if other is not line and other.label.text]
    return bool(labels) and not any(are_alike(line.label, label) for label in labels)


def _odd_ends(table: Table, rows: dict[Line, Any]) -> dict[Line, str]:
    """The rows that alone have no name, that stand apart, or that are at an end and unlike a job in size."""
    lines, values = list(rows), np.array(list(rows.values()))
    is_named = any(row.label.text for row in lines)
    doubts = {row: "may be no job, having no name" for row in lines if is_named and not row.label.text}
    gaps = [row for row in lines[1:] if row.is_apart]
    block, names = lines[lines.index(gaps[0]) :] if len(gaps) == 1 else [], [row.label.text for row in lines]
    is_second_table = names == 2 * names[: len(block)] and (is_named or not table.names)
    if len(lines) > 2 and (is_second_table or len(block) == 1 and not is_named):
        doubts |= dict.fromkeys(block, "may hold due dates, set-up times or limits, standing apart")
    for count in (1, 2, 3):  # A footer may have several rows.
        for ends, body in ((range(count), values[count:]), (range(-count, 0), values[:-count])):
            are_odd = (_has_odd_name(lines[at], lines) for at in ends)
            are_unlike = (_is_unlike(values[at], body, at < 0, gaps == [lines[at]]) for at in ends)
            if len(body) > count and all(are_odd) and all(are_unlike):
                doubts |= {lines[at]: "may be no job, being unlike the others in size" for at in ends}
    return doubts


def _is_unlike(own: Any, body: Any, is_last: bool, is_apart: bool) -> bool:
    """Limits and the like are far from the jobs' times, or are the same for all machines."""
    body = np.nan_to_num(body)
    highest, lowest, typical = body.max(axis=0), body.min(axis=0), np.median(body, axis=0)
    is_even = np.ptp(own) == 0 and np.ptp(body, axis=1).all()
    is_round = (own % 10 == 0).all() and (body % 10).any()
    margin = 4 if body.size < 7 else 1 if is_even or is_apart else 2 if is_round else 4
    is_large = len(own) > 1 and (own > margin * highest).all()
    is_small = len(body) > 3 and (own < lowest).all() and (8 * own <= typical).all()
    return bool(is_large or is_last and len(own) > 2 and (is_small or is_even))
