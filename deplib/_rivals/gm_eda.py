"""GM-EDA (Ceberio, Irurozki, Mendiburu and Lozano, 2014): learn a Mallows model of the best orders, and sample it."""

from typing import NamedTuple

import numpy as np

from .._core.flow_time import flow_times
from .._core.jit import Array, inlined_kernel, kernel
from .._core.ledger import NO_LIMIT, charge, is_over
from .._core.rows import copy_row, new_rows
from .._core.search import BATCH, Search, begin
from .._core.simd import lane_count, load, store
from .._core.stream import random_order
from .._plumbing.checks import Order
from .mallows import Model, learn, new_model, sample
from .moves import shake

SHAKE_REACH = 5
_SHAKE_INSERTIONS = 5
_MEMBERS_PER_JOB = 10
_EMPTY = np.iinfo(np.int64).max
# Their cap on theta, by jobs and then by machines.
_MOST_THETA = {
    20: {5: 1.5, 10: 1.4, 20: 1.4},
    50: {5: 3.7, 10: 2.8, 20: 3.0},
    100: {5: 4.9, 10: 3.7, 20: 4.7},
    200: {10: 5.3, 20: 5.5},
    500: {20: 4.4},
}


class Pool(NamedTuple):
    members: Array
    ranking: Array  # Rows of ``members``, from the best. Among equals the older comes first.
    fitness: Array  # In the order of ``ranking``.
    best_places: Array  # [job]: its place in the best order, as of the last restart
    places: Array


def most_theta(jobs: int, machines: int) -> float:
    by_machines = _MOST_THETA[min(_MOST_THETA, key=lambda size: abs(size - jobs))]
    return by_machines[min(by_machines, key=lambda size: abs(size - machines))]


def run(search: Search, start: Order | None, most_restarts: int = NO_LIMIT) -> int:
    jobs, size = search.jobs, _MEMBERS_PER_JOB * search.jobs
    pool = Pool(
        new_rows(size, jobs),
        np.arange(size, dtype=np.int64),
        np.full(size, _EMPTY),
        np.arange(jobs),
        np.arange(jobs),
    )
    pool.fitness[0] = begin(search, pool.members[0], start)
    return _evolve(search, pool, new_model(jobs, jobs, most_theta(*search.shop.times.shape)), most_restarts)


@inlined_kernel
def _admit(pool: Pool, row: Array, value: int) -> None:
    """Let an order replace the worst member, if it is better."""
    fitness, ranking, rank = pool.fitness, pool.ranking, len(pool.fitness) - 1
    if value < fitness[rank]:
        freed = ranking[rank]
        copy_row(pool.members[freed], row)
        lanes = lane_count(fitness)
        while rank >= lanes and value < fitness[rank - lanes]:
            store(fitness, rank - lanes + 1, load(fitness, rank - lanes))
            store(ranking, rank - lanes + 1, load(ranking, rank - lanes))
            rank -= lanes
        while rank and value < fitness[rank - 1]:
            fitness[rank], ranking[rank] = fitness[rank - 1], ranking[rank - 1]
            rank -= 1
        fitness[rank], ranking[rank] = value, freed


@inlined_kernel
def _shaken_best(pool: Pool, row: Array, stream: Array) -> None:
    """As in the authors' code, it is the list of each job's place that is shaken, and not the order."""
    for job in range(len(pool.places)):
        pool.places[job] = pool.best_places[job]
    shake(pool.places, np.int64(_SHAKE_INSERTIONS), np.int64(SHAKE_REACH), stream)
    for job in range(len(pool.places)):
        row[pool.places[job]] = job


@kernel
def _evolve(search: Search, pool: Pool, model: Model, most_restarts: int) -> int:
    jobs, ledger, batch, stream = search.jobs, search.ledger, search.batch, search.stream
    size, restarts = len(pool.fitness), 0
    while restarts < most_restarts and not is_over(ledger):
        starting, restarting = pool.fitness[-1] == _EMPTY, pool.fitness[0] == pool.fitness[-1]
        if restarting:
            restarts += 1
            pool.fitness[:] = _EMPTY
            for place in range(jobs):
                pool.best_places[ledger.best_order[place]] = place
        elif not starting:
            learn(model, pool.members, pool.ranking[:jobs])
        offspring = size if restarting else size - 1
        for first in range(0, offspring, BATCH):
            # No order is drawn beyond the budget, since HGM-EDA goes on with the same stream.
            count = min(BATCH, offspring - first, ledger.budget - ledger.spent[0])
            if starting:
                for lane in range(count):
                    random_order(batch[lane, :jobs], stream)
            elif restarting:
                for lane in range(count):
                    _shaken_best(pool, batch[lane], stream)
            else:
                sample(model, batch, count, stream)
            flow_times(search.shop, batch, count, search.totals)
            for lane in range(count):
                if is_over(ledger):
                    return restarts
                charge(ledger, batch[lane], search.totals[lane])
                _admit(pool, batch[lane], search.totals[lane])
    return restarts
