"""Iterated greedy, as the chapter on trying your own idea writes it. Its stored runs carry this code's checksum."""

import numba
import numpy as np

from deplib import toolkit
from deplib.toolkit import best_insertion, evaluate, random_order, uniform


@numba.njit
def iterated_greedy(search: toolkit.Search) -> None:
    n, stream = search.jobs, search.stream
    temperature = 0.1 * n * search.times.mean() / 10
    order, value = search.start, evaluate(search, search.start)  # LR's order.
    while True:
        places = random_order(stream, n)[:8]
        trial = np.delete(order, places)
        for job in order[places]:
            trial, cost = best_insertion(search, trial, job)

        before = cost + 1
        while cost < before:
            before = cost
            for job in random_order(stream, n):
                trial, cost = best_insertion(search, trial[trial != job], job)

        if cost < value or uniform(stream) < np.exp((value - cost) / temperature):
            order, value = trial, cost
