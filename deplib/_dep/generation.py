"""Lines 3 to 9 of Algorithm 2: breed, evaluate, select, and look for a collapse."""

from .._core.flow_time import Shop, flow_times
from .._core.jit import Array, kernel, pasted_kernel
from .._core.ledger import Ledger, is_over
from .crossover import cross
from .lockstep import mutate
from .population import Brood, Population, Rules
from .selection import select


@pasted_kernel
def breed(population: Population, brood: Brood, rules: Rules, ledger: Ledger, stream: Array) -> int:
    """Make a generation's children, and return how many of them the budget lets us evaluate."""
    mutate(population, brood, rules, stream, ledger.stop)
    children = cross(population, brood, rules, stream) * len(population.fitness)
    return min(children, ledger.budget - ledger.spent[0])


@kernel
def evolve(
    shop: Shop, population: Population, brood: Brood, rules: Rules, ledger: Ledger, stream: Array, until: int
) -> bool:
    """Run generations until ``until`` evaluations are spent or the run ends. Return True, early, on a collapse."""
    while ledger.spent[0] < until and not is_over(ledger):
        count = breed(population, brood, rules, ledger, stream)
        flow_times(shop, brood.children, count, brood.fitness)
        if select(population, brood, count, rules, ledger, stream):
            return True
    return False
