"""Algorithm 1, the randomised bubble sort, on one permutation."""

import numpy as np

from .._core.jit import Array, allocating_kernel
from .._core.orders import count_inversions
from .._core.stream import below


@allocating_kernel
def rand_bs(order: Array, stream: Array) -> Array:
    """Algorithm 1: the places of the adjacent swaps that sort ``order``."""
    array = order.copy()
    swaps = np.empty(count_inversions(order), np.int32)
    descents = np.empty(len(order), np.int64)
    count = 0
    for place in range(len(array) - 1):
        if array[place] > array[place + 1]:
            descents[count] = place
            count += 1
    for step in range(len(swaps)):
        chosen = below(stream, count)
        place = descents[chosen]
        count -= 1
        descents[chosen] = descents[count]
        high, low = array[place], array[place + 1]
        array[place], array[place + 1] = low, high
        swaps[step] = place
        # A neighbour between the two values makes a new descent; one outside them changes nothing.
        if place > 0 and low < array[place - 1] < high:
            descents[count] = place - 1
            count += 1
        if place + 2 < len(array) and low < array[place + 2] < high:
            descents[count] = place + 1
            count += 1
    return swaps
