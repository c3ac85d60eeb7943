"""Classical DE/rand/1/bin with jDE on real vectors, each standing for the order that sorts it."""

import numpy as np

from .._core.flow_time import Shop, flow_times
from .._core.jit import Array, allocating_kernel, inlined_kernel
from .._core.ledger import Ledger, charge, is_over
from .._core.stream import below, uniform
from .._dep.fast.population import Brood
from .._dep.mutation import FIRST_SCALE, draw_parents, draw_scale

_FIRST_RATE = 0.9


@inlined_kernel
def _decode(keys: Array, order: Array) -> None:
    """Count each key's rank, which vectorises, and is quicker than sorting at these sizes."""
    for job in range(len(keys)):
        rank = 0
        for other in range(len(keys)):
            rank += (keys[other] < keys[job]) | ((keys[other] == keys[job]) & (other < job))
        order[rank] = job


@allocating_kernel
def evolve(shop: Shop, brood: Brood, ledger: Ledger, keys: Array, stream: Array) -> None:
    """Run to the end. ``keys`` is the first population, with negative entries to be drawn."""
    size, jobs = keys.shape
    trials, fitness = keys.copy(), np.full(size, np.iinfo(np.int64).max)
    scales, rates = np.full(size, FIRST_SCALE), np.full(size, _FIRST_RATE)
    trial_scales, trial_rates = scales.copy(), rates.copy()
    for individual in range(size):
        for job in range(jobs):
            if trials[individual, job] < 0:
                trials[individual, job] = uniform(stream)
    while not is_over(ledger):
        count = min(size, ledger.budget - ledger.spent[0])
        for individual in range(count):
            _decode(trials[individual], brood.children[individual])
        flow_times(shop, brood.children, count, brood.fitness)
        for individual in range(count):
            charge(ledger, brood.children[individual], brood.fitness[individual])
            if brood.fitness[individual] <= fitness[individual]:
                fitness[individual] = brood.fitness[individual]
                scales[individual], rates[individual] = trial_scales[individual], trial_rates[individual]
                for job in range(jobs):
                    keys[individual, job] = trials[individual, job]
        for individual in range(size):
            base, plus, minus = draw_parents(individual, size, stream)
            scale = trial_scales[individual] = draw_scale(scales[individual], stream)
            rate = trial_rates[individual] = uniform(stream) if uniform(stream) < 0.1 else rates[individual]
            forced = below(stream, jobs)
            for job in range(jobs):
                own, key = (
                    keys[individual, job],
                    keys[base, job] + scale * (keys[plus, job] - keys[minus, job]),
                )
                # A key that leaves [0, 1] goes half way to the edge instead.
                key = own / 2 if key < 0 else (own + 1) / 2 if key > 1 else key
                trials[individual, job] = key if (uniform(stream) < rate) | (job == forced) else own
