"""What run files do not hold: measures from inside a run."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import deplib
from deplib._dep.fast.evolution import Evolution
from deplib._dep.plain import BIAS
from deplib._plumbing.checks import Order
from deplib._plumbing.supervisor import new_flag
from deplib._rivals import random_keys
from deplib.experiments import Task

from . import lineages
from .load import KEY, key

# What a descent records at each look.
SERIES = ("evaluations", "diversity", "distance_to_lr", "scale")
MACHINES = (1, 2, 5, 20)
LEVEL_LOOKS, LEVEL_LOOKS_WITH_OWN_BIAS = 48, 32
_LOOKS_PER_DOUBLING = 4
_EDGE = 1e-6


def distances(population: np.ndarray, order: np.ndarray) -> tuple[float, float]:
    """The mean Kendall distance between two members, and between a member and `order`."""
    places, size = np.argsort(population, axis=1)[:, order], len(population)
    # For each pair of jobs, how many members have it the other way round from `order`.
    against = np.triu(sum(row[:, None] > row for row in places))
    return (against * (size - against)).sum() / math.comb(size, 2), against.sum() / size


def _prepared(task: Task, machines: int | None = None) -> tuple[Evolution, list[Order]]:
    instance, stop = deplib.Instance(deplib.taillard(task.instance).times[:, :machines]), new_flag()
    run = task._method.prepare(instance, task.seed, task.budget, None, stop)
    return run, task._method.starts(instance, stop)


def descent(task: Task) -> dict[str, object]:
    """Follow a run until its first restart. `collapse` is the evaluations that this took, or empty if none came."""
    run, starts = _prepared(task)
    looks, collapse = [], None

    def look(now: deplib.Snapshot) -> None:
        if not looks or now.evaluations >= looks[-1][0] * 2 ** (1 / _LOOKS_PER_DOUBLING):
            looks.append((now.evaluations, *distances(now.population, starts[0]), now.scales.mean()))

    def end_at_collapse(lamarckian: bool) -> None:
        nonlocal collapse
        collapse, run.ledger.stop[0] = run.spent, 1

    run.search_and_restart = end_at_collapse
    run.run(starts, look, every=1000)
    series = zip(SERIES, zip(*looks), (0, 1, 1, 3))
    written = {
        column: " ".join(f"{value:.{digits}f}" for value in values) for column, values, digits in series
    }
    return {"collapse": collapse, **written}


def plateau(task: Task) -> dict[str, object]:
    """Count the trials of random keys that stand for the same order as their target vector.

    Of the last population, `orders` counts the different orders, and `at_edge` is the share of keys next to 0 or 1.
    """
    run, starts = _prepared(task)
    unmoved, keys = random_keys.run(run, run.problem.shop, starts, **task._method.switches)
    return {
        "evaluations": run.spent,
        "unmoved": unmoved,
        "restarts": run.restarts,
        "orders": len(np.unique(np.argsort(keys, kind="stable"), axis=0)),
        "at_edge": np.mean(np.minimum(keys, 1 - keys) < _EDGE).round(4),
    }


def takeover(task: Task) -> dict[str, object]:
    return lineages.takeover(*_prepared(task))


def by_machines(task: Task) -> dict[str, object]:
    """The evaluations to a first collapse, or else the budget, on only the first few of the instance's machines."""
    found = {}
    for machines in MACHINES:
        run, starts = _prepared(task, machines)
        run._initialise(starts)
        run.evolve(task.budget)
        found[f"on_{machines}"] = run.spent
    return found


def level(task: Task) -> dict[str, object]:
    """The members' median total flow time at evenly spaced looks. The last third has the paper's bias."""
    run, starts = _prepared(task)
    run._initialise(starts)
    medians = []
    for look in range(1, LEVEL_LOOKS + 1):
        if look > LEVEL_LOOKS_WITH_OWN_BIAS:
            run.rules = run.rules._replace(bias=BIAS, ties=BIAS)
        run.evolve(look * task.budget // LEVEL_LOOKS)
        medians.append(np.median(run.population.fitness))
    return {"median": " ".join(f"{median:.0f}" for median in medians)}


MEASURES = {
    "descents": descent,
    "plateaus": plateau,
    "takeovers": takeover,
    "machines": by_machines,
    "levels": level,
}


def complete(
    path: Path, measure: Callable[[Task], dict[str, object]], tasks: Iterable[Task], workers: int
) -> int:
    """Append a row to the file for each task that it lacks, and return how many."""
    stored = set(pd.read_csv(path)[KEY].itertuples(index=False, name=None)) if path.exists() else set()
    missing = [task for task in tasks if key(task) not in stored]
    with ThreadPoolExecutor(workers) as pool:
        for task, found in zip(missing, pool.map(measure, missing)):
            row = pd.DataFrame([dict(zip(KEY, key(task))) | found])
            row.to_csv(path, mode="a", header=not path.exists(), index=False, lineterminator="\n")
    return len(missing)
