"""The accounts of a user's own method: every order that it scores is checked, and counted against the budget."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

from .._core.flow_time import flow_time, flow_times
from .._core.jit import Array, allocating_kernel, inlined_kernel, kernel
from .._core.ledger import charge, is_over
from .._core.search import BATCH, Search
from .._dep.fast.local_search import write_neighbour
from .._plumbing.checks import InputError


class RunIsOver(Exception):
    """Ends the method from inside, so that it needs no test of its own and cannot overspend."""


@numba.njit(nogil=True)
def _call_compiled(method: Any, search: Any) -> None:
    """Let other runs use the other cores, even if the method was compiled without ``nogil``."""
    method(search)


def run(method: Callable[[Any], object], search: Any) -> None:
    try:
        _call_compiled(method, search) if is_jitted(method) else method(search)
    except RunIsOver:
        return


@kernel
def _hold(search: Search, order: Array) -> None:
    """Copy some jobs, none of them twice, into ``search.kept``."""
    if is_over(search.ledger):
        raise RunIsOver()
    for job in range(search.jobs):
        search.places[job] = -1
    for place, item in enumerate(order):
        job = int(item)
        if job != item or not 0 <= job < search.jobs or search.places[job] >= 0:
            raise InputError(
                "your method scored an order that repeats a job, or holds a number that is no job"
            )
        search.kept[place], search.places[job] = job, place


@inlined_kernel
def _count(search: Search, row: Array, length: int, value: int) -> None:
    if is_over(search.ledger):
        raise RunIsOver()
    if length == search.jobs:
        charge(search.ledger, row, value)
    else:
        search.ledger.spent[0] += 1


@kernel
def evaluate(search: Search, order: Array) -> int:
    _hold(search, order)
    value = flow_time(search.shop, search.kept[: len(order)]) if len(order) else 0
    _count(search, search.kept, len(order), value)
    return value


@allocating_kernel
def best_insertion(search: Search, order: Array) -> tuple[Array, int]:
    """Try the last job of ``order`` at every place. Whole orders are scored a vector at a time."""
    _hold(search, order)
    length, batch, totals = len(order), search.batch, search.totals
    best_place, best = 0, np.iinfo(np.int64).max
    for first in range(0, length, BATCH):
        count = min(BATCH, length - first)
        for lane in range(count):
            write_neighbour(batch[lane], search.kept, length - 1, first + lane, False)
        if length == search.jobs:
            flow_times(search.shop, batch, count, totals)
        for lane in range(count):
            value = totals[lane] if length == search.jobs else flow_time(search.shop, batch[lane, :length])
            _count(search, batch[lane], length, value)
            if value < best:
                best_place, best = first + lane, value
    write_neighbour(batch[0], search.kept, length - 1, best_place, False)
    return batch[0, :length].astype(np.int64), best
