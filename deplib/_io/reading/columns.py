"""Which columns are machines, and which rows are jobs."""

import re

from ..._plumbing.checks import InputError
from . import long_tables, orientation, signs
from . import vocabulary as words
from .table import Line, Table, listed


def sort_out(table: Table) -> None:
    wanted, a_row_is = table.options.machines, table.options.rows
    if not a_row_is and (pair := long_tables.long_form(table)):
        long_tables.widen(table, *pair)
    else:
        if not wanted:
            signs.refuse_pairs(table)
        elif not a_row_is:  # The machines may be named down the side.
            name = wanted[0].split(",")[0]
            side = {words.plain(cell.text) for cell in table.columns[0].cells if cell.is_word}
            a_row_is = "machines" if words.plain(name) in side and not _matches(table, name) else "jobs"
        orientation.take_names(table, _chosen(table) if a_row_is == "jobs" else [])
        if a_row_is == "machines" or not a_row_is and orientation.rows_are_machines(table):
            asides = [c for c in table.columns if words.remarks(c.label.text) or words.job(c.label.text)]
            table.leave_out(asides, "remarks or labels")
            table.transpose()
    if wanted:
        return
    for column in table.columns:
        signs.judge(table, column)
    names = {row.label.text for row in table.rows}
    is_narrow = len(table.columns) <= 2 + (signs.TEXT in table.left_out)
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
