"""Where a generation's time goes, and the least time that the processor needs for a store or a sum."""

import copy
import time
from collections import Counter
from typing import Any

import numpy as np

from ..._core.flow_time import flow_times
from ..._core.instance import Instance
from ..._core.jit import Array, kernel
from ..._core.ledger import NO_LIMIT, Ledger
from ..._core.simd import aligned_zeros, load_like, narrow, store, width_of
from ..._dep.fast.crossover import cross
from ..._dep.fast.dep import FlowShopProblem
from ..._dep.fast.evolution import Evolution
from ..._dep.fast.liu_reeves import liu_reeves
from ..._dep.fast.mutation import mutate
from ..._dep.fast.population import Brood, Population, restart
from ..._dep.fast.rules import Rules
from ..._dep.fast.selection import select
from ..._dep.settings import Settings
from ..._plumbing.supervisor import new_flag

PHASES = ("walk", "rest_of_mutation", "crossover", "evaluation", "selection")
_MOST_SAMPLES, _REPEATS = 100, 10


@kernel
def _nothing(*arguments: Any) -> None:
    pass


def _timed(function: Any, *arguments: Any) -> float:
    """The mean time of a call, less that of passing the same arguments to compiled code."""
    means = []
    for called in (_nothing, function):
        called(*arguments)  # In a run, the code and its data are in the processor's caches.
        began = time.thread_time()
        for _ in range(_REPEATS):
            called(*arguments)
        means.append((time.thread_time() - began) / _REPEATS)
    return means[1] - means[0]


@kernel
def _select_afresh(
    population: Population, fitness: Array, brood: Brood, rules: Rules, ledger: Ledger, stream: Array
) -> None:
    """Select as if no trial had been accepted yet."""
    for individual in range(len(fitness)):
        population.fitness[individual] = fitness[individual]
    select(population, brood, 2 * len(fitness), rules, ledger, stream)


def _phase_times(problem: FlowShopProblem, run: Evolution) -> dict[str, float]:
    """Time the phases of the next generation, on a stream of their own, and leave the population as it is."""
    population, brood, rules, stream = run.population, run.brood, run.rules, run.stream.copy()
    count, stop = 2 * len(population.fitness), run.ledger.stop
    spare, ledger = copy.deepcopy((population, run.ledger))
    # With mutation off, everything is done but the walk.
    rest = _timed(mutate, population, brood, rules._replace(mutation=False), stream, stop)
    return {
        "rest_of_mutation": rest,
        "walk": _timed(mutate, population, brood, rules, stream, stop) - rest,
        "steps": mutate(population, brood, rules, stream, stop),
        "crossover": _timed(cross, population, brood, rules, stream),
        "evaluation": _timed(flow_times, problem.shop, brood.children, count, brood.fitness),
        "selection": _timed(_select_afresh, spare, population.fitness, brood, rules, ledger, stream),
    }


def breakdown(instance: Instance, evaluations: int) -> dict[str, float]:
    """Microseconds for each phase, and the walk's steps, as means over generations spread through a run."""
    problem, settings = FlowShopProblem(instance), Settings()
    run = Evolution(problem, settings, seed=1, budget=NO_LIMIT, target=-1, stop=new_flag())
    run._initialise([liu_reeves(instance)])
    samples, totals = max(1, min(_MOST_SAMPLES, evaluations // 10**4)), Counter[str]()
    for sample in range(samples):
        while run.evolve(evaluations * sample // samples):
            restart(run.population, int(run.population.fitness.argmin()), run.rules.first_scale, run.stream)
        totals.update(_phase_times(problem, run))
    times = {f"{phase}_us": round(totals[phase] / samples * 1e6, 1) for phase in PHASES}
    return times | {"walk_steps": round(totals["steps"] / samples)}


@kernel
def _stores(array: Array, rounds: int) -> None:
    value = load_like(array, 0, narrow(array))
    for _ in range(rounds):
        value = value + value
        for at in range(0, array.size, 8 * width_of(value)):
            for step in range(8):
                store(array, at + step * width_of(value), value)


@kernel
def _cells(array: Array, rounds: int) -> None:
    """Eight cells a round, each a maximum and a sum, and independent enough to keep every unit busy."""
    zero = narrow(array)
    width = width_of(zero)
    a, b, c = load_like(array, 0, zero), load_like(array, width, zero), load_like(array, 2 * width, zero)
    d, e, f, g, h = a + b, b + c, a + c, a - b, b - c
    free, cost = load_like(array, 3 * width, zero), load_like(array, 4 * width, zero)
    for _ in range(rounds):
        a, b, c, d = max(a, free) + cost, max(b, free) + cost, max(c, free) + cost, max(d, free) + cost
        e, f, g, h = max(e, free) + cost, max(f, free) + cost, max(g, free) + cost, max(h, free) + cost
    store(array, 0, a + b + c + d + e + f + g + h)


def unit_costs() -> dict[str, float]:
    """Nanoseconds for one store of 32 bytes, and for one operation on 32 bytes, at the processor's peak."""
    array = aligned_zeros((256, 16), np.uint16)
    loops = {"store_ns": (_stores, 10**3, len(array)), "operation_ns": (_cells, 10**5, 16)}
    return {
        name: round(min(_timed(loop, array, rounds) for _ in range(10)) * 1e9 / rounds / each, 4)
        for name, (loop, rounds, each) in loops.items()
    }
