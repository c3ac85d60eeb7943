"""The two-point crossover TPII."""

from .._core.jit import Array, allocating_kernel, inlined_kernel
from .._core.orders import inverse
from .._core.stream import below


@allocating_kernel
def crossover(member: Array, mutant: Array, stream: Array) -> tuple[Array, Array]:
    first, last = draw_cuts(len(member), True, stream)
    return tpii_child(member, mutant, first, last), tpii_child(mutant, member, first, last)


@allocating_kernel
def tpii_child(keeper: Array, donor: Array, first: int, last: int) -> Array:
    """The keeper's jobs from place ``first`` to ``last``, with the other jobs round them in the donor's order."""
    child, places = keeper.copy(), inverse(keeper)
    place = 0
    for job in donor:
        if not first <= places[job] <= last:
            if place == first:
                place = last + 1
            child[place] = job
            place += 1
    return child


@inlined_kernel
def draw_cuts(jobs: int, interior: bool, stream: Array) -> tuple[int, int]:
    """The first and last place of the kept segment. The paper's are two different places, and neither is an end."""
    if interior and jobs >= 4:
        one, other = 1 + below(stream, jobs - 2), 1 + below(stream, jobs - 3)
        other += other >= one
    else:
        one, other = below(stream, jobs), below(stream, jobs)
    return min(one, other), max(one, other)
