"""The population, its offspring, and the restart, all in rows that vectors can load."""

from typing import Any, NamedTuple

import numpy as np

from ..._core.jit import Array, inlined_kernel, kernel
from ..._core.rows import four, new_rows
from ..._core.simd import NARROW_BYTES, aligned_zeros
from ..._core.stream import random_order

SCALE_BANDS = 16
BURST = 64  # Steps of a walk between looks at its wide counters. It has to fit the narrow ones.


class Population(NamedTuple):
    jobs: int
    members: Array  # [individual][place] -> job
    places: Array  # [individual][job] -> place: the inverses
    fitness: Array
    scales: Array  # jDE's F
    unevaluated: Any  # The fitness of a member that has none yet, and so loses to any trial.


class Brood(NamedTuple):
    """One generation's offspring, and the scratch space that makes them."""

    scales: Array  # The F that each trial was made with.
    mutants: Array
    children: Array
    fitness: Array
    by_scale: Array
    band_starts: Array
    parents: Array  # [lane]: base, plus and minus
    lanes: Array  # [vector][place][lane]: two vectors of arrays that are being sorted, and a spare one
    swaps: Array  # [lane]
    steps: Array  # Where in ``lanes`` the steps of a burst fall.
    inverses: Array  # [lane]: of those arrays, as they began
    cuts: Array  # [individual]: first and last
    marks: Array  # Two rows for each individual, free for any phase to use.


def new_population(size: int, jobs: int, fitness_type: Any) -> Population:
    worst = np.inf if fitness_type is np.float64 else np.iinfo(np.int64).max
    members, places = new_rows(size, jobs), new_rows(size, jobs)
    return Population(jobs, members, places, np.full(size, worst, fitness_type), np.zeros(size), worst)


def new_brood(population: Population) -> Brood:
    size, jobs, members = len(population.fitness), population.jobs, population.members
    children, lanes = new_rows(2 * size, jobs), NARROW_BYTES // members.itemsize
    # The spare places keep the vectors from lying a multiple of 4,096 bytes apart, where a load waits for a store.
    arrays = aligned_zeros((3, members.shape[1] + 22, lanes), f"i{members.itemsize}")
    return Brood(
        scales=np.zeros(size),
        mutants=new_rows(size, jobs),
        children=children,
        fitness=aligned_zeros((len(children),), population.fitness.dtype),
        by_scale=np.zeros(size, np.uint32),
        band_starts=np.zeros(SCALE_BANDS + 2, np.uint32),
        parents=np.zeros((2 * lanes, 3), np.uint32),
        lanes=arrays,
        swaps=aligned_zeros((2 * lanes,), f"u{2 * members.itemsize}"),
        steps=aligned_zeros((BURST // 2,), np.uint64),
        inverses=new_rows(2 * lanes, jobs),
        cuts=np.zeros((size, 2), np.int64),
        marks=new_rows(2 * size, jobs),
    )


@inlined_kernel
def set_member(population: Population, individual: int, order: Array) -> None:
    member, places = population.members[individual], population.places[individual]
    for place in range(population.jobs):
        member[place] = order[place]
    for place in range(0, population.jobs, 4):
        jobs = four(member, place)
        for step in range(4):
            places[jobs[step]] = place + step


@kernel
def restart(population: Population, kept: int, first_scale: float, stream: Array) -> None:
    """Exactly ``plain.restart``. If no member is kept, it draws the first population."""
    for individual in range(len(population.fitness)):
        population.scales[individual] = first_scale
        if individual != kept:
            random_order(population.members[individual, : population.jobs], stream)
            set_member(population, individual, population.members[individual])
            population.fitness[individual] = population.unevaluated
