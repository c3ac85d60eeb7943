"""Finding the table among what stands round it: comments, titles, the header, units and remarks."""

import itertools
import math
import re
import statistics

from ..._plumbing.checks import InputError
from . import vocabulary as words
from .cells import BLANK, SURE_RUN, Cell, are_alike, counts_up
from .conversion import spread_units
from .table import HIDDEN, LAYOUT, Line, Table
from .units import clock_in, is_rate, unit_called, unit_in

_PROSE = re.compile(r"(?i)[:=。：]|\.$|^[*(]|^(end|eof)$")
_RULE = re.compile("[-=+:_|~ \u2500-\u257f]{3,}|```.*")


def find_table(table: Table) -> None:
    if not any(row.times for row in table.rows):
        raise InputError(f"it holds no times, or {LAYOUT}" if table.rows else "it is empty")
    table.set_aside([row for row in table.rows if _is_rule(row)], "a ruled line")
    table.set_aside(_comments(table), "a comment")
    indents = {row: next(at for at, cell in enumerate(row.cells) if cell.text) for row in table.rows}
    margin = min((at for row, at in indents.items() if row.times or len(row.cells) > at + 1), default=0)
    for row, at in indents.items():
        del row.cells[: min(margin, at)]

    width = _usual([len(row.cells) for row in table.rows if row.times])
    at, headings = _find_header(table, width)
    table.set_aside(table.rows[:at], "above the table")
    if headings:
        table.names.append(header := table.rows.pop(0))
        repeats = [row for row in table.rows if row.times == header.times and row.text == header.text]
        table.set_aside(repeats, "the header again")
        if repeats and len({row.cells[0].text for row in table.rows}) <= len(table.rows) / 2:
            raise repeats[0].error(f"a second table lists the jobs again; {LAYOUT}")
    if not table.rows:
        raise InputError("it has a header but no times")
    table.set_aside(_remarks(table, width), "below the table")
    lacks_corner = len(headings) == width - 1 > 0 and headings[0].text and not words.job(headings[0].text)
    if lacks_corner and all(row.cells[0].is_word for row in table.rows):  # As R writes it.
        headings = [BLANK, *headings]
    if headings and table.rows[1:]:
        headings = _with_second_row(table, headings, width)
    spread_units(table.rows, headings)
    _check_shape(table, headings, margin)

    table.lay_out(table.rows, headings, first=margin + 1)
    empty = [column for column in table.columns if not column.label.text and not column.text]
    table.columns = [column for column in table.columns if column not in empty]
    hidden = table.left_out.get(HIDDEN, [])
    table.leave_out([column for column in empty if str(column) not in hidden], "empty")


def _usual(counts: list[int]) -> int:
    return max(statistics.multimode(counts), default=0)


def _is_rule(row: Line) -> bool:
    return bool(_RULE.fullmatch(row.text)) or row.text == "-" and len(row.cells) > 1


def _comments(table: Table) -> list[Line]:
    """Marked rows, but for those shaped like the table's: a job may be "#204", and its heading "#"."""
    data = [row for row in table.rows if row.times and row.cells[0].text.strip("#/%")] or table.rows
    width, labels = _usual([len(row.cells) for row in data]), [row.cells[0] for row in data]

    def belongs(row: Line) -> bool:
        is_header = len(row.cells) >= max(2, width) and row.number < data[0].number
        if table.delimiter != " " or row.cells[0].text.strip("#/%"):
            is_job = row.times > 0 and (len(row.cells) == width or 2 <= len(row.cells) <= 2 * row.times)
            return is_header or is_job
        texts = [cell.text for cell in row.cells[1:]]
        if is_header and len(texts) == width and not row.times and all(t[:1].isupper() for t in texts):
            del row.cells[0]  # As NumPy marks a header.
            return True
        return is_header and len(row.cells) == width and (labels[0].is_word or counts_up(labels))

    marked = {row: belongs(row) for row in table.rows if row.is_marked and row.cells[0].text}
    kept = [row for row in marked if marked[row] and row.times and not re.match(r"#\d+$", row.cells[0].text)]
    if 0 < len(kept) <= len(data) / 2 and not table.options.names:
        raise kept[0].error("it is marked as a comment, but has times: for a job, give --names; or delete it")
    return [row for row in marked if not marked[row]]


