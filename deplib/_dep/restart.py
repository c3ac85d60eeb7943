"""The restart, and its local search: interchanges by random first improvement, then the best insertion.

``descend`` runs compiled on a flow shop, and as plain Python on any function of an order. It scores neighbours in
batches, but counts and judges them one by one, so the size of a batch changes nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload, register_jitable

from .._core.flow_time import flow_times
from .._core.jit import Array, inlined_kernel, kernel
from .._core.ledger import Ledger, charge, is_over
from .._core.orders import move_job
from .._core.stream import random_order
from .population import Brood, Population, set_member


class Batch(NamedTuple):
    """Scratch space for a local search."""

    size: int  # How many neighbours are scored at once.
    rows: Array
    values: Array
    scan: Array  # The places, in the order in which interchanges try them.
    best: Array


def _score(objective: Any, batch: Batch, count: int) -> None:
    for row in range(count):
        batch.values[row] = objective(batch.rows[row, : len(batch.best)])


@overload(_score, strict=False, jit_options={"_nrt": False})
def _score_in_lanes(shop, batch, count):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return lambda shop, batch, count: flow_times(shop, batch.rows, count, batch.values)


@inlined_kernel
def _copy(target: Array, source: Array, jobs: int) -> None:
    for place in range(jobs):
        target[place] = source[place]


@register_jitable(_nrt=False, inline="always")
def _scan(objective: Any, order: Array, value: Any, batch: Batch, ledger: Ledger, interchanges: bool) -> Any:
    """Move to the first interchange that improves ``value``, or to the best insertion. Return the new value."""
    jobs, count, best = len(order), 0, value
    left = jobs * (jobs - 1) // 2 if interchanges else (jobs - 1) ** 2
    for one in range(jobs):
        for other in range(one + 1 if interchanges else 0, jobs):
            # Moving a job one place back is the same as moving its neighbour one place on.
            if one - 1 <= other <= one:
                continue
            if is_over(ledger) or interchanges and best < value:
                break
            row = batch.rows[count]
            _copy(row, order, jobs)
            if interchanges:
                row[batch.scan[one]], row[batch.scan[other]] = row[batch.scan[other]], row[batch.scan[one]]
            else:
                move_job(row, one, other)
            count, left = count + 1, left - 1
            if count == batch.size or left == 0:
                _score(objective, batch, count)
                best, count = _judge(batch, count, best, ledger, interchanges), 0
    if best < value:
        _copy(order, batch.best, jobs)
    return best


@inlined_kernel
def _judge(batch: Batch, count: int, best: Any, ledger: Ledger, stops_at_first: bool) -> Any:
    for row in range(count):
        charge(ledger, batch.rows[row], batch.values[row])
        improves = batch.values[row] < best
        if improves:
            best = batch.values[row]
            _copy(batch.best, batch.rows[row], len(batch.best))
        if is_over(ledger) or improves and stops_at_first:
            break
    return best


@kernel
def descend(objective: Any, order: Array, value: Any, batch: Batch, ledger: Ledger, stream: Array) -> Any:
    """Improve ``order``, whose value is given, in place until neither move helps."""
    interchanges = True
    while True:
        if interchanges:
            random_order(batch.scan, stream)
        improved = _scan(objective, order, value, batch, ledger, interchanges)
        if improved == value and not interchanges:
            return value
        interchanges, value = improved < value, improved


def new_batch(brood: Brood, order: Array, size: int) -> Batch:
    """Between generations the children's rows are free."""
    return Batch(size, brood.children, brood.fitness, np.empty(len(order), np.int64), np.empty_like(order))


@kernel
def scatter(population: Population, kept: int, first_scale: float, stream: Array) -> None:
    """Replace every member but ``kept`` by a random, unevaluated order, and reset F."""
    for individual in range(len(population.fitness)):
        population.scales[individual] = first_scale
        if individual != kept:
            random_order(population.members[individual, : population.jobs], stream)
            set_member(population, individual, population.members[individual])
            population.fitness[individual] = population.unevaluated
