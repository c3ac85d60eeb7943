"""Exactly ``plain.survives`` and ``plain.has_collapsed``, for a whole generation."""

from ..._core.jit import Array, kernel
from ..._core.ledger import Ledger, charge
from ..._core.stream import uniform
from ..plain import survival_chance
from .population import Brood, Population, set_member
from .rules import Rules


@kernel
def select(
    population: Population, brood: Brood, count: int, rules: Rules, ledger: Ledger, stream: Array
) -> bool:
    """Let each individual's better child challenge it, and say whether the population has collapsed."""
    for child in range(count):
        charge(ledger, brood.children[child], brood.fitness[child])
    litter = 2 if rules.crossover else 1
    for individual in range(count // litter):
        trial = individual * litter
        trial += brood.fitness[trial + litter - 1] < brood.fitness[trial]
        cost, current = brood.fitness[trial], population.fitness[individual]
        survives = uniform(stream) < (
            rules.ties if cost == current else survival_chance(cost, current, rules.bias)
        )
        if survives:
            set_member(population, individual, brood.children[trial])
            population.fitness[individual] = cost
        if survives or rules.always_inherit:
            population.scales[individual] = brood.scales[individual]

    if rules.collapse == 1 and population.fitness[0] != population.fitness[-1]:  # The usual case, and quick.
        return False
    best, at_best = population.fitness[0], 0
    for individual in range(len(population.fitness)):
        best = min(best, population.fitness[individual])
    for individual in range(len(population.fitness)):
        at_best += population.fitness[individual] == best
    return at_best >= rules.collapse * len(population.fitness)
