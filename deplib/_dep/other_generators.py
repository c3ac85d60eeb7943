"""Mutation by transpositions or insertions: of one permutation, and in a generation.

Python chooses between these kernels and those of ``generation``, so a run by adjacent swaps never compiles them.
"""

from typing import NamedTuple

import numpy as np

from .._core.flow_time import Shop, flow_times
from .._core.jit import Array, is_raised, kernel, pasted_kernel
from .._core.ledger import Ledger, is_over
from .._core.rows import compose_rows
from .crossover import cross
from .mutation import draw_parents, draw_scale
from .other_sorts import new_scratch, sort_by_insertions, sort_by_transpositions
from .population import Brood, Population, Rules
from .selection import select


class Sorter(NamedTuple):
    inserts: bool
    scratch: Array


def new_sorter(generators: str, jobs: int) -> Sorter:
    return Sorter(generators == "insertions", new_scratch(jobs))


def scaled(difference: Array, scale: float, text_direction: bool, generators: str, stream: Array) -> Array:
    sort = sort_by_insertions if generators == "insertions" else sort_by_transpositions
    row = difference if text_direction else np.argsort(difference)
    step = (difference if text_direction else np.arange(len(row))).astype(np.int64)
    sort(row.astype(np.int16), step, scale, True, text_direction, new_scratch(len(row)), stream)
    return step


@kernel
def mutate(
    population: Population, brood: Brood, rules: Rules, sorter: Sorter, stream: Array, stop: Array
) -> None:
    """Equation 5 for every individual, into ``brood.mutants``."""
    jobs, members, text = population.jobs, population.members, rules.text_direction
    row = sorter.scratch[-1, :jobs]
    for individual, current in enumerate(population.scales):
        if is_raised(stop):
            return
        scale = brood.scales[individual] = draw_scale(current, stream) if rules.adaptive else current
        base, plus, minus = draw_parents(individual, len(population.scales), stream)
        mutant = brood.mutants[individual]
        compose_rows(
            mutant, population.places[minus if text else plus], members[plus if text else minus], jobs
        )
        for place in range(jobs):
            row[place] = mutant[place]
        if not text:
            for place in range(jobs):
                mutant[place] = members[base, place]
        if sorter.inserts:
            sort_by_insertions(row, mutant, scale, rules.rounds_up, text, sorter.scratch, stream)
        else:
            sort_by_transpositions(row, mutant, scale, rules.rounds_up, text, sorter.scratch, stream)
        if text:  # The moves were made on the difference itself, and what is left of it is the step.
            compose_rows(mutant, members[base], mutant, jobs)


@pasted_kernel
def breed(
    population: Population, brood: Brood, rules: Rules, ledger: Ledger, stream: Array, sorter: Sorter
) -> int:
    """As ``generation.breed``."""
    mutate(population, brood, rules, sorter, stream, ledger.stop)
    children = cross(population, brood, rules, stream) * len(population.fitness)
    return min(children, ledger.budget - ledger.spent[0])


@kernel
def evolve(
    shop: Shop,
    population: Population,
    brood: Brood,
    rules: Rules,
    ledger: Ledger,
    stream: Array,
    until: int,
    sorter: Sorter,
) -> bool:
    """As ``generation.evolve``."""
    while ledger.spent[0] < until and not is_over(ledger):
        count = breed(population, brood, rules, ledger, stream, sorter)
        flow_times(shop, brood.children, count, brood.fitness)
        if select(population, brood, count, rules, ledger, stream):
            return True
    return False
