"""How kernels are compiled, and how a running one is told to stop."""

import functools
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from .._plumbing.cache import cached_njit

Array = NDArray[Any]


def _interpreted(function: Any) -> Any:
    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        try:
            with np.errstate(over="ignore"):  # The random stream wraps round on purpose.
                return function(*arguments)
        except (NotImplementedError, TypeError):
            raise NotImplementedError(
                "the searches use vector instructions, which exist only compiled: unset NUMBA_DISABLE_JIT"
            ) from None

    return call


def _compile(function: Any, **options: Any) -> Any:
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    return cached_njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that allocates nothing, so that its arrays need no reference counts."""
    return _compile(function, _nrt=False)


def inlined_kernel(function: Callable[..., Any]) -> Any:
    """Compile a kernel that is too small, and called too often, to be worth a call."""
    return _compile(function, _nrt=False, forceinline=True)


def pasted_kernel(function: Callable[..., Any]) -> Any:
    """Compile a kernel as part of its one caller. Each level of calls would optimise all below it again."""
    return _compile(function, _nrt=False, inline="always")


def allocating_kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that makes arrays."""
    return _compile(function, _nrt=True)


def is_raised(flag: Array) -> bool:
    return bool(flag[0])


@intrinsic
def _atomic_first_byte(_: Any, flag: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load_atomic(context.make_array(flag)(context, builder, args[0]).data, "monotonic", 1)

    return types.uint8(flag), emit


@overload(is_raised)
def _compiled_is_raised(flag):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    # A plain read could be hoisted out of the loop that polls it.
    return lambda flag: _atomic_first_byte(flag) != 0
