"""Exactly ``plain.crossover``, for a whole population and without a branch that depends on the jobs."""

import numpy as np

from ..._core.jit import Array, inlined_kernel, kernel
from ..._core.rows import compose_rows, filter_row
from ..._core.simd import lane_count, lane_numbers, load, splat, store, where
from ..plain import draw_cuts
from .population import Brood, Population
from .rules import Rules

_ITEMS_AT_ONCE = 2048


@inlined_kernel
def _mark_segment(marks: Array, places: Array, first: int, last: int) -> None:
    """Set ``marks`` to 0 at ``places[first : last + 1]``, and to 1 elsewhere."""
    for at in range(0, len(marks), lane_count(marks)):
        store(marks, at, splat(marks, 1))
    for place in range(
        first, last + 1, 8
    ):  # In eights, since each further loop of unknown length costs a stall.
        for step in range(8):
            marks[places[np.uint64(min(place + step, last))]] = 0


@inlined_kernel
def _splice(child: Array, keeper: Array, first: int, last: int) -> None:
    """Part the leftovers, with which ``child`` begins, and put the keeper's segment between them."""
    for at in range(len(child) - lane_count(child), -1, -lane_count(child)):
        place = lane_numbers(child) + splat(child, at)
        rest = where(place > splat(child, last), load(child, at - (last + 1 - first)), load(keeper, at))
        store(child, at, where(splat(child, first) > place, load(child, at), rest))


@kernel
def cross(population: Population, brood: Brood, rules: Rules, stream: Array) -> int:
    """Fill ``brood.children`` and return how many each individual has."""
    size, jobs, members = len(population.fitness), population.jobs, population.members
    mutants, children, marks, cuts = brood.mutants, brood.children, brood.marks, brood.cuts
    if not rules.crossover:
        for at in range(0, size * members.shape[1], lane_count(children)):
            store(children, at, load(mutants, at))
        return 1

    # A pass for each step, since a vector that is read soon after its items were written has to wait for them.
    # Long rows are taken a few at a time, so that they stay in the processor's cache from pass to pass.
    block = max(4, _ITEMS_AT_ONCE // jobs)
    for first in range(0, size, block):
        some = range(first, min(size, first + block))
        for row, i in enumerate(some):
            cuts[i, 0], cuts[i, 1] = draw_cuts(jobs, rules.interior_cuts, stream)
            compose_rows(
                marks[2 * row], population.places[i], mutants[i], jobs
            )  # Where the member has each job.
        for row, i in enumerate(some):
            filter_row(children[2 * i], mutants[i], marks[2 * row], (cuts[i, 0], cuts[i, 1]), jobs)
            _mark_segment(marks[2 * row + 1], marks[2 * row], cuts[i, 0], cuts[i, 1])
        for row, i in enumerate(some):
            filter_row(children[2 * i + 1], members[i], marks[2 * row + 1], (0, 0), jobs)
        for i in range(some.stop - 1, first - 1, -1):  # Backwards, since a splice reads into the row before.
            _splice(children[2 * i + 1], mutants[i], cuts[i, 0], cuts[i, 1])
            _splice(children[2 * i], members[i], cuts[i, 0], cuts[i, 1])
    return 2
