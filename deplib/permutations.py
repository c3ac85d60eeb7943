"""The permutation group S(n), its Cayley graphs, and the scaled difference.

A permutation is a sequence that holds 0 .. n - 1 once each. Functions that draw at random take ``seed``:
a whole number, a NumPy generator to draw from, or None.
"""

import bisect
import itertools

import numpy as np
from numpy.typing import ArrayLike

from ._core.instance import MAX_JOBS
from ._core.orders import count_inversions
from ._core.stream import as_stream
from ._dep import plain
from ._dep.fast import other_generators
from ._dep.settings import Settings
from ._plumbing.checks import InputError, Order, Seed, as_order, real_number, whole_number

__all__ = [
    "adjacent_swaps",
    "cayley_distance",
    "compose",
    "difference",
    "insertions",
    "inverse",
    "kendall_distance",
    "rand_bs",
    "scale",
    "transpositions",
    "ulam_distance",
]

_MAX_GENERATOR_SIZE = 500  # All insertions of 500 items already take a gigabyte.


def compose(first: ArrayLike, second: ArrayLike) -> Order:
    """``first`` after ``second``, the paper's sum: item ``i`` of the result is ``first[second[i]]``."""
    left = as_order(first)
    return left[as_order(second, len(left))]


def inverse(order: ArrayLike) -> Order:
    """The permutation that gives each item's place in ``order``."""
    return np.argsort(as_order(order))


def difference(end: ArrayLike, start: ArrayLike) -> Order:
    """``end`` minus ``start``: the ``d`` for which ``compose(start, d)`` is ``end``."""
    return compose(inverse(start), end)


def _identity(size: int) -> list[int]:
    return list(range(whole_number("size", size, 1, _MAX_GENERATOR_SIZE)))


def _transposition(identity: list[int], one: int, other: int) -> Order:
    order = np.array(identity)
    order[[one, other]] = other, one
    return order


def adjacent_swaps(size: int) -> list[Order]:
    """The generating set ST: the ``size - 1`` swaps of neighbours."""
    identity = _identity(size)
    return [_transposition(identity, *pair) for pair in itertools.pairwise(identity)]


def transpositions(size: int) -> list[Order]:
    """The generating set T: every swap of two places."""
    identity = _identity(size)
    return [_transposition(identity, *pair) for pair in itertools.combinations(identity, 2)]


def insertions(size: int) -> list[Order]:
    """The generating set I: the ``(size - 1) ** 2`` different ways to move one item to another place."""
    identity = _identity(size)
    moves = [
        (source, target) for source, target in itertools.permutations(identity, 2) if target != source - 1
    ]
    return [np.insert(np.delete(identity, source), target, source) for source, target in moves]


def kendall_distance(one: ArrayLike, other: ArrayLike) -> int:
    """The fewest adjacent swaps that turn one order into the other."""
    return count_inversions(difference(one, other))


def cayley_distance(one: ArrayLike, other: ArrayLike) -> int:
    """The fewest transpositions that turn one order into the other."""
    order, swaps = difference(one, other).tolist(), 0
    for place in range(len(order)):
        while (home := order[place]) != place:
            order[place], order[home] = order[home], home
            swaps += 1
    return swaps


def ulam_distance(one: ArrayLike, other: ArrayLike) -> int:
    """The fewest insertions that turn one order into the other."""
    order = difference(one, other).tolist()
    least_ends: list[int] = []  # Of the increasing subsequences of each length. The longest one stays put.
    for item in order:
        length = bisect.bisect_left(least_ends, item)
        least_ends[length : length + 1] = [item]
    return len(order) - len(least_ends)


def rand_bs(order: ArrayLike, seed: Seed = None) -> Order:
    """Algorithm 1: a shortest random list of swaps that sorts ``order``. Swap ``i`` exchanges ``i`` and ``i + 1``."""
    return plain.rand_bs(as_order(order), as_stream(seed)).astype(np.int64)


def scale(
    order: ArrayLike,
    factor: float,
    seed: Seed = None,
    *,
    direction: str = "authors",
    rounding: str = "nearest",
    generators: str = "adjacent",
) -> Order:
    """F times a permutation: the point that share of the way along a random shortest path to it.

    The keywords are as in :class:`deplib.Settings`. The paper's text has ``direction="text", rounding="up"``.
    """
    Settings(direction=direction, rounding=rounding, generators=generators)  # Which checks them.
    text_direction, rounds_up = direction == "text", rounding == "up"
    whole, share = as_order(order), real_number("factor", factor, 0, 1)
    if generators == "adjacent":
        return plain.scaled(whole, share, text_direction, rounds_up, as_stream(seed))
    if len(whole) > MAX_JOBS:
        raise InputError(f"a sort by {generators} takes at most {MAX_JOBS:,} items, not {len(whole):,}")
    return other_generators.scaled(whole, share, text_direction, rounds_up, generators, as_stream(seed))
