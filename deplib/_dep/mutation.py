"""Differential mutation (equation 5), and jDE's choice of the scale factor F."""

import math

import numpy as np

from .._core.jit import Array, allocating_kernel, inlined_kernel
from .._core.orders import compose, inverse
from .._core.stream import below, uniform
from .randbs import rand_bs

FIRST_SCALE, LEAST_SCALE = 0.5, 0.1


@allocating_kernel
def differential_mutation(population: Array, individual: int, scale: float, stream: Array) -> Array:
    """Equation 5: base + F * (plus - minus), where a sum is a composition."""
    base, plus, minus = draw_parents(individual, len(population), stream)
    difference = compose(inverse(population[minus]), population[plus])
    return compose(population[base], scaled(difference, scale, False, stream))


@allocating_kernel
def scaled(difference: Array, scale: float, text_direction: bool, stream: Array) -> Array:
    """F * difference: the first share F of a random shortest chain of adjacent swaps that makes the difference.

    The paper's text finds the chain by sorting the difference and reversing the swaps. The authors' C++ sorts its
    inverse, which needs no reversal.
    """
    chain = rand_bs(difference, stream)[::-1] if text_direction else rand_bs(inverse(difference), stream)
    step = np.arange(len(difference))
    for place in chain[: math.ceil(scale * len(chain))]:
        step[place], step[place + 1] = step[place + 1], step[place]
    return step


@inlined_kernel
def draw_parents(individual: int, size: int, stream: Array) -> tuple[int, int, int]:
    """Three different members, none of which is the individual itself."""
    while True:
        base, plus, minus = below(stream, size), below(stream, size), below(stream, size)
        differ = base != plus and plus != minus and minus != base
        if differ and base != individual and plus != individual and minus != individual:
            return base, plus, minus


@inlined_kernel
def draw_scale(current: float, stream: Array, least: float = LEAST_SCALE) -> float:
    """jDE: one trial in ten tries a fresh F."""
    return least + (1 - least) * uniform(stream) if uniform(stream) < 0.1 else current
