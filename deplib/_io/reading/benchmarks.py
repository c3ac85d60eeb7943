"""The benchmark layouts: the numbers of jobs and machines, and then the times."""

import itertools
import re
import statistics
from typing import NamedTuple

from ..._core.instance import check_size
from ..._plumbing.checks import InputError
from .cells import as_cell, counts_up
from .table import JOB_SHOP, LAYOUT, Line, Table, choose
from .vocabulary import JOBS, MACHINES

_EXTRAS = "may be due dates, set-up times, answers or a job shop's routes, and such a layout is not supported"
_WORDS = rf"(?:\W*(?:{JOBS}|{MACHINES}|x|and)\b)*"
# Two whole numbers, perhaps among words. Taillard's files add a seed and bounds.
_SIZE = rf"(?i)(?!.*\d[.,]\d){_WORDS}[ :=]*(\d{{1,9}}){_WORDS}[ :=,]+(\d{{1,9}}){_WORDS}(?:(?: \d+){{3,4}})?"
# Words for both numbers. Group 1 is set if the jobs come first.
_ORDER = rf"(?i)[\W\d]*(?:({JOBS})|{MACHINES})(?:[\W\d]|x|and)+(?(1){MACHINES}|{JOBS})(?:[\W\d]*$|.*seed)"


class _Size(NamedTuple):
    jobs: int
    machines: int
    is_bare: bool  # No word says which is which.
    is_taillards: bool  # A seed and bounds follow.
    length: int  # In words.
    end: int  # The place of the next row.


def take_instance(table: Table, wanted: str | int | None, is_spreadsheet: bool) -> bool:
    """Make the table the chosen instance, if the rows are in one of these layouts."""
    captions = {row: above.text for above, row in itertools.pairwise(table.rows)}
    rows = [row for row in table.rows if not row.is_marked]
    found: list[tuple[_Size, list[Line], str]] = []
    names: list[str] = []
    name, at = "", 0
    while at < len(rows):
        size = _size_at(rows, at, captions.get(rows[at], ""), is_spreadsheet)
        # An answer between instances may look like a size, but not like the first one.
        if size and (not found or not size.is_bare or size.length == found[0][0].length):
            body, layout, at = _block(rows, size, table)
            found.append((size, body, layout))
            names, name = [*names, name], ""
            continue
        if found and (_is_data(rows[at]) or re.fullmatch("(?i)machines ?:?", rows[at].text)):
            raise rows[at].error(f"the stated size is full, so the rows from here on {_EXTRAS}")
        if _is_data(rows[at]) and rows[at].times > 1:
            return False
        if named := re.fullmatch(r"(?i)instance (\S+)", rows[at].text):
            name = named[1]
        at += 1
    if not found:
        return False
    if re.match("(?i)instance|(number|nb) of jobs", rows[-1].text):
        raise rows[-1].error("no times follow; is the file cut short?")

    index = 0 if wanted is None else choose("instance", wanted, names)
    size, body, layout = found[index]
    if len(found) > 1:
        table.facts.append(f"instance: {index + 1} of {len(found)}; choose with --instance")
    else:
        table.set_aside([r for r in table.rows if r.number < body[0].number], "the size and its captions")
        table.set_aside([row for row in table.rows if row.is_marked], "a comment")
        table.set_aside([r for r in table.rows if r.number > body[-1].number], "below the table")
    table.lay_out(body, [])
    is_open = size.jobs == size.machines > 1 or size.is_bare and size.jobs < size.machines
    if layout == "pairs":
        table.leave_out(table.columns[::2], "machine numbers")
    elif is_open and not (size.is_taillards and layout == "machines") and not table.options.rows:
        height, width = len(body), len(body[0].cells)
        raise InputError(
            f"files give their size in either order: for {height} jobs, one to a row, give --rows jobs; "
            f"for {width} jobs, one to a column, give --rows machines"
        )
    if layout == "machines":
        table.transpose()
    return True


def _is_data(row: Line) -> bool:
    """Mostly numbers: a row of times even if a cell is bad."""
    share = statistics.fmean(as_cell(word).is_number for word in row.words[:20])
    return share >= 0.5 if row.text[0].isdigit() else share > 0.5


