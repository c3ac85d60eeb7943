"""Arrays with an order in each row, in the narrowest type, and steps on whole rows.

A row is padded to whole vectors. The padding begins as its own place numbers, so a loop may run into it and still see
a permutation, but a step may spoil its target's. Where the processor can shuffle bytes, a step has a vector form as
well as a scalar one.
"""

from collections.abc import Callable

import numpy as np
from numba.extending import overload

from .jit import Array, inlined_kernel
from .shuffles import CAN_COMPRESS, TABLE_BYTES, compress, look_up_bytes, pack_eight
from .simd import (
    NARROW_BYTES,
    VECTOR_BYTES,
    aligned_zeros,
    bit_count,
    lane_bits,
    lane_count,
    load,
    load_like,
    narrow,
    padded,
    splat,
    store,
    wide,
    width_of,
)

# For each set of bits, the places of its members: among eight bytes, and as the bytes of eight 16-bit items.
_SET_BITS = np.array([sorted(range(8), key=lambda bit: not bits >> bit & 1) for bits in range(256)], np.uint8)
_SET_PAIRS = (2 * _SET_BITS.repeat(2, axis=1) + [0, 1] * 8).astype(np.uint8)


def new_rows(count: int, jobs: int) -> Array:
    """At least ``count`` identities. A spare row lies before them, so a masked read may start before the first."""
    item = np.dtype(np.uint8 if jobs <= 256 else np.uint16)
    rows = aligned_zeros((1 + padded(count, NARROW_BYTES), padded(jobs, VECTOR_BYTES // item.itemsize)), item)
    rows[:] = np.arange(rows.shape[1])
    return rows[1:]


def _in_place_of(scalar: Callable[..., None], shuffling: Callable[..., None], most_bits: int) -> None:
    """Compile calls of ``scalar`` as ``shuffling`` where that can run."""
    options = {"_nrt": False, "forceinline": True}
    overload(scalar, strict=False, jit_options=options)(
        lambda target, *_: shuffling if TABLE_BYTES and target.dtype.bitwidth <= most_bits else scalar
    )


@inlined_kernel
def copy_row(target: Array, source: Array) -> None:
    for at in range(0, len(target), lane_count(target)):
        store(target, at, load(source, at))


@inlined_kernel
def four(row: Array, first: int) -> tuple[int, int, int, int]:
    """Reading in fours before any write spares each load a wait for the address of the store before it."""
    at = np.uint64(first)
    return row[at], row[at + np.uint64(1)], row[at + np.uint64(2)], row[at + np.uint64(3)]


@inlined_kernel
def look_up(table: Array, keys: tuple[int, int, int, int]) -> tuple[int, int, int, int]:
    return table[keys[0]], table[keys[1]], table[keys[2]], table[keys[3]]


def compose_rows(target: Array, table: Array, keys: Array, jobs: int) -> None:
    """``target[i] = table[keys[i]]``. The target may be the keys."""
    for place in range(0, jobs, 4):
        found = look_up(table, four(keys, place))
        for step in range(4):
            target[np.uint64(place + step)] = found[step]


_no_keys = wide if TABLE_BYTES == VECTOR_BYTES else narrow


def _compose_by_shuffles(target: Array, table: Array, keys: Array, jobs: int) -> None:
    zero = _no_keys(keys)
    for place in range(0, jobs, width_of(zero)):
        wanted, found = load_like(keys, place, zero), zero
        for start in range(0, jobs, TABLE_BYTES):
            found = found | look_up_bytes(table, start, wanted)
            wanted = wanted - splat(zero, TABLE_BYTES)
        store(target, place, found)


def filter_row(target: Array, source: Array, marks: Array, span: tuple[int, int], jobs: int) -> None:
    """List the items of ``source`` whose marks lie outside the span. The rest of ``target`` is spoilt."""
    end, first, length = np.uint64(0), np.uint64(span[0]), np.uint64(span[1] - span[0])
    for place in range(0, jobs, 4):
        items, marked = four(source, place), four(marks, place)
        for step in range(4):
            target[end] = items[step]
            # Unsigned, a mark before the span wraps round, so one comparison tests both ends.
            end += np.uint64(np.uint64(marked[step]) - first > length)


def _filter_by_shuffles(target: Array, source: Array, marks: Array, span: tuple[int, int], jobs: int) -> None:
    end, first, length = 0, splat(narrow(marks), span[0]), splat(narrow(marks), span[1] - span[0])
    for place in range(0, jobs, width_of(first)):
        outside = load_like(marks, place, first) - first > length
        if CAN_COMPRESS:
            store(target, end, compress(load_like(source, place, first), outside))
            end += bit_count(lane_bits(outside))
        else:
            for step in range(0, width_of(first), 8):
                bits = lane_bits(outside) >> step & 255
                pack_eight(
                    source, place + step, _SET_BITS if source.itemsize == 1 else _SET_PAIRS, bits, target, end
                )
                end += bit_count(bits)


_in_place_of(compose_rows, _compose_by_shuffles, most_bits=8)
_in_place_of(filter_row, _filter_by_shuffles, most_bits=16)
