"""``deplib experiment`` and ``deplib merge``."""

import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import experiments
from .._core.taillard import catalogue
from .._plumbing.checks import InputError
from ..experiments import Task, merge_runs, plan
from .arguments import add_progress, count, shows_progress

_PRESETS: dict[str, dict[str, Any]] = {
    "program": {"instances": ["all"], "seeds": ["1-20"]},
    "quick": {
        "instances": [f"ta{number:03}" for number in range(1, 121, 10)],
        "seeds": ["1-8"],
        "share": 0.02,
    },
}
# Where the preset "program" makes fewer than 20 runs: the last seed, by number of jobs.
_LAST_SEED = {200: 5, 500: 1}


def add_to(commands: Any) -> None:
    about = (
        "Run instances x seeds x methods into a run file. The same command again carries on where it stopped."
    )
    command = commands.add_parser("experiment", help="make a batch of runs", description=about)
    command.set_defaults(run=run)
    add = command.add_argument
    add(
        "--preset",
        choices=_PRESETS,
        help="program: DEP set as its authors' program is, on 120 instances at full budgets, with 20 seeds up to "
        "100 jobs, 5 on 200 and 1 on 500; runs on 20 jobs stop at the best known value. "
        "quick: one instance of each size, 8 seeds, a fiftieth of the "
        "budgets. Other flags override it",
    )
    add("--instances", nargs="+", help="names (ta051), ranges (ta001-ta030), sizes (50x20) or all")
    add("--seeds", nargs="+", help="numbers or ranges, such as 1-20 (default: 1)")
    add(
        "--methods",
        nargs="+",
        default=["dep"],
        help="dep (the default), dep-printed, a variant such as dep:bias=0:restart=off, random-keys, or a rival: "
        "gm-eda, hgm-eda, vns4 or aga",
    )
    budget = command.add_mutually_exclusive_group()
    budget.add_argument("--evaluations", type=count, help="the budget of a run (default: the paper's)")
    budget.add_argument("--share", type=float, help="the budget as a share of the paper's, such as 0.1")
    add("--stop-at-best-known", action="store_true", help="end a run when it reaches the best known value")
    add(
        "--output",
        type=Path,
        metavar="FILE",
        help="the run file (default: data/runs/PRESET.csv, or custom.csv there)",
    )
    add("--workers", type=count, help="runs at once on this machine (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask scheduler at this address instead")
    add_progress(command)

    about = "Add to a run file the runs of other files that it lacks."
    merge = commands.add_parser("merge", help="join run files", description=about)
    merge.set_defaults(run=run_merge)
    merge.add_argument("sources", nargs="+", type=Path, help="run files, or folders of them")
    merge.add_argument("--output", required=True, type=Path, metavar="FILE", help="the run file to add to")


def _seeds(texts: list[str]) -> list[int]:
    seeds: list[int] = []
    for text in " ".join(texts).replace(",", " ").split():
        match = re.fullmatch(r"(\d{1,18})(?:-(\d{1,18}))?", text)
        if not match or not 0 < len(span := range(int(match[1]), int(match[2] or match[1]) + 1)) <= 10**6:
            raise InputError(f"--seeds takes numbers and rising ranges such as 1-20, not {text!r}")
        seeds += span
    return seeds


def _tasks(arguments: argparse.Namespace) -> list[Task]:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    defaults = {"seeds": ["1"], "share": 1.0}
    chosen: dict[str, Any] = defaults | _PRESETS.get(arguments.preset, {}) | given
    if "instances" not in chosen:
        raise InputError("say what to run: give --preset or --instances")
    tasks = plan(
        " ".join(chosen["instances"]).replace(",", " ").split(),
        _seeds(chosen["seeds"]),
        chosen["methods"],
        evaluations=arguments.evaluations,
        share=chosen["share"],
        stop_at_best_known=arguments.stop_at_best_known,
    )
    return _economised(tasks, every_seed="seeds" in given) if arguments.preset == "program" else tasks


def _economised(tasks: list[Task], every_seed: bool) -> list[Task]:
    """Stop early on 20 jobs, and leave out the later seeds of the large instances."""
    kept = []
    for task in tasks:
        row = catalogue()[task.instance]
        jobs = int(row["jobs"])
        if every_seed or task.seed <= _LAST_SEED.get(jobs, task.seed):
            kept.append(replace(task, target=int(row["best_known"])) if jobs == 20 else task)
    return kept


def run(arguments: argparse.Namespace) -> None:
    tasks = _tasks(arguments)
    output = arguments.output or Path("data", "runs", f"{arguments.preset or 'custom'}.csv")
    print(f"{len(tasks)} runs planned, into {output}", flush=True)
    progress = shows_progress(arguments)
    added = experiments.run_experiment(
        tasks, output, workers=arguments.workers, scheduler=arguments.scheduler, progress=progress
    )
    print(f"{added} runs added; {len(tasks) - added} were there already")


def run_merge(arguments: argparse.Namespace) -> None:
    print(f"{merge_runs(arguments.sources, arguments.output)} runs added to {arguments.output}")
