"""Lines 3 to 9 of ``algorithm.plain_dep``: mutate, cross, evaluate, select, and look for a collapse."""

from typing import Any

from numba.extending import overload

from ..._core.flow_time import flow_times
from ..._core.jit import Array, kernel
from ..._core.ledger import Ledger, is_over
from . import other_generators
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
    stream: Array,
    until: int,
) -> bool:
    """Run generations until ``until`` evaluations are spent or the run ends. Return True, early, on a collapse.

    This runs compiled on a flow shop, and as Python on any other objective.
    """
    while ledger.spent[0] < until and not is_over(ledger):
        if sorter is None:  # Numba then leaves out the other branch, and so never compiles it.
            mutate(population, brood, rules, stream, ledger.stop)
        else:
            other_generators.mutate(population, brood, rules, sorter, stream, ledger.stop)
        children = cross(population, brood, rules, stream) * len(population.fitness)
        count = _evaluate(objective, brood, min(children, ledger.budget - ledger.spent[0]))
        if select(population, brood, count, rules, ledger, stream):
            return True
    return False
