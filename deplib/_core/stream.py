"""Random numbers by SplitMix64 (Steele, Lea and Flood, 2014).

NumPy's generators may change their streams between releases, and a stored run has to replay.
"""

from typing import Any

import numpy as np

from .._plumbing.checks import Seed, chosen_seed
from .jit import Array, inlined_kernel, kernel
from .simd import splat

INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_FACTOR, _SECOND_FACTOR = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def new_stream(seed: int | None) -> Array:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64)


def as_stream(seed: Seed) -> Array:
    if isinstance(seed, np.random.Generator):
        return seed.integers(2**64, size=1, dtype=np.uint64)
    return new_stream(chosen_seed(seed))


@inlined_kernel
def scramble(state: np.uint64) -> np.uint64:
    state = (state ^ (state >> np.uint64(30))) * _FIRST_FACTOR
    state = (state ^ (state >> np.uint64(27))) * _SECOND_FACTOR
    return state ^ (state >> np.uint64(31))


@inlined_kernel
def scramble_lanes(states: Any) -> Any:
    """The same, for a vector of states."""
    states = (states ^ states >> splat(states, 30)) * splat(states, _FIRST_FACTOR)
    states = (states ^ states >> splat(states, 27)) * splat(states, _SECOND_FACTOR)
    return states ^ states >> splat(states, 31)


@inlined_kernel
def scaled_below(bits: np.uint64, bound: int) -> np.int64:
    """Map the low 32 bits onto 0 .. bound - 1."""
    return np.int64(((bits & np.uint64(0xFFFFFFFF)) * np.uint64(bound)) >> np.uint64(32))


@inlined_kernel
def below(stream: Array, bound: int) -> int:
    stream[0] += INCREMENT
    return scaled_below(scramble(stream[0]), bound)


@inlined_kernel
def _fraction(state: np.uint64) -> float:
    return np.int64(scramble(state) >> np.uint64(11)) * 2.0**-53


@inlined_kernel
def uniform(stream: Array) -> float:
    stream[0] += INCREMENT
    return _fraction(stream[0])


@inlined_kernel
def fill_uniform(values: Array, stream: Array) -> None:
    state = stream[0]
    for i in range(len(values)):
        state += INCREMENT
        values[i] = _fraction(state)
    stream[0] = state


@kernel
def random_order(order: Array, stream: Array) -> None:
    """Fill ``order`` with a uniformly random permutation."""
    for place in range(len(order)):
        other = below(stream, place + 1)
        order[place] = order[other]
        order[other] = place
