"""Code that handles one job at a time, for the engine and the beam to be timed against."""

import numba
import numpy as np

from ..._core.flow_time import Shop, append_job, remember_prefixes
from ..._core.jit import Array, kernel
from ...toolkit import below


@numba.njit
def _order_child(keeper: Array, donor: Array, first: int, last: int) -> Array:
    n, child = len(keeper), np.empty_like(keeper)
    is_free = np.ones(n, np.uint8)
    for job in keeper[first : last + 1]:
        is_free[job] = 0
    place = last + 1 - n  # Negative places count from the end, so they wrap round.
    for at in range(last + 1 - n, last + 1):
        child[place] = donor[at]
        place += is_free[donor[at]]  # A job of the segment is overwritten by the next.
    for at in range(first, last + 1):
        child[at] = keeper[at]
    return child


@numba.njit
def order_crossover(member: Array, mutant: Array, stream: Array) -> tuple[Array, Array]:
    """That of the chapter "Try your own idea"."""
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
