"""``plain.local_search`` on a flow shop, scoring a vector of neighbours at once. The rivals use it too.

Neighbours are counted and judged one by one, and what a batch holds after a first improvement is neither used nor
counted. So the outcome is exactly that of the plain search.
"""

import numpy as np

from ..._core.flow_time import flow_times
from ..._core.jit import Array, inlined_kernel, kernel
from ..._core.ledger import charge, is_over
from ..._core.rows import copy_row
from ..._core.search import BATCH, Search
from ..._core.simd import lane_count, lane_numbers, load, splat, store, where
from ..._core.stream import random_order


@inlined_kernel
def write_neighbour(row: Array, order: Array, source: int, target: int, swap: bool) -> None:
    """Write into ``row`` what a transposition, or else an insertion, makes of ``order``."""
    shift = 0 if swap else 1 if source < target else -1
    low, high = splat(row, min(source, target)), splat(row, max(source, target))
    for at in range(0, len(row), lane_count(row)):
        place, same = lane_numbers(row) + splat(row, at), load(order, at)
        store(row, at, where(place > high, same, where(low > place, same, load(order, at + shift))))
    row[np.uint64(target)] = order[np.uint64(source)]
    if swap:
        row[np.uint64(source)] = order[np.uint64(target)]


@inlined_kernel
def _judge(search: Search, count: int, best: int, stops_at_first: bool) -> int:
    """Score the batch. Return the least value so far, and keep its order in ``search.kept``."""
    flow_times(search.shop, search.batch, count, search.totals)
    for lane in range(count):
        if is_over(search.ledger):
            break
        charge(search.ledger, search.batch[lane], search.totals[lane])
        if search.totals[lane] < best:
            best = search.totals[lane]
            copy_row(search.kept, search.batch[lane])
            if stops_at_first:
                break
    return best


@inlined_kernel
def _scan(search: Search, order: Array, value: int, swaps: bool, stops_at_first: bool) -> int:
    """Try the transpositions, or else the insertions, and return the least value so far."""
    jobs, count, best = search.jobs, 0, value
    left = jobs * (jobs - 1) // 2 if swaps else (jobs - 1) ** 2
    for one in range(jobs):
        for other in range(one + 1 if swaps else 0, jobs):
            if one - 1 <= other <= one:
                continue
            source, target = (search.places[one], search.places[other]) if swaps else (one, other)
            write_neighbour(search.batch[count], order, source, target, swaps)
            count, left = count + 1, left - 1
            if count == BATCH or left == 0:
                best, count = _judge(search, count, best, stops_at_first), 0
                if is_over(search.ledger) or stops_at_first and best < value:
                    return best
    return best


@kernel
def descend(search: Search, order: Array, value: int, first_improvement: bool) -> int:
    """Improve the row ``order`` in place, and return its new value.

    Without ``first_improvement``, which is DEP's rule, each step takes the best transposition.
    """
    swaps = True
    while True:
        if swaps and first_improvement:
            random_order(search.places, search.stream)
        improved = _scan(search, order, value, swaps, swaps and first_improvement)
        if improved < value:
            copy_row(order, search.kept)
        elif not swaps:
            return value
        swaps, value = improved < value, improved
