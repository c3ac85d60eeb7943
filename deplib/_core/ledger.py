"""The accounts of a run: evaluations spent, the best order, and when it improved."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload, register_jitable

from .flow_time import flow_time
from .jit import Array, inlined_kernel, is_raised, kernel

NO_LIMIT = 2**62
SLOTS_PER_DOUBLING = 16


class Ledger(NamedTuple):
    budget: int
    target: Any
    stop: Array
    spent: Array  # One element each, so that kernels can write to them.
    best: Array
    improved_at: Array
    best_order: Array
    # The last improvement in each of a fixed number of geometrically growing spans of evaluations.
    history_spent: Array
    history_best: Array


def new_ledger(jobs: int, worst: Any, budget: int, target: Any, stop: Array) -> Ledger:
    slots = 64 * SLOTS_PER_DOUBLING
    return Ledger(
        budget=budget,
        target=target,
        stop=stop,
        spent=np.zeros(1, np.int64),
        best=np.full(1, worst),
        improved_at=np.zeros(1, np.int64),
        best_order=np.arange(jobs, dtype=np.uint16),
        history_spent=np.zeros(slots, np.int64),
        history_best=np.full(slots, worst),
    )


@register_jitable(_nrt=False)
def _slot(spent: int, per_doubling: int) -> int:
    fraction, doublings = math.frexp(float(spent))
    return doublings * per_doubling + int((2 * fraction - 1) * per_doubling)


def thinned(history: list[Any], per_doubling: int = SLOTS_PER_DOUBLING) -> list[tuple[int, Any]]:
    """The last pair of (evaluations, value) in each slot."""
    return list({_slot(spent, per_doubling): (spent, best) for spent, best in history}.values())


@inlined_kernel
def is_over(ledger: Ledger) -> bool:
    return ledger.spent[0] >= ledger.budget or ledger.best[0] <= ledger.target or is_raised(ledger.stop)


@kernel
def _record(ledger: Ledger, order: Array, value: Any) -> None:
    spent = ledger.spent[0]
    ledger.best[0], ledger.improved_at[0] = value, spent
    for place in range(len(ledger.best_order)):
        ledger.best_order[place] = order[place]
    slot = _slot(spent, SLOTS_PER_DOUBLING)
    ledger.history_spent[slot], ledger.history_best[slot] = spent, value


@inlined_kernel
def charge(ledger: Ledger, order: Array, value: Any) -> None:
    """Count one evaluation, and keep the order if it is the best so far."""
    ledger.spent[0] += 1
    if value < ledger.best[0]:
        _record(ledger, order, value)


def _value(objective: Any, order: Array) -> Any:
    return objective(order)


@overload(_value, strict=False, jit_options={"_nrt": False})
def _value_in_shop(shop, order):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return lambda shop, order: flow_time(shop, order)


@register_jitable(_nrt=False)
def evaluate(objective: Any, order: Array, ledger: Ledger) -> Any:
    """Score an order, and count it unless the run is over. The objective is a function, or in compiled code a shop."""
    value = _value(objective, order)
    # A run that is stopped before it begins still needs an order to return.
    if ledger.spent[0] == 0 or not is_over(ledger):
        charge(ledger, order, value)
    return value
