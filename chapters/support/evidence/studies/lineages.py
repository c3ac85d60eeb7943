"""How soon one founder's descendants take a population over."""

import numpy as np
from scipy.spatial.distance import cdist

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib.experiments._methods import named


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


def takeover(name: str, method: str, seed: int, share: float) -> dict[str, object]:
    """The evaluations until one line has most of the members, the population collapses, or the budget ends."""
    instance, stop = deplib.taillard(name), new_flag()
    run = named(method).prepare(instance, seed, round(share * instance.budget), None, stop)
    run._initialise(named(method).starts(instance, stop))
    size, best_founder = run.settings.population, run.population.fitness.argmin()
    places = run.population.places[:size, : instance.jobs]  # A view, which follows the run.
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
