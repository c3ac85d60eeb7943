"""Classical DE/rand/1/bin with jDE on real vectors, each standing for the order that sorts it."""

import math

import numpy as np

from .._core.flow_time import Shop, flow_times
from .._core.jit import Array, allocating_kernel, inlined_kernel, kernel
from .._core.ledger import Ledger, charge, is_over
from .._core.rows import copy_row
from .._core.simd import VECTOR_BYTES, above, lane_count, load, splat, store, wide
from .._core.stream import below, fill_uniform, uniform
from .._dep.fast.evolution import Evolution
from .._dep.fast.population import Brood, Population
from .._dep.plain import FIRST_SCALE, draw_parents, draw_scale, has_collapsed
from .._plumbing.checks import Order

_FIRST_RATE = 0.9


def run(
    evolution: Evolution, shop: Shop, starts: list[Order], restart: bool = False, draws: int = 1
) -> tuple[int, Array]:
    """Run to the end. Return how many trials stood for the same order as their target vector, and the last keys.

    With ``restart``, a collapse brings DEP's local search and restart. A trial is drawn up to ``draws`` times, until
    it stands for another order.
    """
    population, brood, ledger, unmoved = evolution.population, evolution.brood, evolution.ledger, 0
    keys = np.full((len(population.fitness), population.jobs), -1.0)
    for row, order in zip(keys, starts):
        row[order] = (np.arange(len(order)) + 0.5) / len(order)
    while True:
        population.fitness[:] = population.unevaluated
        unmoved += _evolve(shop, population, brood, ledger, keys, restart, draws, evolution.stream)
        if is_over(ledger):
            return unmoved, keys
        keys[np.arange(len(keys)) != population.fitness.argmin()] = -1
        evolution.search_and_restart(lamarckian=False)


@inlined_kernel
def _rounded(key: float) -> int:
    """31 bits that never fall as the key rises. They are finest near 0 and 1, where a long run's keys pile up."""
    bits = int(np.float64(min(key, 1 - key)).view(np.int64)) >> 32
    return bits if key < 0.5 else 2**31 - 1 - bits


@kernel
def _decode(keys: Array, order: Array, scratch: Array) -> None:
    """Sort the jobs by their keys, and by their numbers where keys are equal.

    Counting the ranks of rounded keys vectorises well. Insertion sort then mends what the rounding hid.
    ``scratch`` has two rows, with room for a vector beyond the last job.
    """
    jobs, rounded, ranks = len(keys), scratch[0], scratch[1]
    job_bits = math.frexp(float(jobs))[1]
    for job in range(jobs):
        rounded[job] = _rounded(keys[job]) >> job_bits << job_bits | job
    for first in range(0, jobs, lane_count(rounded)):
        block, lower = load(rounded, first), wide(ranks)
        for other in range(jobs):
            lower = lower - above(block, splat(block, rounded[other]))
        store(ranks, first, lower)
    for job in range(jobs):
        order[ranks[job]] = job
    for place in range(1, jobs):
        while place > 0 and keys[order[place]] < keys[order[place - 1]]:
            order[place - 1], order[place] = order[place], order[place - 1]
            place -= 1


@inlined_kernel
def _draw_trial(
    keys: Array, target: int, scale: float, rate: float, trial: Array, stream: Array
) -> tuple[float, float]:
    """Fill ``trial``, and return the F and the CR that it was made with."""
    base, plus, minus = draw_parents(target, len(keys), stream)
    scale = draw_scale(scale, stream)
    rate = uniform(stream) if uniform(stream) < 0.1 else rate
    forced = below(stream, len(trial))
    fill_uniform(trial, stream)
    trial[forced] = -1  # Below any CR, so this key always comes from the mutant.
    for job in range(len(trial)):
        own, key = keys[target, job], keys[base, job] + scale * (keys[plus, job] - keys[minus, job])
        # A key that leaves [0, 1] goes half way to the edge instead.
        key = own / 2 if key < 0 else (own + 1) / 2 if key > 1 else key
        trial[job] = key if trial[job] < rate else own
    return scale, rate


@inlined_kernel
def _is_unmoved(population: Population, brood: Brood, target: int) -> bool:
    same = population.fitness[target] != population.unevaluated
    for place in range(population.jobs):
        same &= brood.children[target, place] == population.members[target, place]
    return same


@allocating_kernel
def _evolve(
    shop: Shop,
    population: Population,
    brood: Brood,
    ledger: Ledger,
    keys: Array,
    stops_at_collapse: bool,
    draws: int,
    stream: Array,
) -> int:
    """``keys`` is the first population, with negative entries to be drawn."""
    (size, jobs), trials, fitness, unmoved = keys.shape, keys.copy(), population.fitness, 0
    scales, rates = np.full(size, FIRST_SCALE), np.full(size, _FIRST_RATE)
    trial_scales, trial_rates = scales.copy(), rates.copy()
    scratch = np.zeros((2, jobs + VECTOR_BYTES), np.int32)
    for i in range(size):
        for job in range(jobs):
            if trials[i, job] < 0:
                trials[i, job] = uniform(stream)
        _decode(trials[i], brood.children[i], scratch)
    while not is_over(ledger):
        count = min(size, ledger.budget - ledger.spent[0])
        flow_times(shop, brood.children, count, brood.fitness)
        for i in range(count):
            charge(ledger, brood.children[i], brood.fitness[i])
            if brood.fitness[i] <= fitness[i]:
                unmoved += _is_unmoved(population, brood, i)
                fitness[i], scales[i], rates[i] = brood.fitness[i], trial_scales[i], trial_rates[i]
                copy_row(population.members[i], brood.children[i])
                for job in range(jobs):
                    keys[i, job] = trials[i, job]
        if stops_at_collapse and has_collapsed(fitness):
            break
        for i in range(size):
            for draw in range(1, draws + 1):
                trial_scales[i], trial_rates[i] = _draw_trial(keys, i, scales[i], rates[i], trials[i], stream)
                _decode(trials[i], brood.children[i], scratch)
                if draw == draws or not _is_unmoved(population, brood, i):
                    break
    return unmoved