def _size_at(rows: list[Line], at: int, caption: str, is_spreadsheet: bool) -> _Size | None:
    """The size that this row states, or this and the next, unless it is a plain table's first row."""
    end = at + (2 if len(re.findall(r"\d+", rows[at].text)) == 1 else 1)
    text = " ".join(row.text for row in rows[at:end])
    comments = " ".join(row.comment for row in rows[at:end])
    size, order = re.fullmatch(_SIZE, text), re.match(_ORDER, text) or re.match(_ORDER, comments)
    if not order and not re.search(r"\d", caption):
        order = re.match(_ORDER, caption)
    is_worded = bool(re.search(r"[^\W\dx]", text))
    if not size or is_worded and not order:
        return None
    jobs, machines = map(int, size.group(2, 1) if order and not order[1] else size.group(1, 2))

    below = [row.words for row in rows[end : end + 50] if _is_data(row)][:3]
    if below[1:] and len(below[0]) == 1 < len(below[1]):  # A lone number, which _block judges.
        del below[0]
    is_headed = end < len(rows) and not _is_data(rows[end]) and ":" not in rows[end].text
    is_named = bool(below) and as_cell(below[0][0]).is_word
    numbers = [row.cells[0] for row in rows[end : end + jobs] if len(row.cells) == machines + 1]
    is_numbered = len(numbers) == jobs > 2 and counts_up(numbers)
    if is_named or is_numbered or is_headed and (is_spreadsheet or is_worded):
        return None  # It is only the title of a table with labels.

    width = len(rows[at].words)
    fits = bool(below) and len(below[0]) in (jobs, machines, 2 * machines)
    is_pair = width == 2 and not is_spreadsheet
    if order:
        is_size = fits or not is_worded and not is_spreadsheet
    elif below and all(len(words) != width for words in below):
        is_size = fits or is_pair
    else:  # It could be the first job of a table with two machines.
        has_header = len(caption.split()) == width and not caption.startswith(("#", "instance "))
        is_size = is_pair and not has_header and (fits or not below)
    has_seed = len(re.findall(r"\d+", text)) > 4
    return _Size(jobs, machines, not order, has_seed, len(text.split()), end) if is_size else None


def _block(rows: list[Line], size: _Size, table: Table) -> tuple[list[Line], str, int]:
    """The rows of times after a size, what each stands for, and the place of the next row."""
    at, smaller = size.end, min(size.jobs, size.machines)
    if not smaller:
        raise rows[at - 1].error("there must be at least one job and one machine")
    check_size(max(size.jobs, size.machines), smaller)
    at += at < len(rows) and rows[at].text.isdecimal() and smaller > 1  # A lone number.
    at += at < len(rows) and not _is_data(rows[at])  # "processing times :"
    height, width, layout = _shape(list(itertools.takewhile(_is_data, rows[at:])), size, table.options.rows)
    for row in rows[size.end : at]:
        is_repeat = row.text == str(size.machines) and layout != "pairs"  # As one library writes it.
        if not is_repeat and re.search(r"(?:^|[ :=])\d+$", row.text):
            raise row.error(f"another number follows the size, perhaps a number of factories; {LAYOUT}")

    body = [Line("row", row.number, list(map(as_cell, row.words))) for row in rows[at : at + height]]
    routes = [{str(first + step) for step in range(size.machines)} for first in (0, 1)]
    for row in body:
        if (found := len(row.cells)) != width:
            cause = f"the rest {_EXTRAS}" if found > width else f"unless one is missing, {LAYOUT}"
            raise row.error(f"expected {width} numbers, found {found}; {cause}", min(found, width) + 1)
        route = row.words[::2]
        if layout == "pairs" and (route != body[0].words[::2] or set(route) not in routes):
            cause = "it does not hold (machine, time) pairs with one route through all the machines"
            raise row.error(f"{cause}: {JOB_SHOP}, or {LAYOUT}", 1)
    if len(body) < height:
        problem = f"the file ends after {len(body)} of the {height} rows that its size promises"
        raise InputError(f"row {rows[-1].number + 1}, column 1: {problem} (if it has none, give --no-header)")
    return body, layout, at + height


def _shape(rows: list[Line], size: _Size, given: str | None) -> tuple[int, int, str]:
    """The height, width and layout nearest to these rows, so that an error points at the right cell."""
    n, m = size.jobs, size.machines
    by_machine, by_job, pairs = (m, n, "machines"), (n, m, "jobs"), (n, 2 * m, "pairs")
    shapes = {None: [by_machine, by_job, pairs], "machines": [by_machine], "jobs": [by_job, pairs]}[given]
    if given and size.is_bare:  # The option also settles which number is which.
        shapes.append((shapes[0][1], shapes[0][0], given))
    if not given and rows and m > 2 and rows[0].words[::2] == list(map(str, range(m))):
        return pairs
    width = statistics.median_high([len(row.words) for row in rows[: min(n, m)]] or [0])
    return min(shapes, key=lambda shape: (abs(shape[1] - width), not 1 <= len(rows) / shape[0] <= 1.5))
