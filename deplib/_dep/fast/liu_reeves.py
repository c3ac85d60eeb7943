"""Exactly ``plain.plain_liu_reeves``, with the candidate jobs across vector lanes."""

from typing import NamedTuple

import numpy as np

from ..._core.instance import Instance, as_instance
from ..._core.jit import Array, is_raised, kernel
from ..._core.simd import VECTOR_BYTES, aligned_zeros, lane_count, load, padded, splat, store
from ..._plumbing.checks import Order, whole_number
from ..._plumbing.supervisor import new_flag


def liu_reeves(instance: Instance, *, starts: int | None = None) -> Order:
    """The order that LR(``starts``) builds. The default is the paper's LR(n/m)."""
    if starts is not None:
        starts = whole_number("starts", starts, 1)
    return best_construction(as_instance(instance), new_flag(), starts)


def best_construction(instance: Instance, stop: Array, starts: int | None = None) -> Order:
    """LR, or the best order that it had when ``stop`` was raised."""
    jobs = instance.jobs
    state = new_construction(instance._ticks)
    score_candidates(state, 0)
    ranking = np.lexsort((state.idle[:jobs], state.scores[:jobs]))

    def built_from(first_job: int) -> Order:
        state = new_construction(instance._ticks)
        construct(state, first_job, stop)
        return state.order

    first_jobs = ranking[: starts or max(1, jobs // instance.machines)]
    orders = (built_from(job) for job in first_jobs if not is_raised(stop))
    return min(orders, key=instance._flow_ticks, default=ranking)


class Construction(NamedTuple):
    order: Array  # The placed jobs, then the unplaced ones.
    columns: Array  # [machine][place]: the times of those jobs
    unplaced_sums: Array  # [machine]
    front: Array
    weights: Array
    scores: Array  # [place]: the index by which a job is chosen
    idle: Array


def new_construction(times: Array) -> Construction:
    jobs, machines = times.shape
    width = padded(jobs, VECTOR_BYTES // 8) + VECTOR_BYTES // 8
    columns = aligned_zeros((machines, width), np.float64)
    columns[:, :jobs] = times.T
    sums, front, weights = columns.sum(axis=1), np.zeros(machines), np.zeros(machines)
    return Construction(np.arange(jobs), columns, sums, front, weights, np.zeros(width), np.zeros(width))


@kernel
def score_candidates(state: Construction, placed: int) -> None:
    """Fill ``scores`` and ``idle`` for the jobs from ``placed`` on."""
    jobs, (machines, width) = len(state.order), state.columns.shape
    for machine in range(1, machines):
        state.weights[machine] = machines / (
            machine + 1 + placed * (machines - machine - 1) // max(1, jobs - 2)
        )
    zero = splat(state.scores, 0)
    # The artificial job's times are means. Its clock runs `others` times fast, which keeps them whole.
    others = max(1, jobs - placed - 1)
    for at in range(placed, jobs, lane_count(state.scores)):
        finish = artificial = idle = zero
        for machine in range(machines):
            free, time = splat(zero, state.front[machine]), load(state.columns, machine * width + at)
            idle = idle + splat(zero, state.weights[machine]) * max(finish - free, zero)
            finish = max(finish, free) + time
            artificial = max(artificial, finish * splat(zero, others))
            artificial = artificial + splat(zero, state.unplaced_sums[machine]) - time
        store(state.idle, at, idle)
        ahead = finish + artificial * splat(zero, 1 / others)
        store(state.scores, at, splat(zero, jobs - placed - 2) * idle + ahead)


@kernel
def _place(state: Construction, placed: int, chosen: int) -> None:
    order, columns = state.order, state.columns
    order[placed], order[chosen] = order[chosen], order[placed]
    finish = 0.0
    for machine in range(len(columns)):
        time = columns[machine, chosen]
        columns[machine, chosen] = columns[machine, placed]
        state.unplaced_sums[machine] -= time
        finish = state.front[machine] = max(finish, state.front[machine]) + time


@kernel
def construct(state: Construction, first_job: int, stop: Array) -> None:
    """Build ``state.order`` from a fresh state. If stopped, it is still a permutation."""
    order, scores, idle = state.order, state.scores, state.idle
    _place(state, np.int64(0), first_job)
    for placed in range(1, len(order) - 1):
        if is_raised(stop):
            return
        score_candidates(state, placed)
        best = placed
        for at in range(placed + 1, len(order)):
            if scores[at] <= scores[best] and (scores[at], idle[at], order[at]) < (
                scores[best],
                idle[best],
                order[best],
            ):
                best = at
        _place(state, placed, best)