def _gives_units(row: Line) -> bool:
    texts = [cell.text for cell in row.cells[1:] or row.cells if cell.is_word]
    units = sum(bool(unit_called(t) or " " not in t and (clock_in(t) or is_rate(t))) for t in texts)
    return 2 * units > len(texts) and not any(cell.is_number for cell in row.cells)


def _with_second_row(table: Table, upper: list[Cell], width: int) -> list[Cell]:
    """The headings, with what the row below may add: their units, or the names under a merged cell."""
    row, are_units = table.rows[0], _gives_units(table.rows[0])
    if not are_units and (row.cells[0].text or row.times or not _is_heading(table, 0, width)):
        return upper
    has_names = table.rows[1].cells[0].is_word or words.job(upper[0].text)
    if (
        table.delimiter == " "
        and has_names
        and len(row.cells) < len(upper)
        and unit_called(row.cells[0].text)
    ):
        row.cells.insert(0, BLANK)  # Spaces do not show the empty cell under the heading of the names.
    pairs = list(itertools.zip_longest(upper, row.cells, fillvalue=BLANK))
    if not are_units and not (_may_be_units(row) and len(set(upper) - {BLANK}) == len(pairs)):
        table.names.append(table.rows.pop(0))
        return [below if below.text else above for above, below in pairs]
    table.leave_out([row], "the units")
    units = [below.text.strip("()[]") * below.is_word for _, below in pairs[: len(upper)]]
    if are_units and len(set(units[not unit_called(units[0]) :])) < 2:
        table.remarks.append(f"({units[-1]})")
        return upper
    return [Cell(f"{above.text} ({unit})") if unit else above for above, unit in zip(upper, units)]


def _find_header(table: Table, width: int) -> tuple[int, list[Cell]]:
    """The place of the table's first row, and its cells if they are headings."""
    rows, has_header = table.rows, table.options.header
    usual = _usual([row.times for row in rows if row.times])
    full_rows = (at for at, row in enumerate(rows) if row.times >= usual and len(row.cells) >= width)
    start = next(full_rows, len(rows) - 1)
    is_numbered = _has_corner(rows[start]) and width > 2 and counts_up(rows[start].cells[1:])
    found = [at for at in range(start) if _is_heading(table, at, width)]
    if found and has_header is not False and not is_numbered:
        at = max(found, key=lambda at: (_has_corner(rows[at]), not _may_be_units(rows[at]), at))
        return at, rows[at].cells
    body = [row for row in rows[start:] if row.times] or rows[start:]
    at = next((at for at in range(start) if not _is_title(rows[at], body, width)), start)
    if has_header is None and at + 1 < len(rows):
        has_header = _has_corner(rows[at]) or _numbers_the_columns(table, rows[at], rows[at + 1 :])
    return at, rows[at].cells if has_header else []


def _may_be_units(row: Line) -> bool:
    """Whether a row of words with no corner is in lower case, or repeats itself."""
    return not row.cells[0].text and (row.text.islower() or len(set(row.cells[1:])) < len(row.cells) - 1)


def _has_corner(row: Line) -> bool:
    return words.job(row.cells[0].text) or words.machine(row.cells[0].text)


def _is_heading(table: Table, at: int, width: int) -> bool:
    row = table.rows[at]
    is_sentence = row.text.count(" ") > 4 * width or len(row.cells) > width and row.text[1:].islower()
    if row.cells[0].is_number or is_sentence and table.delimiter == " " or at and _gives_units(row):
        return False
    if len(row.cells) >= width > 1 and (_has_corner(row) or words.statistic(row.cells[-1].text)):
        return True
    rest = row.cells[1:] if width > 1 else row.cells
    return len(row.cells) >= width - 1 and 2 * sum(c.is_word or c.text.islower() for c in rest) > len(rest)


