"""Arguments that several commands share."""

import argparse
import contextlib
import os
import stat
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from .._core.instance import Instance
from .._core.taillard import NAME_PATTERN, taillard
from .._io.reading import IN_PYTHON, read
from .._io.schedule_file import SUFFIXES, is_schedule
from .._plumbing.checks import InputError, one_of
from .._plumbing.files import check_writable

INTERRUPTED = 130
_READER_OPTIONS = read.__kwdefaults__ or {}  # Each has a flag of the same name.


def count(text: str) -> int:
    """A whole number, which may be written as 1e7 or 10,000,000."""
    try:
        number = Decimal(text.replace(",", ""))
        if number % 1 == 0:
            return int(number)
    except ArithmeticError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")


def add_progress(command: argparse.ArgumentParser) -> None:
    about = "show a progress bar (default: on a terminal)"
    command.add_argument("--progress", action=argparse.BooleanOptionalAction, help=about)


def shows_progress(arguments: argparse.Namespace) -> bool:
    return sys.stderr.isatty() if arguments.progress is None else arguments.progress


def add_input_and_output(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", help="a text file, a workbook, - for standard input, or ta001 to ta120")
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object instead of the summary")
    add("--output", type=Path, metavar="FILE", help="write starts and ends to a .csv or .xlsx file")
    add("--gantt", type=Path, metavar="FILE", help="draw a Gantt chart in a .png or .svg file")
    add, either = command.add_argument_group("reading a file").add_argument, argparse.BooleanOptionalAction
    about = "the columns that are machines, in the order of the route: headings, or numbers from 1"
    add("--machines", nargs="+", metavar="COLUMN", help=about)
    add("--rows", choices=["jobs", "machines"], help="what a row stands for")
    add("--header", action=either, help="whether the first row holds names")
    add("--names", action=either, help="whether the first column holds names or job numbers")
    add("--totals", action=either, help="whether to leave out rows that may be totals or limits")
    about = "take a dash, an empty cell or a missing row as a time of 0; the job still waits its turn there"
    add("--skipped-as-zero", action="store_true", default=None, help=about)
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: a point or a comma")
    add("--encoding", help="the text encoding, such as cp1251")
    add("--sheet", help="a workbook's sheet, by name or by number from 1")
    add("--instance", help="a benchmark file's instance, by name or by number from 1")


def load_instance(arguments: argparse.Namespace) -> Instance:
    """Read the input, and check now that the outputs can be written, so that no search is wasted."""
    for flag, path, suffixes in (
        ("--output", arguments.output, SUFFIXES),
        ("--gantt", arguments.gantt, (".png", ".svg")),
    ):
        if path is not None:
            _spare_the_input(arguments.source, flag, path)
            one_of(f"the file type of {flag}", path.suffix.lower(), suffixes)
            check_destination(flag, path)
    options = {name: value for name in _READER_OPTIONS if (value := getattr(arguments, name)) is not None}
    if not NAME_PATTERN.fullmatch(arguments.source) or Path(arguments.source).is_file():
        try:
            return read(arguments.source, **options)
        except InputError as error:
            raise InputError(str(error).partition(IN_PYTHON)[0]) from None
    if options:
        raise InputError(
            f"--{next(iter(options)).replace('_', '-')} applies to files, not to {arguments.source}"
        )
    return taillard(arguments.source)


def _spare_the_input(source: str, flag: str, path: Path) -> None:
    with contextlib.suppress(OSError, AttributeError):  # One of them is not there, so nothing can be lost.
        given, existing = os.stat(sys.stdin.fileno() if source == "-" else source), path.stat()
        if os.path.samestat(given, existing):
            raise InputError(f"{flag} {path} is the input file: choose another name")
        # A pipe does not say which file feeds it.
        is_piped = not stat.S_ISREG(given.st_mode)
        if is_piped and flag == "--output" and existing.st_size and not is_schedule(path):
            raise InputError(f"{flag} {path} is no schedule, and may be the input file: choose another name")


def check_destination(flag: str, path: Path) -> None:
    """Refuse an output that could not be written now."""
    if path.is_dir():
        raise InputError(f"{flag} {path} is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{flag} {path}: there is no folder {path.parent}")
    try:
        tempfile.TemporaryFile(dir=path.resolve().parent).close()  # A file is replaced by a draft beside it.
    except OSError as error:
        raise InputError(f"{flag} {path}: its folder cannot be written to ({error.strerror})") from None
    try:
        check_writable(path)
    except OSError:
        problem = "is read-only or open in another program: close it, or choose another name"
        raise InputError(f"{flag} {path} {problem}") from None
