"""What run files do not hold: the population on its way to a first restart, and the plateaus of random keys.

`python -m support.evidence.studies.traces` makes those of the studies' traces that `data/studies` lacks.
"""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib._rivals import random_keys
from deplib.experiments._methods import named

from .lineages import takeover
from .plans import DESCENTS, FOLDER, KEY, PLATEAUS, PRINTED_DESCENTS, SERIES, TAKEOVERS, Task

_LOOKS_PER_DOUBLING = 4
_EDGE = 1e-6


def distances(population: np.ndarray, order: np.ndarray) -> tuple[float, float]:
    """The mean Kendall distance between two members, and between a member and `order`."""
    places, size = np.argsort(population, axis=1)[:, order], len(population)
    # For each pair of jobs, how many members have it the other way round from `order`.
    against = np.triu(sum(row[:, None] > row for row in places))
    return (against * (size - against)).sum() / math.comb(size, 2), against.sum() / size


def descent(name: str, method: str, seed: int, share: float) -> dict[str, object]:
    """Follow a run until its first restart. `collapse` is the evaluations that this took, or empty if none came."""
    instance, stop, looks = deplib.taillard(name), new_flag(), []
    run = named(method).prepare(instance, seed, round(share * instance.budget), None, stop)
    starts, collapse = named(method).starts(instance, stop), None

    def look(now: deplib.Snapshot) -> None:
        if not looks or now.evaluations >= looks[-1][0] * 2 ** (1 / _LOOKS_PER_DOUBLING):
            looks.append((now.evaluations, *distances(now.population, starts[0]), now.scales.mean()))

    def end_at_collapse(lamarckian: bool) -> None:
        nonlocal collapse
        collapse, stop[0] = run.spent, 1

    run.search_and_restart = end_at_collapse
    run.run(starts, look, every=1000)
    series = zip(SERIES, zip(*looks), (0, 1, 1, 3))
    written = {
        column: " ".join(f"{value:.{digits}f}" for value in values) for column, values, digits in series
    }
    return {"collapse": collapse, **written}


def plateau(name: str, method: str, seed: int, share: float) -> dict[str, object]:
    """Count the trials of random keys that stand for the same order as their target vector.

    Of the last population, `orders` counts the different orders, and `at_edge` is the share of keys next to 0 or 1.
    """
    instance, stop, chosen = deplib.taillard(name), new_flag(), named(method)
    run = chosen.prepare(instance, seed, round(share * instance.budget), None, stop)
    unmoved, keys = random_keys.run(run, run.problem.shop, chosen.starts(instance, stop), **chosen.switches)
    return {
        "evaluations": run.spent,
        "unmoved": unmoved,
        "restarts": run.restarts,
        "orders": len(np.unique(np.argsort(keys, kind="stable"), axis=0)),
        "at_edge": np.mean(np.minimum(keys, 1 - keys) < _EDGE).round(4),
    }


def complete(path: Path, measure: Callable[..., dict[str, object]], tasks: Iterable[Task]) -> None:
    """Append a row to the file for each task that it lacks."""
    stored = set(pd.read_csv(path)[KEY].itertuples(index=False, name=None)) if path.exists() else set()
    missing = [task for task in tasks if task not in stored]
    with ThreadPoolExecutor(2) as pool:
        for task, found in zip(missing, pool.map(lambda task: measure(*task), missing)):
            row = pd.DataFrame([dict(zip(KEY, task)) | found])
            row.to_csv(path, mode="a", header=not path.exists(), index=False, lineterminator="\n")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    complete(FOLDER / "descents.csv", descent, DESCENTS + PRINTED_DESCENTS)
    complete(FOLDER / "plateaus.csv", plateau, PLATEAUS)
    complete(FOLDER / "takeovers.csv", takeover, TAKEOVERS)
