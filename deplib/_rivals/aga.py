"""A genetic algorithm like AGA (Xu, Xu and Gu, 2011), which improves both parents and both children of each pair.

The outline is from Ceberio and others (2014). Every number here, and the local search, are our choices.
"""

import numpy as np

from .._core.flow_time import flow_times
from .._core.jit import Array, allocating_kernel, kernel, pasted_kernel
from .._core.ledger import charge, is_over
from .._core.rows import copy_row, new_rows
from .._core.search import BATCH, Search, begin, score
from .._core.stream import below, random_order
from .._dep.fast.local_search import write_neighbour
from .._dep.plain import draw_cuts, tpii_child
from .._plumbing.checks import Order
from .moves import draw_move

_MEMBERS = 40
_TRIES = 50  # Of insertions, and then of swaps.
_MOST_PARENT_ROUNDS, _MOST_CHILD_ROUNDS = 10, 60


def run(search: Search, start: Order | None) -> int:
    members = new_rows(_MEMBERS, search.jobs)
    value = begin(search, members[0], start)
    moves = np.zeros((2 * _TRIES, 2), np.int64)
    return _evolve(search, members, new_rows(4, search.jobs), moves, value)


@kernel
def _try_moves(search: Search, row: Array, value: int, moves: Array) -> int:
    """Make each move in turn that does no harm. What a batch holds after such a move is neither used nor counted."""
    ledger, batch, tried = search.ledger, search.batch, 0
    while tried < len(moves) and not is_over(ledger):
        count = min(BATCH, len(moves) - tried)
        for move in range(tried, tried + count):
            write_neighbour(batch[move - tried], row, moves[move, 0], moves[move, 1], move >= _TRIES)
        flow_times(search.shop, batch, count, search.totals)
        for lane in range(count):
            if is_over(ledger):
                break
            charge(ledger, batch[lane], search.totals[lane])
            tried += 1
            if search.totals[lane] <= value:
                value = search.totals[lane]
                copy_row(row, batch[lane])
                break
    return value


@pasted_kernel
def _improve(search: Search, row: Array, value: int, rounds: int, moves: Array) -> int:
    """A round tries lists of random moves, until a whole list brings no gain."""
    while rounds and not is_over(search.ledger):
        for move in range(len(moves)):
            moves[move, 0], moves[move, 1] = draw_move(search.jobs, search.jobs, search.stream)
        improved = _try_moves(search, row, value, moves)
        rounds -= improved == value
        value = improved
    return value


@kernel
def _scatter(search: Search, members: Array, fitness: Array) -> None:
    """Draw every member but the first at random."""
    for member in range(1, len(fitness)):
        random_order(members[member, : search.jobs], search.stream)
        fitness[member] = score(search, members[member])


@allocating_kernel
def _evolve(search: Search, members: Array, family: Array, moves: Array, value: int) -> int:
    """``family`` has rows for two parents and their two children. ``value`` is the first member's."""
    jobs, stream, restarts = search.jobs, search.stream, 0
    fitness, values = np.empty(_MEMBERS, np.int64), np.empty(4, np.int64)
    pairing = np.arange(_MEMBERS)
    fitness[0] = value
    _scatter(search, members, fitness)
    while not is_over(search.ledger):
        random_order(pairing, stream)
        for pair in range(0, _MEMBERS, 2):
            first = last = np.int64(0)
            for k in range(4):
                if k == 2:
                    first, last = draw_cuts(jobs, False, stream)
                if k < 2:
                    copy_row(family[k], members[pairing[pair + k]])
                    values[k] = fitness[pairing[pair + k]]
                else:
                    for place, job in enumerate(
                        tpii_child(family[k - 2, :jobs], family[3 - k, :jobs], first, last)
                    ):
                        family[k, place] = job
                    values[k] = score(search, family[k])
                rounds = 1 + below(stream, _MOST_PARENT_ROUNDS if k < 2 else _MOST_CHILD_ROUNDS)
                values[k] = _improve(search, family[k], values[k], rounds, moves)
            for member in pairing[pair : pair + 2]:
                best = values.argmin()  # A parent wins a tie.
                copy_row(members[member], family[best])
                fitness[member], values[best] = values[best], np.iinfo(np.int64).max
        if fitness.min() == fitness.max() and not is_over(search.ledger):
            _scatter(search, members, fitness)
            restarts += 1
    return restarts
