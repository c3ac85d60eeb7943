"""DEP, one individual at a time and in the paper's order. Read it from top to bottom beside the paper.

A decorator only says how numba compiles a function, and can be read past. ``stream`` is the source of random numbers,
and ``budget`` counts the evaluations and remembers the best order.

The paper's text and the authors' program differ in three places, each marked "Two versions" below.
"""

import math
from typing import Any

import numpy as np
from numba.extending import register_jitable

from .._core.flow_time import Shop, completion_times
from .._core.jit import Array, allocating_kernel, inlined_kernel, kernel
from .._core.ledger import Ledger, evaluate, is_over
from .._core.orders import compose, count_inversions, inverse, move_job
from .._core.stream import below, random_order, uniform

FIRST_SCALE, LEAST_SCALE = 0.5, 0.1  # Of jDE.
BIAS = 0.01
UNEVALUATED = np.iinfo(np.int64).max  # A member with this fitness loses to any trial.


# Section 2: differential mutation


@allocating_kernel
def differential_mutation(
    population: Array, individual: int, scale: float, printed: bool, stream: Array
) -> Array:
    """Equation 5: base + F * (plus - minus), where a sum is a composition."""
    base, plus, minus = draw_parents(individual, len(population), stream)
    difference = compose(inverse(population[minus]), population[plus])
    return compose(population[base], scaled(difference, scale, printed, printed, stream))


@inlined_kernel
def draw_parents(individual: int, size: int, stream: Array) -> tuple[int, int, int]:
    """Three different members, none of which is the individual itself."""
    while True:
        base, plus, minus = below(stream, size), below(stream, size), below(stream, size)
        differ = base != plus and plus != minus and minus != base
        if differ and base != individual and plus != individual and minus != individual:
            return base, plus, minus


@allocating_kernel
def scaled(difference: Array, scale: float, text_direction: bool, rounds_up: bool, stream: Array) -> Array:
    """F * difference: the first share F of a random shortest chain of adjacent swaps that makes the difference.

    Two versions: the text sorts the difference and reverses the swaps, so it keeps the end of a sort. The program
    sorts the inverse, which needs no reversal, so it keeps the start of one.
    """
    chain = rand_bs(difference, stream)[::-1] if text_direction else rand_bs(inverse(difference), stream)
    step = np.arange(len(difference))
    for place in chain[: kept_moves(scale, len(chain), rounds_up)]:
        step[place], step[place + 1] = step[place + 1], step[place]
    return step


@inlined_kernel
def kept_moves(scale: float, length: int, rounds_up: bool) -> int:
    """Two versions: the text rounds up, and the program to the nearest."""
    return math.ceil(scale * length) if rounds_up else math.floor(scale * length + 0.5)


@allocating_kernel
def rand_bs(order: Array, stream: Array) -> Array:
    """Algorithm 1, the randomised bubble sort: the places of the adjacent swaps that sort ``order``."""
    array = order.copy()
    swaps = np.empty(count_inversions(order), np.int32)
    descents = np.empty(len(order), np.int64)
    count = 0
    for place in range(len(array) - 1):
        if array[place] > array[place + 1]:
            descents[count] = place
            count += 1
    for step in range(len(swaps)):
        chosen = below(stream, count)
        place = descents[chosen]
        count -= 1
        descents[chosen] = descents[count]
        high, low = array[place], array[place + 1]
        array[place], array[place + 1] = low, high
        swaps[step] = place
        # A neighbour between the two values makes a new descent; one outside them changes nothing.
        if place > 0 and low < array[place - 1] < high:
            descents[count] = place - 1
            count += 1
        if place + 2 < len(array) and low < array[place + 2] < high:
            descents[count] = place + 1
            count += 1
    return swaps


# Section 3: the first population, with one member by the heuristic of Liu and Reeves (2001)


@allocating_kernel
def first_population(start: Array, size: int, stream: Array) -> Array:
    """``start``, and random orders."""
    population = np.empty((size, len(start)), np.int64)
    for member in population:
        random_order(member, stream)
    population[0] = start
    return population


def plain_liu_reeves(times: Array, starts: int) -> Array:
    """LR(x): build an order from each of the most promising first jobs, and return the best."""
    first_jobs = sorted(range(len(times)), key=lambda job: _index(times, [], job))[:starts]
    orders = [_built_from(times, job) for job in first_jobs]
    return min(orders, key=lambda order: completion_times(times, order)[:, -1].sum())


def _built_from(times: Array, first_job: int) -> Array:
    order = [first_job]
    while unplaced := [job for job in range(len(times)) if job not in order]:
        order.append(min(unplaced, key=lambda job: _index(times, order, job)))
    return np.array(order)


