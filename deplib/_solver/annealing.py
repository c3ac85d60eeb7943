"""Simulated annealing for :func:`deplib.solve`, which tries one job at a vector's worth of places at once.

All lanes hold nearly the same order, so a job's times are broadcast instead of gathered.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._core.flow_time import Shop, clock_type, new_shop, remember_prefixes
from .._core.jit import Array, inlined_kernel, is_raised, kernel
from .._core.orders import move_job
from .._core.simd import (
    VECTOR_BYTES,
    aligned_zeros,
    convert,
    lane_bits,
    lane_count,
    load,
    splat,
    store,
    where,
)
from .._core.stream import below, new_stream, uniform
from .._plumbing.clock import wall_time
from .incumbent import Incumbent

_COOLING = 0.03  # A cycle's last temperature, as a share of its first.
_STEPS_PER_TEMPERATURE = 200


class Annealer:
    """One thread's annealing."""

    def __init__(self, times: Array, seed: int) -> None:
        self._shop, self._moves, self._stream = new_shop(times), new_moves(times), new_stream(seed)
        self._spread = max(1.0, float(times.std()))
        self._moves_per_step = min(len(times), len(self._moves.targets))

    def cycle(self, best: Incumbent, heat: float, seconds: float, stop: Array) -> None:
        """Cool for ``seconds``, from ``heat`` times the standard deviation of the processing times."""
        began, steps = wall_time(), 0
        order = best.order.astype(np.uint16)
        kept, record = order.copy(), best.offer(order, 0)
        while (elapsed := wall_time() - began) < seconds and not is_raised(stop):
            temperature = heat * self._spread * _COOLING ** (elapsed / seconds)
            record = anneal(
                self._shop,
                self._moves,
                order,
                kept,
                record,
                temperature,
                _STEPS_PER_TEMPERATURE,
                self._stream,
                stop,
            )
            steps += _STEPS_PER_TEMPERATURE
        best.offer(kept, steps * self._moves_per_step)

    def sample(
        self, best: Incumbent, heat: float, count: int, seconds: float, stop: Array
    ) -> tuple[Array, Array]:
        """Up to ``count`` orders at one temperature, n moves apart, and the fronts after each of their jobs."""
        orders: list[Array] = []
        order, fronts = best.order.astype(np.uint16), []
        deadline, temperature = wall_time() + seconds, heat * self._spread
        while not orders or len(orders) < count and wall_time() < deadline and not is_raised(stop):
            # No order is below a record of 0, so none is kept.
            anneal(self._shop, self._moves, order, order, 0, temperature, len(order), self._stream, stop)
            orders.append(order.copy())
            fronts.append(self._shop.fronts[1:].astype(self._moves.front.dtype))
        best.offer(order, len(orders) * len(order) * self._moves_per_step)
        return np.array(orders), np.array(fronts)


_MERGE_CHECK_EVERY = 8


class Moves(NamedTuple):
    rows: Array  # [job][machine], in the lanes' type
    targets: Array  # [lane]: the place that it tries, in increasing order
    partners: Array  # [machine][lane]: the times of the job at that place
    front: Array  # [machine][lane]
    totals: Array  # [lane]
    odds: Array  # [lane]


def new_moves(times: Array) -> Moves:
    clock = np.dtype(clock_type(times))
    lanes = VECTOR_BYTES // clock.itemsize
    partners, front = (aligned_zeros((times.shape[1], lanes), clock) for _ in range(2))
    targets, totals = aligned_zeros((lanes,), clock), aligned_zeros((lanes,), np.int64)
    return Moves(times.astype(clock), targets, partners, front, totals, np.zeros(lanes))


@inlined_kernel
def _equal(left: Any, right: Any) -> Any:
    return splat(left, 1) > left - right


@inlined_kernel
def _has_merged(front: Array, known: Array) -> bool:
    """Whether each lane's front is the current order's, shifted by one amount on all machines."""
    lanes = lane_count(front)
    shift = load(front, 0) - splat(front, known[0])
    for machine in range(1, len(front)):
        if lane_bits(load(front, machine * lanes) - splat(front, known[machine]) - shift > splat(front, 0)):
            return False
    return True


