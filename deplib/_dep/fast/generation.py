"""Lines 3 to 9 of ``plain.plain_dep``: mutate, cross, evaluate, select, and look for a collapse."""

from typing import Any

import numba
from numba.extending import overload

from ..._core.flow_time import flow_times
from ..._core.jit import Array, kernel
from ..._core.ledger import Ledger, is_over
from . import other_generators, own_operators
from .crossover import cross
from .mutation import mutate
from .population import Brood, Population
from .rules import Rules
from .selection import select


def _evaluate(objective: Any, brood: Brood, count: int) -> int:
    """Give the first ``count`` children a fitness, and return how many got one before the run was stopped."""
    return objective(brood, count)


@overload(_evaluate, strict=False, jit_options={"_nrt": False}, inline="always")
def _evaluate_flow_times(shop, brood, count):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    def in_lanes(shop: Any, brood: Brood, count: int) -> int:
        flow_times(shop, brood.children, count, brood.fitness)
        return count

    return in_lanes


@kernel
def evolve(
    objective: Any,
    ledger: Ledger,
    population: Population,
    brood: Brood,
    rules: Rules,
    sorter: other_generators.Sorter | None,
    mutation: Any,
    crossover: Any,
    stream: Array,
    until: int,
) -> bool:
    """Run generations until ``until`` evaluations are spent or the run ends. Return True, early, on a collapse.

    ``mutation`` and ``crossover`` are the user's own, or None. This runs compiled on a flow shop, and as Python with
    any other objective or with an operator in plain Python.
    """
    while ledger.spent[0] < until and not is_over(ledger):
        # Numba leaves out a branch that a None rules out, and so never compiles it.
        if mutation is not None:
            own_operators.mutate(mutation, population, brood, rules, stream)
        elif sorter is None:
            mutate(population, brood, rules, stream, ledger.stop)
        else:
            other_generators.mutate(population, brood, rules, sorter, stream, ledger.stop)
        if crossover is not None:
            litter = own_operators.cross(crossover, population, brood, rules, stream)
        else:
            litter = cross(population, brood, rules, stream)
        children = min(litter * len(population.fitness), ledger.budget - ledger.spent[0])
        count = _evaluate(objective, brood, children)
        if select(population, brood, count, rules, ledger, stream):
            return True
    return False


# A user's functions allocate, and would leave an entry in the cache that no later process could use.
evolve_uncached = numba.njit(evolve.__wrapped__, nogil=True, error_model="numpy")
