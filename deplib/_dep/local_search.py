"""The local search: interchanges by random first improvement, and then the best insertion.

These functions run compiled on a flow shop, and as Python on any function of an order.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from .._core.jit import Array
from .._core.ledger import Ledger, evaluate, is_over
from .._core.orders import move_job
from .._core.stream import random_order


@register_jitable
def local_search(
    objective: Any, order: Array, value: Any, budget: Ledger, stream: Array
) -> tuple[Array, Any]:
    """An order that neither kind of move improves, and its value. ``value`` is that of ``order``."""
    while True:
        neighbour, cost = _first_better_interchange(objective, order, value, budget, stream)
        if cost == value:
            neighbour, cost = _best_insertion(objective, order, value, budget)
        if cost == value:
            return order.copy(), value
        order, value = neighbour, cost


@register_jitable
def _first_better_interchange(
    objective: Any, order: Array, value: Any, budget: Ledger, stream: Array
) -> tuple[Array, Any]:
    places = np.empty(len(order), np.int64)
    random_order(places, stream)
    for tried, one in enumerate(places):
        for other in places[tried + 1 :]:
            if is_over(budget):
                return order, value
            neighbour = order.copy()
            neighbour[one], neighbour[other] = order[other], order[one]
            cost = evaluate(objective, neighbour, budget)
            if cost < value:
                return neighbour, cost
    return order, value


@register_jitable
def _best_insertion(objective: Any, order: Array, value: Any, budget: Ledger) -> tuple[Array, Any]:
    best = order
    for source in range(len(order)):
        for target in range(len(order)):
            if is_over(budget):
                return best, value
            # Moving a job one place back is the same as moving its neighbour one place on.
            if target not in (source - 1, source):
                neighbour = order.copy()
                move_job(neighbour, source, target)
                cost = evaluate(objective, neighbour, budget)
                if cost < value:
                    best, value = neighbour, cost
    return best, value
