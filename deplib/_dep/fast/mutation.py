"""``plain.differential_mutation`` for a whole population. Each mutant has exactly its distribution."""

import numpy as np

from ..._core.jit import Array, inlined_kernel, is_raised, kernel, pasted_kernel
from ..._core.rows import compose_rows, look_up
from ..._core.shuffles import transpose
from ..._core.simd import bit_count, narrow, width_of
from ..plain import draw_parents, draw_scale
from .lengths import add_between_blocks, block_size, count_within_blocks
from .population import SCALE_BANDS, Brood, Population
from .rules import Rules, moves_to_make
from .walk import begin_walk, busy_lanes, walk


@kernel
def _order_by_scale(brood: Brood, descending: bool) -> None:
    """Counting sort, longest walks first: a vector is busy until its slowest lane is done."""
    starts = brood.band_starts
    for band in range(len(starts)):
        starts[band] = 0
    for scale in brood.scales:
        starts[int((1 - scale if descending else scale) * SCALE_BANDS) + 1] += 1
    for band in range(1, len(starts)):
        starts[band] += starts[band - 1]
    for individual, scale in enumerate(brood.scales):
        band = int((1 - scale if descending else scale) * SCALE_BANDS)
        brood.by_scale[starts[band]] = individual
        starts[band] += 1


@inlined_kernel
def _sign(rows: Array) -> int:
    """What makes an item signed when it is added, and unsigned again. AVX2 compares only signed numbers."""
    return 128 if rows.itemsize == 1 else 0


@pasted_kernel
def _fill_vector(population: Population, brood: Brood, rules: Rules, group: Array, vector: int) -> None:
    """Put into each lane the array to sort, and into ``brood.swaps`` how far to sort it."""
    jobs, members, places, rows = population.jobs, population.members, population.places, brood.marks
    width, sign = brood.lanes.shape[2], _sign(members)
    first = vector * width
    parents, swaps = brood.parents[first:], brood.swaps[first:]
    for lane in range(len(group)):
        plus, minus = parents[lane, 1], parents[lane, 2]
        if rules.text_direction:
            plus, minus = minus, plus
        compose_rows(rows[lane], places[plus], members[minus], jobs)
        compose_rows(brood.inverses[first + lane], places[minus], members[plus], jobs)
    transpose(rows, np.int64(0), width, jobs, brood.lanes[vector], sign)
    count_within_blocks(brood.lanes[vector], jobs, swaps)
    if jobs > block_size(jobs):
        transpose(brood.inverses, first, width, jobs, brood.lanes[2], sign)
        add_between_blocks(brood.lanes[2], jobs, -sign, swaps)

    for lane, individual in enumerate(group):
        scale, length = brood.scales[individual] if rules.mutation else 0.0, np.int64(swaps[lane])
        moves = moves_to_make(scale, length, rules.rounds_up, rules.text_direction)
        swaps[lane] = min(int(scale * length) if rules.round_down else moves, rules.most_swaps)
        if rules.fixed_swaps:
            swaps[lane] = min(rules.fixed_swaps, jobs * (jobs - 1) // 2)
    for lane in range(len(group), width):
        swaps[lane] = 0
    if rules.random_step:  # Every pair of the reversed order is inverted, so its sort favours no place.
        for lane in range(len(group)):
            for place in range(jobs):
                brood.inverses[first + lane, place] = jobs - 1 - place
        transpose(brood.inverses, first, width, jobs, brood.lanes[vector], sign)


@pasted_kernel
def _read_vector(population: Population, brood: Brood, rules: Rules, group: Array, vector: int) -> None:
    """Add each lane's step to its base.

    In the paper's direction, what is left of the sort is the step. In the other, the sort began at the difference's
    inverse, so the difference times what is left is the part walked.
    """
    jobs, rows, width = population.jobs, brood.marks, brood.lanes.shape[2]
    transpose(brood.lanes[vector].view(rows.dtype), np.int64(0), jobs, width, rows, _sign(rows))
    if not rules.text_direction:
        for lane in range(len(group)):
            compose_rows(rows[lane], brood.inverses[vector * width + lane], rows[lane], jobs)
    for lane, individual in enumerate(group):
        base = population.members[brood.parents[vector * width + lane, 0]]
        compose_rows(brood.mutants[individual], base, rows[lane], jobs)


@pasted_kernel
def _read_lane(population: Population, brood: Brood, rules: Rules, individual: int, lane: int) -> None:
    """The same, for one lane of 16 bits."""
    width, base = width_of(narrow(brood.lanes)), population.members[brood.parents[lane, 0]]
    items, difference = brood.lanes[lane // width].view(base.dtype).flat, brood.inverses[lane]
    mutant = brood.mutants[individual]
    for first in range(0, population.jobs, 4):
        at, row = np.uint64(first * width + lane % width), np.uint64(width)
        left = items[at], items[at + row], items[at + row + row], items[at + row + row + row]
        found = look_up(base, left if rules.text_direction else look_up(difference, left))
        for step in range(4):
            mutant[np.uint64(first + step)] = found[step]


@pasted_kernel
def _sort_pair(
    population: Population, brood: Brood, rules: Rules, pair: Array, stream: Array, stop: Array
) -> int:
    """Sort two vectors as far as they are to go, and read the mutants out. Return the steps walked."""
    jobs, width, is_long = population.jobs, brood.lanes.shape[2], brood.lanes.itemsize > 1
    begin_walk(brood, jobs, stream)
    unread, steps = ~(-2 << len(pair) - 1), 0  # A bit for each lane in use.
    while unread and not is_raised(stop):
        done, unread = unread ^ busy_lanes(brood), busy_lanes(brood)
        while is_long and done:
            lane, done = bit_count(~done & (done - 1)), done & (done - 1)  # The lowest bit, and the rest.
            _read_lane(population, brood, rules, pair[lane], lane)
        if unread:
            steps += walk(brood, jobs, stream)
    if not is_long:
        for lane in range(0, len(pair), width):
            _read_vector(population, brood, rules, pair[lane : lane + width], lane // width)
    return steps


@kernel
def mutate(population: Population, brood: Brood, rules: Rules, stream: Array, stop: Array) -> int:
    """Equation 5 for every individual, into ``brood.mutants``. Return the steps walked, for the benchmark."""
    size, width, parents, steps = len(population.fitness), brood.lanes.shape[2], brood.parents, 0
    for individual, scale in enumerate(population.scales):
        brood.scales[individual] = draw_scale(scale, stream, rules.least_scale) if rules.adaptive else scale
    _order_by_scale(brood, not rules.text_direction)

    # Two vectors share their random places, as stored runs require.
    for first in range(0, size, 2 * width):
        if is_raised(stop):
            break
        pair = brood.by_scale[first : first + 2 * width]
        for lane, individual in enumerate(pair):
            parents[lane, 0], parents[lane, 1], parents[lane, 2] = draw_parents(individual, size, stream)
        for lane in range(0, len(pair), width):
            _fill_vector(population, brood, rules, pair[lane : lane + width], lane // width)
        steps += _sort_pair(population, brood, rules, pair, stream, stop)
    return steps
