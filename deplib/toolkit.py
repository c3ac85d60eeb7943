"""What your own mutation, crossover or method can call.

Everything here works from plain Python and, much faster, inside a function decorated with ``numba.njit``.

An order is an array of 64-bit integers that holds the jobs 0 .. n - 1. The arrays that an operator is given are copies,
which it may change and return, but should not keep. Its signature is in :class:`deplib.Settings`. It is called once
before the run, on random orders, to check what it returns.

Draw random numbers from the ``stream`` that you are given. Then a seed repeats the run on any machine.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from ._core import stream as _stream
from ._plumbing.checks import InputError, Order
from ._rivals import own

__all__ = ["Search", "below", "best_insertion", "evaluate", "random_order", "spent", "uniform"]

Stream = NDArray[np.uint64]


@register_jitable
def below(stream: Stream, bound: int) -> int:
    """A random whole number from 0 to ``bound`` - 1."""
    if not 0 < bound < 2**32:
        raise InputError("bound must be at least 1, and below 2**32")
    return _stream.below(stream, bound)


@register_jitable
def uniform(stream: Stream) -> float:
    """A random number from 0 up to 1."""
    return _stream.uniform(stream)


@register_jitable
def random_order(stream: Stream, size: int) -> Order:
    """The numbers 0 .. ``size`` - 1 in a random order."""
    order = np.empty(size, np.int64)
    _stream.random_order(order, stream)
    return order


class Search(NamedTuple):
    """The one argument of your own method, in an experiment.

    The run's result is the best whole order that the method scores, and what it returns is ignored. It may loop for
    ever: once the budget is spent, the next call that scores an order ends it.

    Attributes
    ----------
    jobs : int
        The number of jobs.
    times : numpy.ndarray
        A row for each job and a column for each machine.
    start : numpy.ndarray
        The order of LR(n/m), from which DEP starts. It counts only if you score it.
    budget : int
        The evaluations allowed.
    stream : numpy.ndarray
        The run's source of random numbers.
    state
        For the functions of this module.
    """

    jobs: int
    times: NDArray[np.int64]
    start: Order
    budget: int
    stream: Stream
    state: Any


@register_jitable
def evaluate(search: Search, order: Order) -> int:
    """The total flow time of an order, at the cost of one evaluation. An order of only some jobs costs the same."""
    return own.evaluate(search.state, np.asarray(order).ravel())


@register_jitable
def best_insertion(search: Search, order: Order, job: int) -> tuple[Order, int]:
    """Put ``job``, which ``order`` lacks, at the first of its best places. Return that order and its total flow time.

    Each place costs one evaluation.
    """
    return own.best_insertion(search.state, np.append(np.asarray(order), job))


@register_jitable
def spent(search: Search) -> int:
    """The evaluations so far."""
    return search.state.ledger.spent[0]
