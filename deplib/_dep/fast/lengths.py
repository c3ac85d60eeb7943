"""Exactly ``orders.count_inversions``, for a vector of differences at once: their lengths.

The places are cut into blocks. Inversions within a block are found by comparing its pairs, and those between blocks
by one pass over the inverse for each block.
"""

import numpy as np

from ..._core.jit import Array, kernel
from ..._core.simd import above, convert, load_like, narrow, splat, store, width_of


@kernel
def block_size(jobs: int) -> int:
    """Beyond 1,024 jobs, the inversions of a block with the others would not fit 16 bits."""
    return 64 if jobs <= 1024 else jobs


@kernel
def count_within_blocks(lanes: Array, jobs: int, counts: Array) -> None:
    """Four places share each load. The rows of padding are in order and above the rest, so they add nothing."""
    zero = narrow(lanes)
    width, total, block = width_of(zero), convert(zero, counts), block_size(jobs)
    for start in range(0, jobs, block):
        for first in range(start * width, min(jobs, start + block) * width, 4 * width):
            a, b = load_like(lanes, first, zero), load_like(lanes, first + width, zero)
            c, d = load_like(lanes, first + 2 * width, zero), load_like(lanes, first + 3 * width, zero)
            above_a, above_b = zero, zero - above(a, b)
            above_c = zero - above(a, c) - above(b, c)
            above_d = zero - above(a, d) - above(b, d) - above(c, d)
            for at in range(start * width, first, 4 * width):
                for step in range(4):
                    earlier = load_like(lanes, at + step * width, zero)
                    above_a, above_b = above_a - above(earlier, a), above_b - above(earlier, b)
                    above_c, above_d = above_c - above(earlier, c), above_d - above(earlier, d)
            # Four counts of less than 64 fit a byte, and those of a larger block are each widened.
            if block == 64:
                total = total + convert(above_a + above_b + above_c + above_d, counts)
            else:
                for part in (above_a, above_b, above_c, above_d):
                    total = total + convert(part, counts)
    store(counts, 0, total)


@kernel
def add_between_blocks(inverses: Array, jobs: int, lowest: int, counts: Array) -> None:
    """An item of a block is inverted with each smaller item in a later block. ``lowest`` stands for place 0."""
    zero, block = narrow(inverses), block_size(jobs)
    width, total = width_of(zero), load_like(counts, 0, zero)
    for start in range(0, jobs - block, block):
        first, last = splat(zero, lowest + start), splat(zero, lowest + start + block - 1)
        # The items in later blocks are counted with the block's own, which is quicker, so begin that far below 0.
        beyond, later, inversions = jobs - start - block, zero, convert(zero, np.uint16)
        inversions = inversions - splat(inversions, beyond * (beyond + 1) // 2)
        for item in range(0, jobs * width, width):
            place = load_like(inverses, item, zero)
            later, earlier = later - above(place, last), above(first, place)
            inversions = inversions + convert((later | earlier) ^ earlier, np.uint16)
        total = total + convert(inversions, counts)
    store(counts, 0, total)
