"""Checks on users' arguments. Compiled code checks nothing, so everything passes through here first."""

import contextlib
import math
import numbers
import os
import secrets
from collections.abc import Collection, Iterator
from decimal import ROUND_HALF_EVEN, Context, InvalidOperation, localcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Order = NDArray[np.int64]
Seed = int | np.random.Generator | None
# A setting left out would come from decimal.DefaultContext, which anyone may change.
_DECIMALS = Context(100, ROUND_HALF_EVEN, Emin=-999_999, Emax=999_999, clamp=0, traps=[InvalidOperation])


class InputError(ValueError):
    """An argument or a file that ``deplib`` cannot use. The message names the cause."""


@contextlib.contextmanager
def own_arithmetic() -> Iterator[None]:
    """Set aside the caller's settings for decimal and NumPy, which would round numbers or raise errors."""
    with localcontext(_DECIMALS), np.errstate(all="ignore"), np.printoptions(legacy=False):
        yield


def whole_number(name: str, value: Any, low: int, high: int = 2**62) -> int:
    """Accept 10**6 and also 1e6."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or abs(value) == math.inf or value % 1:
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = int(value)  # type: ignore[call-overload]
    if not low <= number <= high:
        raise InputError(
            f"{name} must be {f'at least {low}' if number < low else f'at most {high:,}'}, not {value}"
        )
    return number


def as_float(value: Any) -> float:
    """One real number of any type, such as a Fraction, a Decimal or a 0-d array. Anything else gives NaN."""
    try:
        array = np.asarray(value)
        return float(value) if array.ndim == 0 and array.dtype.kind in "biufO" else math.nan
    except (TypeError, ValueError, OverflowError):
        return math.nan


def real_number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    number = as_float(value)
    if isinstance(value, bool | np.bool_) or not -1e300 < number < 1e300:
        raise InputError(f"{name} must be a finite number, not {value!r}")
    if not low <= number <= high:
        raise InputError(f"{name} must be between {low:g} and {high:g}, not {value}")
    return number


def time_limit(seconds: Any) -> float | None:
    if seconds is not None and real_number("seconds", seconds) <= 0:
        raise InputError(f"seconds must be above 0, not {seconds}")
    return None if seconds is None else float(seconds)


def one_of(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def chosen_seed(seed: Any) -> int:
    """The given seed, or a fresh one that the result can report."""
    return secrets.randbelow(2**31) if seed is None else whole_number("seed", seed, 0, 2**128)


def worker_count(workers: Any) -> int:
    """The given number, or the cores that this process may use."""
    if workers is not None:
        return whole_number("workers", workers, 1, 4096)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def as_order(order: ArrayLike, size: int | None = None, *, first: int = 0) -> Order:
    """A fresh array, counted from 0, from a permutation whose items count from ``first``."""
    try:
        array = np.asarray(order)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != 1 or array.dtype.kind not in "iuf" or not np.array_equal(array, np.floor(array)):
        raise InputError("an order must be a flat list of whole numbers")
    size = len(array) if size is None else size
    if size == 0:
        raise InputError("an order must have at least one item")
    problem = f"not a permutation of {first}..{size - 1 + first}"
    if len(array) != size:
        raise InputError(f"{problem}: it has {len(array)} items, not {size}")
    outside = (array < first) | (array >= size + first)
    if outside.any():
        raise InputError(f"{problem}: it contains {array[outside][0]}")
    result = array.astype(np.int64) - first
    counts = np.bincount(result, minlength=size)
    if counts.max() > 1:
        raise InputError(
            f"{problem}: {counts.argmax() + first} is repeated and {counts.argmin() + first} is missing"
        )
    return result
