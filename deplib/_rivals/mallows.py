"""The generalized Mallows model under Kendall's distance: learning it from orders, and drawing orders from it.

An order's *lag* ``j`` is how many of the later jobs of the centre come before the centre's job ``j``. A lag of ``v``
has a chance proportional to ``ratio ** v``, where ``ratio = exp(-theta)``. The kernels know only ratios: ``exp`` and
``log`` differ between platforms, and arithmetic and square roots do not.
"""

import math
from decimal import ROUND_HALF_EVEN, Context
from typing import NamedTuple

import numpy as np

from .._core.jit import Array, inlined_kernel, kernel
from .._core.search import BATCH
from .._core.shuffles import TILE_BYTES, transpose
from .._core.simd import (
    aligned_zeros,
    bit_count,
    convert,
    lane_bits,
    lane_count,
    lane_numbers,
    load,
    padded,
    splat,
    store,
    where,
)
from .._core.stream import INCREMENT, scramble_lanes

_LEAST_THETA = 0.001
_HALVINGS = 16  # Of theta's range, which leaves less than 0.0001.


class Model(NamedTuple):
    centre: Array
    tails: Array  # [j][v]: the chance that lag j is above v, in units of 2 ** -32
    least_ratio: float
    most_ratio: float
    sums: Array  # [job]: of its places
    places: Array  # [job][order that is learnt from]
    lanes: Array  # [place][order that is being drawn]


def ratio_of(theta: float) -> float:
    exact = Context(30, ROUND_HALF_EVEN, Emin=-999_999, Emax=999_999, clamp=0, traps=[])
    return float(exact.exp(exact.create_decimal(-theta)))


def new_model(jobs: int, selected: int, most_theta: float) -> Model:
    """A model that will learn from ``selected`` orders at a time."""
    lanes = aligned_zeros((padded(jobs, TILE_BYTES), BATCH), np.uint16)
    lanes.T[:] = np.arange(len(lanes))
    return Model(
        centre=np.arange(jobs),
        tails=np.zeros((jobs, jobs), np.uint32),
        least_ratio=ratio_of(most_theta),
        most_ratio=ratio_of(_LEAST_THETA),
        sums=np.zeros(jobs, np.int64),
        places=aligned_zeros((jobs, padded(selected, BATCH)), np.uint16),
        lanes=lanes,
    )


@inlined_kernel
def _power(base: float, exponent: int) -> float:
    power = 1.0
    while exponent:
        power *= base if exponent & 1 else 1.0
        base, exponent = base * base, exponent >> 1
    return power


@inlined_kernel
def _mean_lag(ratio: float, choices: int) -> float:
    power = _power(ratio, choices)
    return ratio / (1 - ratio) - choices * power / (1 - power)


@kernel
def fitted_ratio(mean: float, choices: int, low: float, high: float) -> float:
    """The ratio at which a lag below ``choices`` has this mean, or the nearer of ``low`` and ``high``."""
    if mean <= _mean_lag(low, choices):
        return low
    if mean >= _mean_lag(high, choices):
        return high
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if _mean_lag(middle, choices) < mean else (low, middle)
    return math.sqrt(low * high)


@kernel
def set_ratio(model: Model, j: int, ratio: float) -> None:
    choices = len(model.centre) - j
    weight, beyond = 1.0, _power(ratio, choices)
    scale = 2.0**32 / (1 - beyond)
    for lag in range(choices):
        weight *= ratio
        model.tails[j, lag] = int((weight - beyond) * scale) if lag < choices - 1 else 0
        if model.tails[j, lag] == 0:  # No draw goes further.
            break


@kernel
def learn(model: Model, rows: Array, chosen: Array) -> None:
    """Fit the model to the ``chosen`` rows. The centre has the jobs by mean place, and then by number."""
    centre, sums, places, jobs = model.centre, model.sums, model.places, len(model.centre)
    sums[:] = 0
    for column in range(len(chosen)):
        for place, job in enumerate(rows[chosen[column], :jobs]):
            places[job, column] = place
            sums[job] += place
    for job in range(jobs):
        rank = 0
        for other in range(jobs):
            rank += sums[other] < sums[job] + (other < job)
        centre[rank] = job
    for j in range(jobs - 1):
        lags = 0
        for at in range(0, len(chosen), lane_count(places)):
            own = load(places[centre[j]], at)
            for later in centre[j + 1 :]:
                lags += bit_count(lane_bits(own > load(places, later * places.shape[1] + at)))
        set_ratio(model, j, fitted_ratio(lags / len(chosen), jobs - j, model.least_ratio, model.most_ratio))


@kernel
def sample(model: Model, rows: Array, count: int, stream: Array) -> None:
    """Draw ``count`` orders, at most a batch. Each takes the random numbers that it would if drawn in its turn.

    An order is built from the back: each job of the centre starts in front, and falls behind by its lag.
    """
    lanes, last = model.lanes, len(model.centre) - 1
    numbers, stride = convert(lane_numbers(lanes), stream), np.uint64(last) * INCREMENT
    states = splat(numbers, stream[0]) + numbers * splat(numbers, stride)
    stream[0] += np.uint64(count) * stride
    store(lanes, last * BATCH, splat(lanes, model.centre[last]))
    for j in range(last - 1, -1, -1):
        states = states + splat(states, INCREMENT)
        drawn = convert(scramble_lanes(states) >> splat(states, 32), model.tails)
        here, place = splat(lanes, model.centre[j]), j
        while True:
            falling = splat(drawn, model.tails[j, place - j]) > drawn
            if not lane_bits(falling):
                break
            behind = load(lanes, (place + 1) * BATCH)
            store(lanes, place * BATCH, where(falling, behind, here))
            here, place = where(falling, here, behind), place + 1
        store(lanes, place * BATCH, here)
    transpose(lanes, np.int64(0), last + 1, BATCH, rows, np.int64(0))
