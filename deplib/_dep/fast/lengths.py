"""Exactly ``orders.count_inversions``, for many differences at once: their lengths."""

import numpy as np

from ..._core.jit import Array, inlined_kernel, kernel
from ..._core.simd import above, aligned_zeros, bit_count, convert, load_like, narrow, store, width_of

_BUCKETS = 16
# [bucket]: 1 for each bucket below it.
_BELOW = np.tri(_BUCKETS, k=-1, dtype=np.uint16)


@kernel
def _count_in_lanes(lanes: Array, jobs: int, counts: Array) -> None:
    """Compare every pair of places, in all lanes at once. Four places share each load.

    The rows of padding are in order and above the rest, so they add nothing.
    """
    zero = narrow(lanes)
    width, total = width_of(zero), convert(zero, counts)
    for first in range(0, jobs * width, 4 * width):
        a, b = load_like(lanes, first, zero), load_like(lanes, first + width, zero)
        c, d = load_like(lanes, first + 2 * width, zero), load_like(lanes, first + 3 * width, zero)
        above_a, above_b = zero, zero - above(a, b)
        above_c = zero - above(a, c) - above(b, c)
        above_d = zero - above(a, d) - above(b, d) - above(c, d)
        for at in range(0, first, 4 * width):
            for step in range(4):
                earlier = load_like(lanes, at + step * width, zero)
                above_a, above_b = above_a - above(earlier, a), above_b - above(earlier, b)
                above_c, above_d = above_c - above(earlier, c), above_d - above(earlier, d)
        for part in (above_a, above_b, above_c, above_d):
            total = total + convert(part, counts)
    store(counts, 0, total)


@kernel
def _count_by_bits(row: Array, jobs: int, tally: Array) -> int:
    """Count in one pass, with the values in buckets of 64.

    ``seen`` has a bit for each value passed, and ``higher`` counts those that lie in higher buckets.
    """
    seen, higher = tally[:_BUCKETS], tally[_BUCKETS:].view(np.uint16)
    total, counts = 0, narrow(higher)
    for word in range(_BUCKETS):
        seen[word] = 0
    for place in range(jobs):
        bucket, bit = np.uint64(row[place] >> 6), np.uint64(row[place] & 63)
        counts = counts + load_like(_BELOW, bucket * np.uint64(_BUCKETS), counts)
        store(higher, 0, counts)
        total += bit_count(seen[bucket] >> bit) + higher[bucket]
        seen[bucket] |= np.uint64(1) << bit
    return total


def new_tally() -> Array:
    return aligned_zeros((_BUCKETS + _BUCKETS // 4,), np.uint64)


@inlined_kernel
def count_inversions(rows: Array, lanes: Array, jobs: int, counts: Array, tally: Array) -> None:
    """Fill ``counts`` for ``rows``, which stand in ``lanes`` too. ``tally`` is scratch space."""
    # Comparing all pairs takes about as long as a pass over jobs / 12 rows.
    if 12 * len(rows) < jobs <= 64 * _BUCKETS:
        for lane in range(len(rows)):
            counts[lane] = _count_by_bits(rows[lane], jobs, tally)
    else:
        _count_in_lanes(lanes, jobs, counts)
