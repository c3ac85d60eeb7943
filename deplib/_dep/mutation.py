"""Differential mutation (equation 5) of one permutation, and jDE's choice of F."""

import math

import numpy as np

from .._core.jit import Array, allocating_kernel, inlined_kernel
from .._core.orders import compose, inverse
from .._core.stream import below, uniform
from .randbs import rand_bs


@inlined_kernel
def kept_swaps(scale: float, length: int, rounds_up: bool) -> int:
    return math.ceil(scale * length) if rounds_up else math.floor(scale * length + 0.5)


@inlined_kernel
def moves_to_make(scale: float, length: int, rounds_up: bool, text_direction: bool) -> int:
    """The text keeps the end of a sort, which is what is left when the rest has been made."""
    kept = kept_swaps(scale, length, rounds_up)
    return length - kept if text_direction else kept


@allocating_kernel
def scaled(difference: Array, scale: float, text_direction: bool, stream: Array) -> Array:
    swaps = rand_bs(difference if text_direction else inverse(difference), stream)
    result = np.empty_like(difference)
    for place in range(len(result)):
        result[place] = place
    for step in range(kept_swaps(scale, len(swaps), True)):
        place = swaps[len(swaps) - 1 - step if text_direction else step]
        result[place], result[place + 1] = result[place + 1], result[place]
    return result


@allocating_kernel
def mutant(
    base: Array, plus: Array, minus: Array, scale: float, text_direction: bool, stream: Array
) -> Array:
    """Equation 5."""
    return compose(base, scaled(compose(inverse(minus), plus), scale, text_direction, stream))


@inlined_kernel
def draw_scale(current: float, stream: Array) -> float:
    """jDE: one trial in ten tries a fresh F."""
    return 0.1 + 0.9 * uniform(stream) if uniform(stream) < 0.1 else current


@inlined_kernel
def draw_parents(individual: int, size: int, stream: Array) -> tuple[int, int, int]:
    while True:
        base, plus, minus = below(stream, size), below(stream, size), below(stream, size)
        if (
            base != plus != minus != base
            and base != individual
            and plus != individual
            and minus != individual
        ):
            return base, plus, minus