def _is_title(row: Line, body: list[Line], width: int) -> bool:
    """Whether a row above the first full row of times is no damaged job."""
    first = row.cells[0]
    is_size = row.times == len(row.cells) and first.value() == len(body)
    is_aside = body[0].cells[0].is_number or first.text.endswith(":")
    is_text = first.is_word and (is_aside or len(row.words) > max(6, 4 * row.times))
    return not row.times or (is_size or is_text) and (len(row.cells) != width or row.text.endswith("."))


def _numbers_the_columns(table: Table, row: Line, rest: list[Line]) -> bool:
    """Whether a first row of numbers is a header, such as 1, 2, 3."""
    first, below = row.cells[0], rest[0].cells[0]
    run = row.cells if first.is_number else row.cells[1:]
    run = run[:-1] if run and words.remarks(run[-1].text) else run
    is_unlike = unit_in(below.text) and not unit_in(first.text)
    is_run = len(run) > 1 and counts_up(run, math.inf if len(run) >= SURE_RUN or is_unlike else 1)
    is_count = is_run and (first.is_number or not are_alike(first, below))
    if not first.text:
        return is_count or below.is_word and row.times == len(run)
    if not is_count or first.is_number and below.is_word and len(rest[0].cells) > len(run):
        return is_count
    is_machine = words.names_a_machine(below.text)
    if first.is_word and (len(run) > 2 and is_machine or table.options.rows):
        return True
    readings = (
        "if it numbers the machines, give --header --rows jobs; if the jobs, give --header --rows machines"
    )
    raise InputError(f"row {row.number} counts up by one: {readings}; for times, give --no-header")


def _remarks(table: Table, width: int) -> list[Line]:
    """The text under the table. It is prose, or an empty row sets it apart: a lone name is a broken row."""
    rows, end, usual = table.rows, len(table.rows), _usual([row.times for row in table.rows if row.times])
    longest_name = max((len(row.cells[0].text) for row in rows if row.times >= usual), default=0)

    def is_prose(row: Line) -> bool:
        text = row.text if table.delimiter == " " else row.cells[0].text or row.text
        has_few = row.times < usual and row.times * (3 if len(row.cells) == width else 2) <= len(row.cells)
        is_long = len(text) > longest_name + 8 and (table.delimiter == " " or not row.times)
        return has_few and (is_long or bool(_PROSE.search(text)))

    while end > 1 and (not rows[end - 1].times or is_prose(rows[end - 1])):
        end -= 1
    if end == len(rows) or sum(bool(re.search(r"\d", row.text)) for row in rows[end:]) > max(2, end - 1):
        return []  # So many rows with numbers are the table, in a layout that we do not know.
    is_apart = rows[end].is_apart and not rows[end - 1].is_apart
    return rows[end:] if is_apart or is_prose(rows[end]) else []


def _check_shape(table: Table, headings: list[Cell], margin: int) -> None:
    """Refuse a row that does not fit the table, and bare numbers that another layout would explain."""
    rows, first = table.rows, table.rows[0]
    width = len(headings) or _usual([len(row.cells) for row in rows])
    for row in rows:
        length, beyond = len(row.cells), row.cells[width:]
        is_long = beyond and (row.cells[width - 1].is_word or any(cell.is_number for cell in beyond))
        may_be_short = (headings or table.options.skipped_as_zero) if row.times else words.statistic(row.text)
        is_foreign = not headings and row.is_apart and row.times and length != width
        if is_long or is_foreign or length < width and not may_be_short:
            problem = f"the row is {'longer' if beyond else 'shorter'} than the others"
            advice = f"unless that is a slip, or a remark to begin with #, {LAYOUT}"
            raise row.error(f"{problem}; {advice}", margin + length + (not beyond))
    if headings or not table.delimiter or table.options.header is False:
        return
    if sorted(first.words[:2]) == sorted([str(len(rows) - 1), str(width)]):
        raise first.error("it may be the size: if so, give --header; for a job, give --no-header")
    if width - first.cells[0].is_word < 2 or len(rows) == 1 and first.cells[0].is_number:
        advice = f"for one job or machine, give --no-header; otherwise {LAYOUT}"
        raise InputError(f"it is one list of numbers: {advice}")
