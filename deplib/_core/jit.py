"""How kernels are compiled, and how a running one is told to stop."""

import contextlib
import functools
import hashlib
import logging
import pickle
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.caching import FunctionCache
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from .clock import holding_wall_time

Array = NDArray[Any]


def _kernel_sources() -> bytes:
    """Every file in a folder that has a kernel, since the constants that a kernel reads are compiled in too."""
    sources = {path: path.read_bytes() for path in sorted(Path(__file__).parent.parent.rglob("*.py"))}
    folders = {path.parent for path, text in sources.items() if re.search(rb"(?m)^@\w*kernel", text)}
    return b"".join(text for path, text in sources.items() if path.parent in folders)


_CHECKSUM_BYTES = hashlib.sha256().digest_size
_SOURCES = zlib.crc32(_kernel_sources())


@functools.cache
def _say_uncached() -> None:
    logging.getLogger("deplib").warning(
        "deplib cannot save its compiled code, so each start is slow: set NUMBA_CACHE_DIR to a writable folder"
    )


class _SharedCache(FunctionCache):
    """A checked file for each signature. Numba's own files are trusted blindly, and their index needs a lock."""

    def _path(self, key: Any) -> Path:
        return Path(self.cache_path, f"{self._impl.filename_base}.{zlib.crc32(repr(key).encode()):08x}.nbc")

    def _signed(self, code: bytes) -> bytes:
        origin = f"{numba.__version__} {self._cache_file._source_stamp}"
        return hashlib.sha256(origin.encode() + code).digest() + code

    def _load_overload(self, signature: Any, context: Any) -> Any:
        key = self._index_key(signature, context.codegen())
        with contextlib.suppress(OSError):
            content = self._path(key).read_bytes()
            code = content[_CHECKSUM_BYTES:]
            if content == self._signed(code) and key in (by_key := pickle.loads(code)):
                return self._impl.rebuild(context, by_key[key])

    def _save_overload(self, signature: Any, compiled: Any) -> None:
        key = self._index_key(signature, compiled.codegen)
        if self._impl.check_cachable(compiled):
            try:
                self._impl.locator.ensure_cache_path()
                with self._cache_file._open_for_write(self._path(key)) as file:
                    file.write(self._signed(self._cache_file._dump({key: self._impl.reduce(compiled)})))
            except OSError:
                _say_uncached()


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
    # Numba's cache watches a function's own file only, and would keep a stale copy of a callee from another.
    function.__qualname__ += f"_{_SOURCES:08x}"
    compiled = numba.njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    compiled.compile = holding_wall_time()(compiled.compile)
    try:
        compiled._cache = _SharedCache(function)
    except RuntimeError:  # No folder is writable.
        _say_uncached()
    return compiled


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


def new_flag() -> Array:
    """A flag that one thread raises, with ``flag[0] = 1``, and a kernel on another polls."""
    return np.zeros(1, np.uint8)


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
