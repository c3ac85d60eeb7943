"""A user's own mutation or crossover, for a whole population. Numba functions run compiled, and others as Python."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable

from ..._core.jit import Array, allocating_kernel, inlined_kernel
from ..._core.simd import bit_count
from ..._core.stream import new_stream, random_order
from ..._plumbing.checks import InputError, as_order
from ..plain import FIRST_SCALE, draw_parents, draw_scale
from .population import Brood, Population
from .rules import Rules

_CALLS = {
    "mutation": "mutation(base, plus, minus, scale, stream)",
    "crossover": "crossover(member, mutant, stream)",
}


def try_out(name: str, operator: Callable[..., Any], jobs: int) -> int:
    """Call it once from Python, where a mistake can be explained. Return how many orders it makes."""
    orders, stream = np.empty((3, jobs), np.int64), new_stream(0)
    for order in orders:
        random_order(order, stream)
    arguments = [*orders, FIRST_SCALE] if name == "mutation" else orders[:2]
    try:
        made = operator(*arguments, stream)
    except (TypeError, TypingError) as error:
        raise InputError(f"cannot call {_CALLS[name]}: {error}") from error
    are_twins = name == "crossover" and isinstance(made, tuple) and len(made) == 2 and np.ndim(made[0]) > 0
    for order in made if are_twins else [made]:
        checked_order(name, order, jobs)
    return 2 if are_twins else 1


def checked_order(name: str, order: Any, jobs: int) -> Array:
    try:
        return as_order(order, jobs)
    except InputError as error:
        raise InputError(f"your {name} must return a permutation, but returned {order!r}: {error}") from None


@inlined_kernel
def _widen(order: Array, rows: Array, which: int) -> None:
    row = rows[which]  # Here, unlike in the callers, a view needs no count of references.
    for place in range(len(order)):
        order[place] = row[place]


@inlined_kernel
def _stored(row: Array, order: Any, jobs: int) -> bool:
    """Copy ``order`` into the row if it is a permutation. The engine checks no index, so nothing else may pass."""
    if len(order) != jobs:
        return False
    found = 0
    for first in range(0, jobs, 64):  # A bit for each job, which the compiler can do in vectors.
        seen = 0
        for place in range(jobs):
            job = int(order[place])
            seen |= int(job == order[place] and first <= job < min(jobs, first + 64)) << (job & 63)
        found += bit_count(seen)
    for place in range(jobs if found == jobs else 0):
        row[place] = order[place]
    return found == jobs


def _keep(name: str, rows: Array, first: int, count: int, made: Any, jobs: int) -> bool:
    """Put the ``count`` orders that were made into the rows from ``first`` on, and say whether they were sound."""
    orders = made if count == 2 and isinstance(made, tuple) else [made]
    for at, order in enumerate(orders[:count]):
        rows[first + at, :jobs] = checked_order(name, order, jobs)
    return len(orders) == count


@overload(_keep, strict=False, jit_options={"_nrt": False, "forceinline": True})
def _keep_compiled(name, rows, first, count, made, jobs):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    def one(name: str, rows: Array, first: int, count: int, made: Any, jobs: int) -> bool:
        return _stored(rows[first], made, jobs)

    def two(name: str, rows: Array, first: int, count: int, made: Any, jobs: int) -> bool:
        return _stored(rows[first], made[0], jobs) and _stored(rows[first + 1], made[1], jobs)

    return two if isinstance(made, types.BaseTuple) else one


@register_jitable
def mutate(mutation: Any, population: Population, brood: Brood, rules: Rules, stream: Array) -> None:
    """Fill ``brood.mutants``. The parents and F are drawn as for equation 5."""
    jobs, parents = population.jobs, np.empty((3, population.jobs), np.int64)
    for individual, current in enumerate(population.scales):
        scale = draw_scale(current, stream, rules.least_scale) if rules.adaptive else current
        brood.scales[individual] = scale
        for row, parent in enumerate(draw_parents(individual, len(population.scales), stream)):
            _widen(parents[row], population.members, parent)
        mutant = mutation(parents[0], parents[1], parents[2], scale, stream)
        if not _keep("mutation", brood.mutants, individual, 1, mutant, jobs):
            raise InputError("your mutation must always return a permutation, with each job exactly once")


@register_jitable
def cross(crossover: Any, population: Population, brood: Brood, rules: Rules, stream: Array) -> int:
    """Fill ``brood.children`` and return how many each individual has."""
    jobs, litter = population.jobs, 2 if rules.crossover else 1
    member, mutant = np.empty(jobs, np.int64), np.empty(jobs, np.int64)
    for individual in range(len(population.scales)):
        _widen(member, population.members, individual)
        _widen(mutant, brood.mutants, individual)
        children = crossover(member, mutant, stream)
        if not _keep("crossover", brood.children, litter * individual, litter, children, jobs):
            raise InputError(
                "your crossover must always return as many permutations, with each job exactly once"
            )
    return litter


@allocating_kernel
def seed_numba(seed: int) -> None:
    """Numba's own generator belongs to a thread, so a user cannot seed it on ours."""
    np.random.seed(seed)
