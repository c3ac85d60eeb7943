"""``deplib solve``."""

import argparse
import dataclasses
from pathlib import Path
from typing import Any

from .._core.instance import Instance
from .._core.result import Result
from .._dep.fast.dep import limits_on
from .._plumbing.checks import InputError, chosen_seed, one_of
from .._plumbing.supervisor import Supervisor
from .._solver.beam import DEFAULT_MEMORY_GB, DEFAULT_SECONDS, beam
from .._solver.records import keep_record, read_records
from .._solver.solve import solve
from ..experiments._methods import FAMILIES, Method, named
from .arguments import (
    INTERRUPTED,
    add_input_and_output,
    add_progress,
    check_destination,
    count,
    load_instance,
    shows_progress,
)
from .report import announce, report

_FLAGS = {
    "auto": ("seconds", "workers", "memory"),
    "dep": ("seconds", "evaluations", "target", "set"),
    "beam": ("seconds", "width", "workers", "memory"),
    "lr": (),
}
_ENDINGS = {
    "budget": "budget spent",
    "time": "time limit reached",
    "target": "target reached",
    "interrupt": "interrupted",
    "optimal": "proved optimal",
    "done": "finished",
}


def add_to(commands: Any) -> None:
    about = "Find a sequence with a low total flow time. Ctrl-C ends the search and prints the best so far."
    command = commands.add_parser("solve", help="find a good sequence", description=about)
    command.set_defaults(run=run)
    add = command.add_argument_group("search").add_argument
    about = (
        "auto (the strongest), beam, lr, or any method of deplib experiment, such as dep, dep-printed, dep:bias=0 "
        "or aga. Those all take the flags of dep"
    )
    add("--method", default="auto", help=about)
    default = "10, or for dep on ta001 to ta120 the paper's budget"
    add("--seconds", type=float, help=f"the time limit (default: {default})")
    caveat = (
        "it repeats a run only with an evaluation budget (--method dep --evaluations), not with a time limit"
    )
    add("--seed", type=count, help=f"the random seed (default: a new one); {caveat}")
    add("--evaluations", type=count, help="dep: the budget of evaluations")
    add("--target", type=float, help="dep: stop at this total flow time")
    add("--set", action="append", metavar="NAME=VALUE", help="dep: a setting, such as bias=0 or start=random")
    add("--width", type=count, help="beam: make one repeatable pass of this width")
    add("--workers", type=count, help="auto and beam: the number of threads (default: all cores)")
    add("--memory", type=float, metavar="GB", help="auto and beam: the memory cap (default: 2)")
    add("--record", type=Path, metavar="FILE", help="keep the result in this table of records if it is best")
    add_progress(command)
    add_input_and_output(command)


def run(arguments: argparse.Namespace) -> int:
    is_solver = arguments.method in ("auto", "beam", "lr")
    if not is_solver:
        one_of("--method", arguments.method.partition(":")[0], ("auto", "beam", "lr", *FAMILIES))
    allowed = _FLAGS[arguments.method if is_solver else "dep"]
    for name, flags in _FLAGS.items():
        for flag in flags:
            if getattr(arguments, flag) is not None and flag not in allowed:
                raise InputError(
                    f"--{flag} does not apply to --method {arguments.method}: try --method {name}"
                )
    method = None if is_solver else named(":".join([arguments.method, *(arguments.set or [])]))
    instance = load_instance(arguments)
    if arguments.record:
        check_destination("--record", arguments.record)
        if instance.best_known is None:
            raise InputError("--record applies to ta001 to ta120")
        if arguments.output and arguments.output.resolve() == arguments.record.resolve():
            raise InputError("--output would replace the table of --record: choose another name")
        read_records(arguments.record, instance.name)  # So that no search is wasted on a faulty table.
    announce(instance, arguments)

    try:
        result = _counted(method, instance, arguments) if method else _solved(instance, arguments)
    except KeyboardInterrupt as interrupt:
        if not vars(interrupt).get("best_so_far"):
            raise
        result = vars(interrupt)["best_so_far"]
    name = method.name if method else arguments.method
    facts = {key: getattr(result, key) for key in ("evaluations", "restarts", "seed", "seconds", "stopped")}
    how = [name, f"{result.seconds:.2f} s", _ENDINGS[result.stopped]]
    if method:
        how[1:1] = f"{result.evaluations:,} evaluations", f"{result.restarts} restarts"
    if result.seed is not None:
        how.insert(1, f"seed {result.seed}")
    try:
        report(instance, result.order, arguments, {"method": name, **facts}, ", ".join(how))
    finally:  # An output that fails must not cost the record.
        if arguments.record:
            keep_record(arguments.record, instance, result.order, _command(instance, arguments, result))
    return INTERRUPTED if result.stopped == "interrupt" else 0


def _counted(method: Method, instance: Instance, arguments: argparse.Namespace) -> Result:
    seconds = arguments.seconds
    if seconds is None and arguments.evaluations is None and instance.budget is None:
        seconds = DEFAULT_SECONDS
    budget, seconds = limits_on(instance, arguments.evaluations, seconds)
    supervisor = Supervisor(seconds, shows_progress(arguments))
    return method.timed(instance, chosen_seed(arguments.seed), budget, arguments.target, supervisor)


def _solved(instance: Instance, arguments: argparse.Namespace) -> Result:
    seconds, progress = arguments.seconds, shows_progress(arguments)
    memory_gb = DEFAULT_MEMORY_GB if arguments.memory is None else arguments.memory
    shared = {"workers": arguments.workers, "memory_gb": memory_gb, "progress": progress}
    if arguments.method == "auto":
        return solve(instance, DEFAULT_SECONDS if seconds is None else seconds, arguments.seed, **shared)
    if arguments.method == "beam":
        return beam(instance, width=arguments.width, seconds=seconds, **shared)
    # LR's order is the result of DEP's first evaluation.
    constructed = named("dep").timed(instance, 0, 1, None, Supervisor(None))
    return dataclasses.replace(constructed, seed=None, stopped="done")


def _command(instance: Instance, arguments: argparse.Namespace, result: Result) -> str:
    given = vars(arguments) | {"seed": result.seed}
    flags = [
        f"--{flag} {given[flag]}"
        for flag in ("method", "width", "evaluations", "seconds", "target", "seed")
        if given[flag] is not None
    ]
    settings = [f"--set {pair}" for pair in arguments.set or []]
    return " ".join(["deplib solve", instance.name, *flags, *settings])
