"""The constructive heuristic LR(x) of Liu and Reeves (2001), which builds one member of the first population."""

import numpy as np

from .._core.flow_time import completion_times
from .._core.jit import Array


def plain_liu_reeves(times: Array, starts: int) -> Array:
    """Build an order from each of the most promising first jobs, and return the best."""
    first_jobs = sorted(range(len(times)), key=lambda job: _index(times, [], job))[:starts]
    orders = [_built_from(times, job) for job in first_jobs]
    return min(orders, key=lambda order: completion_times(times, order)[:, -1].sum())


def _built_from(times: Array, first_job: int) -> Array:
    order = [first_job]
    while unplaced := [job for job in range(len(times)) if job not in order]:
        order.append(min(unplaced, key=lambda job: _index(times, order, job)))
    return np.array(order)


def _index(times: Array, order: list[int], job: int) -> tuple[float, float]:
    """How costly it looks to append ``job`` to ``order``. Its idle time breaks ties."""
    (jobs, machines), placed = times.shape, len(order)
    fronts = completion_times(times, np.array([*order, job]))
    before, after = fronts[-2] if order else np.zeros(machines), fronts[-1]

    # The floor is the authors': without it, most of their starting sequences come out differently.
    idle = sum(
        machines / (i + placed * (machines - i) // max(1, jobs - 2)) * max(0, after[i - 2] - before[i - 1])
        for i in range(2, machines + 1)
    )
    # An artificial job, with the mean times of those that are left, stands for them all.
    artificial, others = 0, max(1, jobs - placed - 1)
    for free, total in zip(after, np.delete(times, [*order, job], axis=0).sum(axis=0)):
        artificial = max(artificial, free * others) + total
    return (jobs - placed - 2) * idle + (after[-1] + artificial * (1 / others)), idle
