"""The printed mutation with a few more swaps, which either break up neighbouring jobs or do not."""

import numba
import numpy as np

from deplib._dep.plain import kept_moves, rand_bs


@numba.njit
def _printed_chain(plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray) -> tuple:
    """The swaps that the printed algorithm keeps, and the rest of its chain."""
    chain = rand_bs(np.argsort(minus)[plus], stream)[::-1]
    kept = kept_moves(scale, len(chain), True)
    return chain[:kept], chain[kept:]


@numba.njit
def _swapped(order: np.ndarray, places: np.ndarray) -> np.ndarray:
    for place in places:
        order[place], order[place + 1] = order[place + 1], order[place]
    return order


@numba.njit
def _moved_pairs(step: np.ndarray) -> np.ndarray:
    """The first places of the pairs of neighbours that the step has moved together. No two pairs overlap."""
    places, place = [], 0
    while place < len(step) - 1:
        if step[place] != place and step[place + 1] == step[place] + 1:
            places.append(place)
            place += 1
        place += 1
    return np.array(places)


@numba.njit
def pairs_broken(
    base: np.ndarray, plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray
) -> np.ndarray:
    kept, _ = _printed_chain(plus, minus, scale, stream)
    step = _swapped(np.arange(len(base)), kept)
    return base[_swapped(step, _moved_pairs(step))]


@numba.njit
def walked_on(
    base: np.ndarray, plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray
) -> np.ndarray:
    """The control: as many more swaps, but the next ones of the chain."""
    kept, rest = _printed_chain(plus, minus, scale, stream)
    step = _swapped(np.arange(len(base)), kept)
    return base[_swapped(step, rest[: len(_moved_pairs(step))])]
