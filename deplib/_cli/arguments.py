"""Arguments that several commands share."""

import argparse
import sys
import warnings
from decimal import Decimal
from pathlib import Path

from .._core.instance import Instance
from .._core.taillard import NAME_PATTERN, taillard
from .._io.reading import read
from .._io.schedule_file import SUFFIXES
from .._plumbing.checks import InputError, one_of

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
    add("--totals", action=either, help="whether a last row or column of sums is a total")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: a point or a comma")
    add("--encoding", help="the text encoding, such as cp1251")
    add("--sheet", help="a workbook's sheet, by name or by number from 1")
    add("--instance", help="a benchmark file's instance, by name or by number from 1")


def load_instance(arguments: argparse.Namespace) -> Instance:
    """Read the input, and check now that the outputs can be written, so that no search is wasted."""
    source = Path(arguments.source)
    for flag, path, suffixes in (
        ("--output", arguments.output, SUFFIXES),
        ("--gantt", arguments.gantt, (".png", ".svg")),
    ):
        if path is not None:
            if path.exists() and source.exists() and path.samefile(source):
                raise InputError(f"{flag} {path} is the input file: choose another name")
            one_of(f"the file type of {flag}", path.suffix.lower(), suffixes)
            check_destination(flag, path)
    options = {name: value for name in _READER_OPTIONS if (value := getattr(arguments, name)) is not None}
    if not NAME_PATTERN.fullmatch(arguments.source) or source.is_file():
        with warnings.catch_warnings(action="ignore"):  # The commands print the notes themselves.
            return read(arguments.source, **options)
    if options:
        raise InputError(f"--{next(iter(options))} applies to files, not to {arguments.source}")
    return taillard(arguments.source)


def check_destination(flag: str, path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{flag} {path} is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{flag} {path}: there is no folder {path.parent}")
