"""How soon one founder's descendants take a population over."""

import numpy as np
from scipy.spatial.distance import cdist

from deplib._dep.fast.evolution import Evolution
from deplib._plumbing.checks import Order


def inherited(lines: np.ndarray, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Each member's line after a generation: a newcomer joins that of the nearest member before it.

    The populations give each job's place. A tie goes to the member that was replaced, and otherwise to the first.
    """
    newcomers = np.flatnonzero((before != after).any(axis=1))
    distances = cdist(after[newcomers], before, "cityblock")
    distances[np.arange(len(newcomers)), newcomers] -= 0.5
    lines = lines.copy()
    lines[newcomers] = lines[distances.argmin(axis=1)]
    return lines


def takeover(run: Evolution, starts: list[Order]) -> dict[str, object]:
    """The evaluations until one line has most of the members, the population collapses, or the budget ends."""
    run._initialise(starts)
    size, best_founder = run.settings.population, run.population.fitness.argmin()
    places = run.population.places[:size, : run.problem.jobs]  # A view, which follows the run.
    lines, has_collapsed = np.arange(size), False
    while np.bincount(lines).max() <= size / 2 and not has_collapsed and run.spent < run.ledger.budget:
        before = places.copy()
        has_collapsed = run.evolve(run.spent + 1)
        lines = inherited(lines, before, places)
    counts = np.bincount(lines, minlength=size)
    return {
        "evaluations": run.spent,
        "largest_line": counts.max(),
        "best_founders_line": counts[best_founder],
    }
