"""The first population, and the restart that follows a collapse."""

import numpy as np

from .._core.jit import Array, allocating_kernel, kernel
from .._core.stream import random_order
from .mutation import FIRST_SCALE

UNEVALUATED = np.iinfo(np.int64).max  # A member with this fitness loses to any trial.


@allocating_kernel
def first_population(start: Array, size: int, stream: Array) -> Array:
    """``start``, and random orders."""
    population = np.empty((size, len(start)), np.int64)
    for member in population:
        random_order(member, stream)
    population[0] = start
    return population


@allocating_kernel
def has_collapsed(fitness: Array) -> bool:
    """The paper takes equal fitnesses as the sign that all members have become the same order."""
    return fitness.min() == fitness.max()


@kernel
def restart(population: Array, fitness: Array, scales: Array, best: int, stream: Array) -> None:
    """Replace every member but the best by a random order, and reset F."""
    for i in range(len(population)):
        scales[i] = FIRST_SCALE
        if i != best:
            random_order(population[i], stream)
            fitness[i] = UNEVALUATED
