"""The benchmark's baselines: the same work, one permutation at a time."""

import numpy as np

from ..._core.flow_time import Shop, append_job, flow_time, remember_prefixes
from ..._core.jit import Array, allocating_kernel, kernel
from ..._core.stream import random_order, uniform
from ..._dep.crossover import draw_cuts, tpii_child
from ..._dep.mutation import draw_parents, draw_scale, mutant
from ..._dep.population import FIRST_SCALE
from ..._dep.selection import survival_chance


@allocating_kernel
def scalar_dep(shop: Shop, start: Array, size: int, generations: int, stream: Array) -> int:
    """DEP's generations, without restart or local search. Return the last population's best fitness."""
    jobs = len(start)
    members, trials = np.empty((size, jobs), np.int64), np.empty((size, jobs), np.int64)
    fitness, trial_fitness = np.empty(size, np.int64), np.empty(size, np.int64)
    scales, trial_scales = np.full(size, FIRST_SCALE), np.empty(size)
    for i in range(size):
        random_order(members[i], stream)
        if i == 0:
            members[i] = start
        fitness[i] = flow_time(shop, members[i])
    for _ in range(generations):
        for i in range(size):
            base, plus, minus = draw_parents(i, size, stream)
            trial_scales[i] = draw_scale(scales[i], stream)
            donor = mutant(members[base], members[plus], members[minus], trial_scales[i], False, stream)
            first, last = draw_cuts(jobs, True, stream)
            one, other = (
                tpii_child(members[i], donor, first, last),
                tpii_child(donor, members[i], first, last),
            )
            of_one, of_other = flow_time(shop, one), flow_time(shop, other)
            trials[i], trial_fitness[i] = one if of_one <= of_other else other, min(of_one, of_other)
        for i in range(size):
            if uniform(stream) < survival_chance(trial_fitness[i], fitness[i], 0.01):
                members[i], fitness[i], scales[i] = trials[i], trial_fitness[i], trial_scales[i]
    return fitness.min()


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