def _index(times: Array, order: list[int], job: int) -> tuple[float, float]:
    """How costly it looks to append ``job`` to ``order``. Its idle time breaks ties."""
    (jobs, machines), placed = times.shape, len(order)
    fronts = completion_times(times, np.array([*order, job]))
    before, after = fronts[-2] if order else np.zeros(machines), fronts[-1]

    # The floor is the authors': without it, most of their starting sequences come out differently.
    idle = sum(
        machines / (i + placed * (machines - i) // max(1, jobs - 2)) * max(0, after[i - 2] - before[i - 1])
        for i in range(2, machines + 1)
    )
    # An artificial job, with the mean times of those that are left, stands for them all.
    artificial, others = 0, max(1, jobs - placed - 1)
    for free, total in zip(after, np.delete(times, [*order, job], axis=0).sum(axis=0)):
        artificial = max(artificial, free * others) + total
    return (jobs - placed - 2) * idle + (after[-1] + artificial * (1 / others)), idle


# Section 3: the scale factor, crossover and selection


@inlined_kernel
def draw_scale(current: float, stream: Array, least: float = LEAST_SCALE) -> float:
    """jDE: one trial in ten tries a fresh F."""
    return least + (1 - least) * uniform(stream) if uniform(stream) < 0.1 else current


@allocating_kernel
def crossover(member: Array, mutant: Array, printed: bool, stream: Array) -> tuple[Array, Array]:
    """The two-point crossover TPII."""
    first, last = draw_cuts(len(member), printed, stream)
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
    """The first and last place of the kept segment.

    Two versions: the text takes two different places, of which neither is an end. The program takes any two.
    """
    if interior and jobs >= 4:
        one, other = 1 + below(stream, jobs - 2), 1 + below(stream, jobs - 3)
        other += other >= one
    else:
        one, other = below(stream, jobs), below(stream, jobs)
    return min(one, other), max(one, other)


@inlined_kernel
def survives(trial: float, current: float, stream: Array) -> bool:
    """Equation 6: whether a trial of this fitness replaces a member of that one."""
    return uniform(stream) < survival_chance(trial, current, BIAS)


@inlined_kernel
def survival_chance(trial: float, current: float, bias: float) -> float:
    """A better trial always survives. Any other has a chance of ``bias``, less its relative loss."""
    if trial < current:
        return 1.0
    if trial == current:
        return bias
    return max(0.0, bias - (trial - current) / abs(current)) if current != 0 else 0.0


# Section 3: the restart, and the local search that comes with it


@allocating_kernel
def has_collapsed(fitness: Array) -> bool:
    """The paper takes equal fitnesses as the sign that all members have become the same order."""
    return fitness.min() == fitness.max()


@kernel
def restart(population: Array, fitness: Array, scales: Array, best: int, stream: Array) -> None:
    """Replace every member but the best by a random order, and reset F."""
    for i in range(len(population)):
        scales[i] = FIRST_SCALE
        if i != best:
            random_order(population[i], stream)
            fitness[i] = UNEVALUATED


@register_jitable
def local_search(
    objective: Any, order: Array, value: Any, budget: Ledger, stream: Array
) -> tuple[Array, Any]:
    """An order that neither kind of move improves, and its value. ``value`` is that of ``order``.

    This runs compiled on a flow shop, and as Python on any function of an order.
    """
    while True:
        neighbour, cost = _first_better_transposition(objective, order, value, budget, stream)
        if cost == value:
            neighbour, cost = _best_insertion(objective, order, value, budget)
        if cost == value:
            return order.copy(), value
        order, value = neighbour, cost


@register_jitable
def _first_better_transposition(
    objective: Any, order: Array, value: Any, budget: Ledger, stream: Array
) -> tuple[Array, Any]:
    places = np.empty(len(order), np.int64)
    random_order(places, stream)
    for tried, one in enumerate(places):
        for other in places[tried + 1 :]:
            if is_over(budget):
                return order, value
            neighbour = order.copy()
            neighbour[one], neighbour[other] = order[other], order[one]
            cost = evaluate(objective, neighbour, budget)
            if cost < value:
                return neighbour, cost
    return order, value


@register_jitable
def _best_insertion(objective: Any, order: Array, value: Any, budget: Ledger) -> tuple[Array, Any]:
    best = order
    for source in range(len(order)):
        for target in range(len(order)):
            if is_over(budget):
                return best, value
            # Moving a job one place back is the same as moving its neighbour one place on.
            if target not in (source - 1, source):
                neighbour = order.copy()
                move_job(neighbour, source, target)
                cost = evaluate(objective, neighbour, budget)
                if cost < value:
                    best, value = neighbour, cost
    return best, value


# Algorithm 2


@allocating_kernel
def plain_dep(shop: Shop, start: Array, size: int, printed: bool, budget: Ledger, stream: Array) -> int:
    """Evolve ``size`` orders, of which one is ``start``. Return the number of restarts.

    ``printed`` chooses the paper's text over the authors' program. The numbers are those of the paper's lines.
    """
    population = first_population(start, size, stream)  # 1
    fitness = np.array([evaluate(shop, member, budget) for member in population])
    scales = np.full(size, FIRST_SCALE)
    trials, trial_fitness, trial_scales = population.copy(), fitness.copy(), scales.copy()
    last_optimum, restarts = np.zeros_like(start), 0

    while not is_over(budget):  # 2
        for i in range(size):  # 3
            trial_scales[i] = draw_scale(scales[i], stream)
            mutant = differential_mutation(population, i, trial_scales[i], printed, stream)  # 4
            one, other = crossover(population[i], mutant, printed, stream)  # 5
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
