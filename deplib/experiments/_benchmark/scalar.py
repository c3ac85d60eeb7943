"""Code as one would first write it, one job at a time, for the engine and the beam to be timed against."""

import numba
import numpy as np

from ..._core.flow_time import Shop, append_job, remember_prefixes
from ..._core.jit import Array, kernel
from ...toolkit import below


@numba.njit
def _order_child(keeper: Array, donor: Array, first: int, last: int) -> Array:
    jobs, child = len(keeper), keeper.copy()
    kept = np.zeros(jobs, np.bool_)
    kept[keeper[first : last + 1]] = True
    place = last + 1
    for at in range(last + 1, last + 1 + jobs):
        job = donor[at % jobs]
        if not kept[job]:
            child[place % jobs] = job
            place += 1
    return child


@numba.njit
def order_crossover(member: Array, mutant: Array, stream: Array) -> tuple[Array, Array]:
    """As a user would write it in a notebook."""
    one, other = below(stream, len(member)), below(stream, len(member))
    first, last = min(one, other), max(one, other)
    return _order_child(member, mutant, first, last), _order_child(mutant, member, first, last)


@kernel
def scalar_children(shop: Shop, order: Array, passes: int) -> int:
    """Score every child of every prefix of ``order``, as a beam must. Return a checksum, so that none is skipped."""
    remember_prefixes(shop, order, 0)
    checksum = 0
    for _ in range(passes):
        for placed in range(len(order)):
            for job in order[placed:]:
                checksum += append_job(shop.times, job, shop.fronts[placed], shop.front)
    return checksum
