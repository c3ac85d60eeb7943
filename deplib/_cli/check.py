"""``deplib table`` and ``deplib verify``."""

import argparse
import textwrap
from pathlib import Path
from typing import Any

from .. import experiments
from .._core.taillard import NAME_PATTERN, full_name, taillard
from .._plumbing.checks import InputError
from .._plumbing.supervisor import Supervisor
from ..experiments._methods import named
from ..experiments._runfile import wrong_values
from ..experiments._runner import as_run
from ..experiments._stored import StoredRun, digest, stored_runs
from ..experiments._table import by_size, gaps_and_runs
from .arguments import add_progress, count, shows_progress

_CAPTION = (
    "Mean gap to Table 1's Best, in percent. That is the best value of 2014, and not today's best known one. "
    "The paper's columns are as published, ours are the book's runs at the paper's budget, and - is unknown."
)


def add_to(commands: Any) -> None:
    about = "Print the paper's Table 1 beside the book's results, and beside yours."
    command = commands.add_parser("table", help="print Table 1 beside our results", description=about)
    command.set_defaults(run=run_table)
    add = command.add_argument
    add(
        "files",
        nargs="*",
        type=Path,
        help="run files or folders of them; only their instances are then shown",
    )
    add("--by", choices=["size", "instance"], default="size", help="what a row stands for (default: size)")
    about = 'the column that wins and losses are counted against (default: "paper DEP")'
    add("--against", default="paper DEP", metavar="COLUMN", help=about)

    about = (
        "Make one of the book's runs again, or check each value in a run file against its sequence. "
        "The exit status is 1 if anything differs."
    )
    command = commands.add_parser("verify", help="check a stored run, or a run file", description=about)
    command.set_defaults(run=run_verify)
    add = command.add_argument
    add("source", help="ta001 to ta120, or a run file or table of records")
    add("--seed", type=count, help="the stored run's seed (default: 1)")
    add("--method", help="the stored run's method (default: dep)")
    add_progress(command)


def run_table(arguments: argparse.Namespace) -> None:
    gaps, runs = gaps_and_runs(*arguments.files)
    standings = experiments.standings(gaps, arguments.against)
    shown = _in_two_lines(by_size(gaps) if arguments.by == "size" else gaps)
    _say(_CAPTION)
    print(shown.to_string(na_rep="-", float_format="{:z.2f}".format, sparsify=False), end="\n\n")
    if arguments.by == "size":
        _say("A size's row covers the instances on which all of its figures are known.")
    _print_standings(standings, runs, arguments.against)


def _print_standings(standings: Any, runs: Any, against: str) -> None:
    ranked, p_value = standings[["ranked", "friedman"]].iloc[0]
    ranks = f"The ranks cover the {ranked:.0f} instances on which all are known: Friedman's p-value is {p_value:.2g}."
    _say(
        "Below, runs are counted on each instance. Wins, ties, losses and the mean difference in gap are against "
        f"{against}. Finner's p-value is for the difference from its rank. "
        + (ranks if ranked else "No instance has a figure for every method, so there are no ranks.")
    )
    shown = standings.drop(columns=["ranked", "friedman"])
    shown.insert(0, "runs", [_span(runs[method].dropna()) for method in shown.index])
    formats = {"difference": "{:+z.2f}".format, "rank": "{:.2f}".format, "finner": "{:.2g}".format}
    print(shown.to_string(na_rep="-", formatters=formats, index_names=False))


def _span(counts: Any) -> str:
    return "-".join(f"{count:.0f}" for count in sorted({min(counts, default=0), max(counts, default=0)}))


def _say(text: str) -> None:
    print(textwrap.fill(text, 100), end="\n\n")


def _in_two_lines(gaps: Any) -> Any:
    """Headings such as "paper" above "AGA", which keep the table narrow."""
    import pandas as pd

    headings = [tuple(name.split(" ", 1)) if " " in name else ("", name) for name in gaps.columns]
    return gaps.set_axis(pd.MultiIndex.from_tuples(headings), axis=1).rename_axis(None)


def run_verify(arguments: argparse.Namespace) -> int:
    path = Path(arguments.source)
    if NAME_PATTERN.fullmatch(arguments.source) and not path.is_file():
        return _make_again(_stored_run(arguments), shows_progress(arguments))
    if arguments.seed is not None or arguments.method:
        raise InputError("--seed and --method choose one of the book's runs, and do not apply to a file")
    try:
        results, faults = wrong_values(path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if not results:
        raise InputError(f"there are no runs in {path}")
    print(*faults, f"{results - len(faults)} of {results} values follow from their sequences", sep="\n")
    return int(bool(faults))


def _stored_run(arguments: argparse.Namespace) -> StoredRun:
    name, method = full_name(arguments.source), named(arguments.method or "dep").name
    here = [run for run in stored_runs() if run.instance == name]
    by_seed = {run.seed: run for run in here if run.method == method}
    if not by_seed:
        methods = ", ".join(sorted({run.method for run in here}))
        raise InputError(
            f"the book has no run of {method} on {name} at the paper's budget, only of {methods}"
        )
    if (seed := 1 if arguments.seed is None else arguments.seed) not in by_seed:
        raise InputError(f"the book's runs of {method} on {name} have seeds {min(by_seed)} to {max(by_seed)}")
    return by_seed[seed]


def _make_again(stored: StoredRun, progress: bool) -> int:
    instance = taillard(stored.instance)
    task = experiments.Task(stored.instance, stored.method, stored.seed, instance.budget or 0, stored.target)
    print(
        f"Running {task.method} on {task.instance} with seed {task.seed}, for up to {task.budget:,} evaluations"
    )
    result = task._method.timed(instance, task.seed, task.budget, task.target, Supervisor(None, progress))
    again = digest(as_run(task, result))
    print(f"{'':24}{'stored':>12}{'now':>12}")
    for field in StoredRun._fields[4:]:
        label = f"{field}'s checksum" if field in ("convergence", "sequence") else field.replace("_", " ")
        print(f"{label:24}{getattr(stored, field):12}{getattr(again, field):12}")
    print("The run agrees." if again == stored else "The run DIFFERS.")
    return int(again != stored)
