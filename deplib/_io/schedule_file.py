"""A schedule as a CSV or xlsx file, with its waiting and idle times."""

import codecs
import csv
import io
import os
import re
import zipfile
from decimal import Decimal
from pathlib import Path

from numpy.typing import ArrayLike

from .._core.instance import Instance, as_instance
from .._plumbing.checks import Order, as_order, one_of
from .._plumbing.files import replace_file
from .text import writable
from .units import as_text

SUFFIXES = (".csv", ".xlsx")
_FIRST_HEADINGS = ("position", "job", "name")
_SHEETS = [b"Schedule", b"Waiting", b"Idle"]
# A workbook takes _x0041_ for the letter A, and XlsxWriter takes <r> for markup, unless a break divides them.
_BREAKS = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)|(?<=^<)(?=r>)")
_Table = list[list[str | int | Decimal]]


def write_schedule(instance: Instance, order: ArrayLike, path: str | os.PathLike[str]) -> None:
    """Write each job's start and end on each machine, a row a job in sequence, to a .csv or .xlsx file.

    A row begins with the job's position, its number in the input and its name. In CSV, a name that begins with
    =, +, - or @ gets an apostrophe in front, so that no spreadsheet runs it as a formula. A workbook has two more
    sheets: Waiting, which includes each job's wait for the first machine, and Idle, which includes each machine's
    time before its first job and after its last.
    The file is replaced in one step, so a failure leaves the old one whole.
    """
    suffix = one_of("a schedule's file type", Path(path).suffix.lower(), SUFFIXES)
    jobs = as_order(order, as_instance(instance).jobs)
    ends = instance._completion_ticks(jobs)
    starts = ends - instance._ticks[jobs]
    table: _Table = [[*_FIRST_HEADINGS]]
    table[0] += [f"{machine} {edge}" for machine in instance.machine_names for edge in ("start", "end")]
    for place, job in enumerate(jobs.tolist()):
        times = [instance._exactly(ticks) for pair in zip(starts[place], ends[place]) for ticks in pair]
        table.append([place + 1, job + 1, instance.job_names[job], *times])
    if suffix == ".csv":
        replace_file(Path(path), _as_csv(instance, table))
    else:
        replace_file(Path(path), _as_xlsx(instance, {"Schedule": table, **_delays(instance, jobs)}))


def is_schedule(path: Path) -> bool:
    """Whether this file begins as those of ``write_schedule`` do."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            book = zipfile.Path(archive, "xl/workbook.xml")
            return book.exists() and re.findall(rb'<sheet name="(.*?)"', book.read_bytes()) == _SHEETS
    return path.read_bytes().removeprefix(codecs.BOM_UTF8).startswith(",".join(_FIRST_HEADINGS).encode())


def waiting_ticks(instance: Instance, order: Order) -> list[int]:
    """For each job in sequence, its flow time less its own work. That includes the wait for the first machine."""
    return (instance._completion_ticks(order)[:, -1] - instance._ticks[order].sum(axis=1)).tolist()


def idle_ticks(instance: Instance, order: Order) -> list[int]:
    """For each machine, the makespan less its own work."""
    return (instance._completion_ticks(order)[-1, -1] - instance._ticks.sum(axis=0)).tolist()


def _delays(instance: Instance, jobs: Order) -> dict[str, _Table]:
    waiting: _Table = [["position", "job", "name", "work", "waiting time", "flow time"]]
    for place, (job, wait) in enumerate(zip(jobs.tolist(), waiting_ticks(instance, jobs)), 1):
        work = instance._ticks[job].sum()
        times = map(instance._exactly, (work, wait, work + wait))
        waiting.append([place, job + 1, instance.job_names[job], *times])
    idle: _Table = [["machine", "work", "idle time"]]
    for name, *ticks in zip(instance.machine_names, instance._ticks.sum(axis=0), idle_ticks(instance, jobs)):
        idle.append([name, *map(instance._exactly, ticks)])
    return {"Waiting": waiting, "Idle": idle}


def _as_csv(instance: Instance, table: _Table) -> bytes:
    def written(value: str | int | Decimal) -> str:
        if isinstance(value, Decimal):
            return as_text(instance, value)
        # CSV cannot mark a cell as text, and a spreadsheet would run these as formulas.
        text = writable(str(value))
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text

    text = io.StringIO()
    csv.writer(text).writerows(map(written, row) for row in table)
    # Excel needs the byte-order mark to see accents, and other programs are better off without it.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _as_xlsx(instance: Instance, tables: dict[str, _Table]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        text = book.add_format({"quote_prefix": True})  # Text now, and still text after an edit.
        duration = book.add_format({"num_format": "[h]:mm:ss"})
        for title, table in tables.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes("D2" if title == "Schedule" else "A2")
            for column, values in enumerate(zip(*table)):
                sheet.set_column(column, column, min(50, 3 + max(len(str(value)) for value in values)))
                for row, value in enumerate(values):
                    if isinstance(value, Decimal) and instance._clock:
                        sheet.write_number(row, column, float(value) / 86_400, duration)
                    elif not isinstance(value, str):
                        sheet.write_number(row, column, value)
                    elif len(runs := _BREAKS.split(writable(value))) > 1:
                        sheet.write_rich_string(row, column, book.add_format(), *runs, text)
                    else:
                        sheet.write_string(row, column, runs[0], text)
    return content.getvalue()
