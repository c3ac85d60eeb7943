"""Three mutations with no random sort, which differ only in how they share a step between short and long walks.

A job's *walk* leads from its place in `minus` to its place in `plus`. Each mutation keeps a share F of the total
distance, and the base's job in the same place goes that far.
"""

import numba
import numpy as np


@numba.njit
def _walks(plus: np.ndarray, minus: np.ndarray) -> np.ndarray:
    goals = np.empty(len(plus))
    goals[plus] = np.arange(len(plus))
    return goals[minus] - np.arange(len(minus))


@numba.njit
def _capped(walks: np.ndarray, share: float) -> np.ndarray:
    """The walks, cut off at the one length that leaves this share of their total distance."""
    lengths = np.abs(walks).astype(np.int64)
    left, walking, cap = share * lengths.sum(), len(walks), 0.0
    for arrivals in np.bincount(lengths)[:-1]:
        walking -= arrivals
        stride = min(1.0, left / walking)
        cap, left = cap + stride, left - stride * walking
    return np.clip(walks, -cap, cap)


@numba.njit
def _moved(base: np.ndarray, walks: np.ndarray) -> np.ndarray:
    return base[np.argsort(np.arange(len(base)) + walks, kind="mergesort")]


@numba.njit
def short_first(
    base: np.ndarray, plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray
) -> np.ndarray:
    """All jobs set out together at one speed, so the short walks are finished first."""
    return _moved(base, _capped(_walks(plus, minus), scale))


@numba.njit
def even(
    base: np.ndarray, plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray
) -> np.ndarray:
    """Every job goes the same share of its way."""
    return _moved(base, scale * _walks(plus, minus))


@numba.njit
def long_first(
    base: np.ndarray, plus: np.ndarray, minus: np.ndarray, scale: float, stream: np.ndarray
) -> np.ndarray:
    """All jobs are to arrive together at one speed, so only the long walks have begun."""
    walks = _walks(plus, minus)
    return _moved(base, walks - _capped(walks, 1 - scale))