@kernel
def score_moves(shop: Shop, moves: Moves, order: Array, source: int, swap: bool) -> None:
    """Fill ``totals`` with the flow times after moving the job at ``source`` to each target, or swapping them."""
    rows, front, partners, jobs = moves.rows, moves.front, moves.partners, len(order)
    lanes, targets, moved = lane_count(front), load(moves.targets, 0), rows[order[source]]
    first, last = (
        min(source, int(np.int64(moves.targets[0]))),
        max(source, int(np.int64(moves.targets[lanes - 1]))),
    )
    for machine in range(len(front)):
        store(front, machine * lanes, splat(front, shop.fronts[first, machine]))
    if swap:
        for lane in range(lanes):
            partner = rows[order[moves.targets[lane]]]
            for machine in range(len(front)):
                partners[machine, lane] = partner[machine]
    total = splat(convert(targets, moves.totals), shop.sums[first])

    for place in range(first, jobs):
        finish, here = splat(front, 0), splat(front, place)
        if place > last:
            times = rows[order[place]]
            for machine in range(len(front)):
                finish = max(finish, load(front, machine * lanes)) + splat(front, times[machine])
                store(front, machine * lanes, finish)
        else:
            # The job here in a lane whose target is still ahead, and in one whose target is behind.
            ahead = rows[order[place if swap or place < source else min(place + 1, jobs - 1)]]
            behind = rows[order[place if swap or place > source else max(place - 1, 0)]]
            for machine in range(len(front)):
                time = where(targets > here, splat(front, ahead[machine]), splat(front, behind[machine]))
                time = where(_equal(targets, here), splat(front, moved[machine]), time)
                if swap and place == source:
                    time = load(partners, machine * lanes)
                finish = max(finish, load(front, machine * lanes)) + time
                store(front, machine * lanes, finish)
        total = total + convert(finish, moves.totals)
        if place >= last and place % _MERGE_CHECK_EVERY == 0 and _has_merged(front, shop.fronts[place + 1]):
            shift = convert(finish, moves.totals) - splat(total, shop.fronts[place + 1, len(front) - 1])
            total = (
                total
                + shift * splat(total, jobs - place - 1)
                + splat(total, shop.sums[jobs] - shop.sums[place + 1])
            )
            break
    store(moves.totals, 0, total)


@inlined_kernel
def _draw_lane(moves: Moves, count: int, temperature: float, stream: Array) -> int:
    """Heat bath: a lane's odds fall exponentially with its flow time."""
    least, running = moves.totals[0], 0.0
    for lane in range(count):
        least = min(least, moves.totals[lane])
    for lane in range(count):
        excess = moves.totals[lane] - least
        running += math.exp(-excess / temperature) if excess < 12 * temperature else 0.0
        moves.odds[lane] = running
    drawn, lane = uniform(stream) * running, 0
    while lane < count - 1 and moves.odds[lane] <= drawn:
        lane += 1
    return lane


@kernel
def anneal(
    shop: Shop,
    moves: Moves,
    order: Array,
    best: Array,
    record: int,
    temperature: float,
    steps: int,
    stream: Array,
    stop: Array,
) -> int:
    """Make ``steps`` moves at one temperature. Copy into ``best`` any order below ``record``, and return the record."""
    jobs, lanes = len(order), lane_count(moves.front)
    remember_prefixes(shop, order, 0)
    for _ in range(steps):
        if is_raised(stop):
            break
        # Mostly nearby places, and now and then every second, third, ... one. The source is always among them.
        source, stride = below(stream, jobs), 1
        if below(stream, 4) == 0:
            stride += below(stream, min(8, (jobs + lanes - 1) // lanes))
        reachable = (jobs - 1 - source % stride) // stride + 1
        count = min(lanes, reachable)
        start = max(0, min(source // stride - below(stream, count), reachable - count))
        for lane in range(lanes):
            moves.targets[lane] = source % stride + (start + min(lane, count - 1)) * stride
        swap = below(stream, 2) == 0
        score_moves(shop, moves, order, source, swap)

        target = np.int64(moves.targets[_draw_lane(moves, count, temperature, stream)])
        if target == source:
            continue
        if swap:
            order[source], order[target] = order[target], order[source]
        else:
            move_job(order, source, target)
        remember_prefixes(shop, order, min(source, target))
        if shop.sums[jobs] < record:
            record = shop.sums[jobs]
            for place in range(jobs):
                best[place] = order[place]
    return record
