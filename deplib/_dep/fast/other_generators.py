"""Mutation by transpositions or insertions: of one permutation, and of a whole population."""

from typing import NamedTuple

import numpy as np

from ..._core.jit import Array, is_raised, kernel
from ..._core.rows import compose_rows
from ..plain import draw_parents, draw_scale
from .other_sorts import new_scratch, sort_by_insertions, sort_by_transpositions
from .population import Brood, Population
from .rules import Rules


class Sorter(NamedTuple):
    inserts: bool
    scratch: Array


def new_sorter(generators: str, jobs: int) -> Sorter:
    return Sorter(generators == "insertions", new_scratch(jobs))


def scaled(
    difference: Array, scale: float, text_direction: bool, rounds_up: bool, generators: str, stream: Array
) -> Array:
    sort = sort_by_insertions if generators == "insertions" else sort_by_transpositions
    row = difference if text_direction else np.argsort(difference)
    step = (difference if text_direction else np.arange(len(row))).astype(np.int64)
    sort(row.astype(np.int16), step, scale, rounds_up, text_direction, new_scratch(len(row)), stream)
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
