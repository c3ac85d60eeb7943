"""One small table, and ways to write it."""

import pytest

TIMES = [[27, 3, 26], [24, 17, 29], [18, 26, 8], [23, 20, 18], [8, 7, 16]]
JOBS, MACHINES = ("A", "B", "C", "D", "E"), ("Cut", "Weld", "Paint")
ROWS = [["Job", *MACHINES], *([job, *times] for job, times in zip(JOBS, TIMES))]
TURNED = [list(column) for column in zip(*TIMES)]
DUE = [90, 140, 75, 180, 120]
separators = pytest.mark.parametrize("separator", [",", ";", "\t", " | ", " ", "   "])


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def with_column(heading, cells, at=4, rows=ROWS):
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, [heading, *cells])]


def turned(rows):
    return [list(column) for column in zip(*rows)]
