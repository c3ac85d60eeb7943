"""``deplib benchmark``."""

import argparse
import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._plumbing.checks import InputError, real_number, time_limit
from .._plumbing.files import replace_file
from ..experiments._benchmark import speed
from ..experiments._benchmark.phases import PHASES
from .arguments import check_destination, count

_METHODS = ("auto", "beam", "beam+dep", "dep", "lr", "cp-sat", "pymoo")
_CONTEST_LINE = "{instance:<16}{method:<10}{total_flow_time!s:>12}{seconds:>8.2f} s"
_SPEED_LINE = (
    "{kernel:<5}{instance} {size:<7} vector {vector_rate:8.3f}  scalar {scalar_rate:7.4f}  ratio {ratio:5.1f}"
    "  | over {long_evaluations:>13,}: {long_rate:8.3f}"
)


def add_to(commands: Any) -> None:
    about = "Time the engine, phase by phase and beside scalar code, or, with --contest, compare methods at equal time."
    command = commands.add_parser("benchmark", help="measure speed or quality", description=about)
    command.set_defaults(run=run)
    add = command.add_argument
    add(
        "--share",
        type=float,
        default=1.0,
        help="run this share of the usual work, for a rougher, quicker figure",
    )
    add(
        "--full-budget",
        nargs="+",
        default=[],
        choices=speed.WORK,
        metavar="INSTANCE",
        help=f"give the long runs of these instances the paper's budget: any of {', '.join(speed.WORK)}",
    )
    add(
        "--contest",
        nargs="+",
        metavar="INSTANCE",
        help="Taillard names, ranges or sizes, or made-up instances such as uniform-800x60, job-100x20, "
        "machine-100x20 and mixed-100x20, whose times are correlated as named",
    )
    add(
        "--methods",
        nargs="+",
        choices=_METHODS,
        default=["auto"],
        help="the contestants; cp-sat and pymoo need the rivals extra",
    )
    add("--seconds", type=float, default=10.0, help="each contestant's time on each instance")
    add("--seed", type=count, default=1, help="the contestants' seed")
    add("--output", type=Path, metavar="FILE", help="also write the results to a new CSV file")


def run(arguments: argparse.Namespace) -> None:
    from ..experiments._benchmark import contest

    if arguments.output:
        check_destination("--output", arguments.output)
        if arguments.output.exists():
            raise InputError(f"--output {arguments.output} exists: delete it, or choose another name")
    rows: Iterable[dict[str, Any]]
    if arguments.contest:
        if arguments.full_budget:
            raise InputError("--full-budget does not apply to --contest")
        time_limit(arguments.seconds)
        rows = contest.results(arguments.contest, arguments.methods, arguments.seconds, arguments.seed)
    else:
        rows = speed.results(real_number("--share", arguments.share, 1e-6, 100), arguments.full_budget)
        print(f"Millions of evaluations a second on one core of: {speed.processor()}")
    text = io.StringIO()
    for row in rows:
        print(_CONTEST_LINE.format(**row) if arguments.contest else _speed_lines(row), flush=True)
        csv.writer(text, lineterminator="\n").writerows(
            [row.values()] if text.tell() else [row, row.values()]
        )
        if arguments.output:
            replace_file(arguments.output, text.getvalue().encode())


def _speed_lines(row: dict[str, Any]) -> str:
    lines = [_SPEED_LINE.format(**row)]
    if row["kernel"] == "dep":
        phases = (f"{phase.replace('_', ' ')} {row[f'{phase}_us']}" for phase in PHASES)
        lines.append(f"microseconds a generation: {', '.join(phases)}")
        lines.append(f"with a user's order crossover: {row['own_share']:.2f} of the rate")
    return "\n     ".join(lines)
