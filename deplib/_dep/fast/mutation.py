"""``mutation.differential_mutation`` for a whole population. Each mutant has exactly its distribution."""

import numpy as np

from ..._core.jit import Array, is_raised, kernel, pasted_kernel
from ..._core.rows import compose_rows
from ..._core.shuffles import transpose
from ..._core.stream import INCREMENT
from ..mutation import draw_parents, draw_scale
from .lengths import count_inversions
from .population import SCALE_BANDS, Brood, Population
from .rules import Rules, moves_to_make
from .walk import walk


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


@pasted_kernel
def _make_mutants(
    population: Population,
    brood: Brood,
    rules: Rules,
    group: Array,
    parents: Array,
    state: np.uint64,
    stop: Array,
) -> int:
    """Mutate a vector's worth of individuals, and return the random words used."""
    jobs, members, places, rows = population.jobs, population.members, population.places, brood.marks
    width, bias = len(brood.swaps), 128 if members.itemsize == 1 else 0  # The bias makes bytes signed.
    for lane in range(len(group)):
        plus, minus = parents[lane, 1], parents[lane, 2]
        if rules.text_direction:
            plus, minus = minus, plus
        compose_rows(rows[lane], places[plus], members[minus], jobs)
    transpose(rows, np.int64(0), width, jobs, brood.lanes, bias)
    if not is_raised(stop):
        count_inversions(rows[: len(group)], brood.lanes, jobs, brood.swaps, brood.tally)
    for lane, individual in enumerate(group):
        scale, length = brood.scales[individual] if rules.mutation else 0.0, np.int64(brood.swaps[lane])
        brood.swaps[lane] = moves_to_make(scale, length, rules.rounds_up, rules.text_direction)
    for lane in range(len(group), width):
        brood.swaps[lane] = 0

    words = walk(brood, jobs, state, stop)

    transpose(brood.lanes.view(rows.dtype), np.int64(0), jobs, width, rows, bias)
    if not rules.text_direction:
        # The sort began at the difference's inverse. So the difference times what is left is the part walked.
        for lane in range(len(group)):
            compose_rows(rows[lane], members[parents[lane, 1]], rows[lane], jobs)
        for lane in range(len(group)):
            compose_rows(rows[lane], places[parents[lane, 2]], rows[lane], jobs)
    for lane, individual in enumerate(group):
        compose_rows(brood.mutants[individual], members[parents[lane, 0]], rows[lane], jobs)
    return words


@kernel
def mutate(population: Population, brood: Brood, rules: Rules, stream: Array, stop: Array) -> int:
    """Equation 5 for every individual, into ``brood.mutants``. Return the steps walked, for the benchmark."""
    size, width, parents, steps = len(population.fitness), len(brood.swaps), brood.parents, 0
    for individual, scale in enumerate(population.scales):
        brood.scales[individual] = draw_scale(scale, stream) if rules.adaptive else scale
    _order_by_scale(brood, not rules.text_direction)

    # Two vectors share their random places, as stored runs require. Each stops when its own lanes are done.
    for first in range(0, size, 2 * width):
        pair, words = brood.by_scale[first : first + 2 * width], 0
        for lane, individual in enumerate(pair):
            parents[lane, 0], parents[lane, 1], parents[lane, 2] = draw_parents(individual, size, stream)
        for lane in range(0, len(pair), width):
            group = pair[lane : lane + width]
            used = _make_mutants(population, brood, rules, group, parents[lane:], stream[0], stop)
            words, steps = max(words, used), steps + 2 * used
        stream[0] += np.uint64(words) * INCREMENT
    return steps
