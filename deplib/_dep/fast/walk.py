"""``randbs.rand_bs`` on many arrays at once. Each lane's swaps have its distribution, but lanes share their draws."""

from typing import Any

import numpy as np

from ..._core.jit import Array, inlined_kernel, is_raised, kernel
from ..._core.rows import four
from ..._core.shuffles import where_negative
from ..._core.simd import (
    VECTOR_BYTES,
    above,
    convert,
    lane_bits,
    lane_numbers,
    load_like,
    narrow,
    splat,
    store,
    width_of,
)
from ..._core.stream import INCREMENT, scramble_lanes
from .population import BURST, Brood

_WORDS = VECTOR_BYTES // 8  # Random words drawn at once.


@inlined_kernel
def _draw_steps(steps: Array, at: int, states: Any, places: int, width: int) -> Any:
    """Store a vector of random places, as offsets of rows, and return the next states.

    Each random word gives two places, and its low half the first.
    """
    half, low, bound = splat(steps, 32), splat(steps, 0xFFFFFFFF), splat(steps, np.uint32(places))
    bits = scramble_lanes(states)
    pairs = (bits & low) * bound >> half | (bits >> half) * bound >> half << half
    store(steps, at, pairs * splat(steps, width))
    return states + splat(steps, INCREMENT * np.uint64(_WORDS))


@kernel
def walk(brood: Brood, jobs: int, state: np.uint64, stop: Array) -> int:
    """Make the first ``brood.swaps[lane]`` swaps of RandBS in every lane, and return the random words used.

    All lanes try the same random place, and a lane with no descent there waits. So each of its swaps is
    uniform over its own descents, as in Algorithm 1.
    """
    lanes, steps, zero = brood.lanes, brood.steps, narrow(brood.lanes)
    width, remaining, words, offsets = (
        width_of(zero),
        load_like(brood.swaps, 0, zero),
        0,
        steps.view(np.uint32),
    )
    states = splat(steps, state) + (lane_numbers(steps) + splat(steps, 1)) * splat(steps, INCREMENT)
    for word in range(0, BURST // 2, _WORDS):
        states = _draw_steps(steps, word, states, jobs - 1, width)
    while lane_bits(remaining > splat(remaining, 0)) and not is_raised(stop):
        allowance = min(remaining, splat(remaining, BURST))
        debt = zero - convert(
            allowance, lanes
        )  # It rises with each descent met. A lane swaps while it is negative.
        for word in range(0, BURST // 2, _WORDS):
            for first in range(2 * word, 2 * (word + _WORDS), 4):
                for at in four(offsets, first):
                    before, after = load_like(lanes, at, zero), load_like(lanes, at + width, zero)
                    descent = above(before, after)
                    swap = max(descent, debt)  # Negative where both are.
                    store(lanes, at, where_negative(swap, after, before))
                    store(lanes, at + width, where_negative(swap, before, after))
                    debt = debt - descent
            states = _draw_steps(
                steps, word, states, jobs - 1, width
            )  # For the next burst, so that none waits.
        remaining = remaining - allowance + convert(zero - min(debt, zero), brood.swaps)
        words += BURST // 2
    return words
