"""Algorithm 2, with the default settings. The numbers are those of its lines in the paper."""

import numpy as np

from .._core.flow_time import Shop
from .._core.jit import Array, allocating_kernel
from .._core.ledger import Ledger, evaluate, is_over
from .crossover import crossover
from .local_search import local_search
from .mutation import FIRST_SCALE, differential_mutation, draw_scale
from .restart import first_population, has_collapsed, restart
from .selection import survives


@allocating_kernel
def plain_dep(shop: Shop, start: Array, size: int, budget: Ledger, stream: Array) -> int:
    """Evolve ``size`` orders, of which one is ``start``. Return the number of restarts."""
    population = first_population(start, size, stream)  # 1
    fitness = np.array([evaluate(shop, member, budget) for member in population])
    scales = np.full(size, FIRST_SCALE)
    trials, trial_fitness, trial_scales = population.copy(), fitness.copy(), scales.copy()
    last_optimum, restarts = np.zeros_like(start), 0

    while not is_over(budget):  # 2
        for i in range(size):  # 3
            trial_scales[i] = draw_scale(scales[i], stream)
            mutant = differential_mutation(population, i, trial_scales[i], stream)  # 4
            one, other = crossover(population[i], mutant, stream)  # 5
            of_one, of_other = evaluate(shop, one, budget), evaluate(shop, other, budget)  # 6
            trials[i], trial_fitness[i] = (other, of_other) if of_other < of_one else (one, of_one)

        for i in range(size):  # 7
            if survives(trial_fitness[i], fitness[i], stream):  # 8
                population[i], fitness[i], scales[i] = trials[i], trial_fitness[i], trial_scales[i]

        if has_collapsed(fitness) and not is_over(budget):  # 9
            best = fitness.argmin()
            # The search is Baldwinian: its result counts towards the answer, but stays out of the population.
            if (population[best] != last_optimum).any():
                last_optimum, _ = local_search(shop, population[best], fitness[best], budget, stream)  # 10
            restart(population, fitness, scales, best, stream)  # 11
            restarts += 1
    return restarts
