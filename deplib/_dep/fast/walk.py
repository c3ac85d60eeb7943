"""``plain.rand_bs`` on two vectors of arrays at once, one array to a lane.

At each step all lanes try the same random place, and a lane with no descent there waits. So each of its swaps is
uniform over its own descents, as in Algorithm 1. A lane's *debt* is minus the number of swaps that it has yet to make.
"""

from typing import Any

import numpy as np

from ..._core.jit import Array, inlined_kernel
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
_DRAWN = 2 * _WORDS  # Each word gives two places, and its low half the first.
_PER_BURST = np.uint64(int(INCREMENT) * BURST // 2 % 2**64)  # How far a burst moves the stream.
_MOST_BURSTS = 256  # So that a debt fits 16 bits.


@inlined_kernel
def _states(steps: Array, state: np.uint64) -> Any:
    return splat(steps, state) + (lane_numbers(steps) + splat(steps, 1)) * splat(steps, INCREMENT)


@inlined_kernel
def _draw_steps(brood: Brood, first: int, states: Any, jobs: int) -> Any:
    """Store a vector of random places, as offsets of rows, and return the next states."""
    steps, bits = brood.steps, scramble_lanes(states)
    half, low, bound = splat(steps, 32), splat(steps, 0xFFFFFFFF), splat(steps, np.uint32(jobs - 1))
    pairs = (bits & low) * bound >> half | (bits >> half) * bound >> half << half
    store(steps, first >> 1, pairs * splat(steps, width_of(narrow(brood.lanes))))
    return states + splat(steps, INCREMENT * np.uint64(_WORDS))


@inlined_kernel
def _take_steps(lanes: Array, offsets: Array, first: int, debt: Any, freely: bool) -> Any:
    """Swap at each descent, in the lanes that have a debt or else freely in all. Return the new debts."""
    zero = narrow(lanes)
    for step in range(0, _DRAWN, 8):
        for at in four(offsets, first + step) + four(offsets, first + step + 4):
            before, after = load_like(lanes, at, zero), load_like(lanes, at + width_of(zero), zero)
            descent = above(before, after)
            if freely:
                before, after = min(before, after), max(before, after)
            else:
                swap = max(descent, debt)  # Negative where both are.
                before, after = where_negative(swap, after, before), where_negative(swap, before, after)
            store(lanes, at, before)
            store(lanes, at + width_of(zero), after)
            debt = debt - descent
    return debt


@inlined_kernel
def _lanes_above(one: Any, other: Any, value: int) -> int:
    """A bit for each lane of two vectors."""
    return lane_bits(one > splat(one, value)) | lane_bits(other > splat(one, value)) << width_of(one)


@inlined_kernel
def busy_lanes(brood: Brood) -> int:
    """A bit for each lane that has swaps to make."""
    zero = narrow(brood.lanes)
    return _lanes_above(load_like(brood.swaps, 0, zero), load_like(brood.swaps, width_of(zero), zero), 0)


@inlined_kernel
def begin_walk(brood: Brood, jobs: int, stream: Array) -> None:
    """Draw the places of the first burst. The stream moves on only when they are used."""
    states = _states(brood.steps, stream[0])
    for first in range(0, BURST, _DRAWN):
        states = _draw_steps(brood, first, states, jobs)


@inlined_kernel
def walk(brood: Brood, jobs: int, stream: Array) -> int:
    """Make some of the ``brood.swaps`` that each lane has left, and return the steps that the vectors took.

    Lanes of 8 bits take one burst. Lanes of 16 bits take many, and swap freely while none is near its end, which is
    quicker. That would go on sorting a lane that is done, so they stop whenever one is, for it to be read out.
    """
    lanes, swaps, offsets, zero = brood.lanes, brood.swaps, brood.steps.view(np.uint32), narrow(brood.lanes)
    width, busy, is_long = width_of(zero), busy_lanes(brood), lanes.itemsize > 1
    in_one, in_other, most_bursts = (1 << width) - 1, -1 << width, _MOST_BURSTS if is_long else 1

    left = load_like(swaps, 0, zero), load_like(swaps, width, zero)
    most = splat(left[0], BURST * most_bursts)
    one, other = zero - convert(min(left[0], most), lanes), zero - convert(min(left[1], most), lanes)
    states, bursts = _states(brood.steps, stream[0] + _PER_BURST), 0
    while bursts < most_bursts:
        near_the_end = busy & _lanes_above(one, other, -BURST - 1) if is_long else busy
        if bursts and near_the_end and busy & _lanes_above(one, other, -1):
            break
        for first in range(0, BURST, _DRAWN):
            if near_the_end & in_one:
                one = _take_steps(lanes[0], offsets, first, one, False)
            elif busy & in_one:
                one = _take_steps(lanes[0], offsets, first, one, True)
            if near_the_end & in_other:
                other = _take_steps(lanes[1], offsets, first, other, False)
            elif busy & in_other:
                other = _take_steps(lanes[1], offsets, first, other, True)
            states = _draw_steps(brood, first, states, jobs)  # For the next burst, so that none waits.
        bursts += 1

    for vector, debt in enumerate((one, other)):
        beyond_most = left[vector] - min(left[vector], most)
        store(swaps, vector * width, beyond_most + convert(zero - min(debt, zero), swaps))
    stream[0] += np.uint64(bursts) * _PER_BURST
    return bursts * BURST * ((busy & in_one != 0) + (busy & in_other != 0))
