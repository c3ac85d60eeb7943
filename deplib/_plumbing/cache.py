"""Compiled code on disk, shared by processes and renewed whenever a kernel's source changes."""

import contextlib
import functools
import hashlib
import logging
import pickle
import re
import zlib
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache

from .clock import holding_wall_time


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


def cached_njit(function: Any, **options: Any) -> Any:
    # Numba's cache watches a function's own file only, and would keep a stale copy of a callee from another.
    function.__qualname__ += f"_{_SOURCES:08x}"
    compiled = numba.njit(function, **options)
    compiled.compile = holding_wall_time()(compiled.compile)
    try:
        compiled._cache = _SharedCache(function)
    except RuntimeError:  # No folder is writable.
        _say_uncached()
    return compiled
