"""Exactly ``selection.survives`` and ``restart.has_collapsed``, for a whole generation."""

from ..._core.jit import Array, kernel
from ..._core.ledger import Ledger, charge
from ..._core.stream import uniform
from ..selection import survival_chance
from .population import Brood, Population, set_member
from .rules import Rules


@kernel
def select(
    population: Population, brood: Brood, count: int, rules: Rules, ledger: Ledger, stream: Array
) -> bool:
    """Let each individual's better child challenge it, and say whether all fitnesses are now equal."""
    for child in range(count):
        charge(ledger, brood.children[child], brood.fitness[child])
    litter = 2 if rules.crossover else 1
    for individual in range(count // litter):
        trial = individual * litter
        trial += brood.fitness[trial + litter - 1] < brood.fitness[trial]
        if uniform(stream) < survival_chance(
            brood.fitness[trial], population.fitness[individual], rules.bias
        ):
            set_member(population, individual, brood.children[trial])
            population.fitness[individual] = brood.fitness[trial]
            population.scales[individual] = brood.scales[individual]
    for fitness in population.fitness:  # noqa: SIM110 (numba has no generators)
        if fitness != population.fitness[0]:
            return False
    return True
