"""One level of beam search: score the children, build the chosen ones, and drop the dominated.

A child is known by a 64-bit key: its guide value above its parent's number and its job. Keys are all
different and sort best first, so the chosen set does not depend on how the work is split between threads.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from .._core.jit import Array, inlined_kernel, kernel
from .._core.simd import convert, lane_bits, lane_count, load, load_like, splat, store
from .._core.stream import INCREMENT, scramble

NO_NODE = np.uint32(2**32 - 1)


class Jobs(NamedTuple):
    rows: Array  # [job][machine]
    columns: Array  # [machine][job], padded to whole vectors
    bits: int  # How many bits of a key hold the job.


class Nodes(NamedTuple):
    """Partial sequences of one length."""

    fronts: Array  # [node][machine]
    placed: Array  # [node][job // 32]: a bit for each job, and the padding set
    flow: Array
    idle: Array  # Weighted by machine. Under a fitted guide, what ``estimate_the_rest`` last wrote.
    signature: Array  # A hash of the set of placed jobs.
    alive: Array


class Guide(NamedTuple):
    """A child's guide is ``flow_weight * flow + idle_weight * idle - offset``."""

    flow_weight: float
    idle_weight: float
    offset: float  # At most any child's value. It leaves single precision for the differences.
    # Idle time counts from the second machine on. Machines in one band share a weight, and so a conversion.
    band_ends: Array
    machine_weights: Array
    job_costs: Array  # Added to the idle time. Empty, or else at least 0 and padded like the columns.


@kernel
def estimate_the_rest(nodes: Nodes, weights: Array, prices: Array, first: int, end: int) -> None:
    """Replace the nodes' idle times by a fitted guide's estimate of the flow time that is still to come."""
    for node in range(first, end):
        rest = 0.0
        for machine in range(len(weights)):
            rest += weights[machine] * nodes.fronts[node, machine]
        for word in range(nodes.placed.shape[1]):
            remaining = np.int64(nodes.placed[node, word]) ^ 0xFFFFFFFF
            while remaining:
                rest += prices[32 * word + trailing_zeros(remaining)]
                remaining &= remaining - 1
        nodes.idle[node] = rest


@kernel
def expand(
    jobs: Jobs,
    nodes: Nodes,
    parents: tuple[int, int, int],
    guide: Guide,
    limit: np.uint64,
    keys: Array,
    scores: Array,
) -> tuple[int, int]:
    """List the children with keys up to ``limit``, until ``keys`` is full. Return the next parent and the count."""
    columns, lanes, score_bits = jobs.columns, lane_count(jobs.columns), scores.view(np.uint32)
    width = columns.shape[1]
    score_bits[0] = limit >> np.uint64(32)
    cutoff = splat(convert(splat(columns, 0), scores), scores[0])
    flow_weight, idle_weight = splat(cutoff, guide.flow_weight), splat(cutoff, guide.idle_weight)
    count = 0
    for parent in range(*parents):
        if not nodes.alive[parent]:
            continue
        if count + width > len(keys):
            return parent, count
        front = nodes.fronts[parent]
        inherited = guide.flow_weight * nodes.flow[parent] + guide.idle_weight * nodes.idle[parent]
        base = splat(cutoff, max(0.0, inherited - guide.offset))
        for at in range(0, width, lanes):
            finish, idle, first = splat(columns, front[0]) + load(columns, at), splat(cutoff, 0), 1
            if len(guide.job_costs):
                idle = load_like(guide.job_costs, at, idle)
            for end in guide.band_ends:
                waits = splat(columns, 0)
                for machine in range(first, end):
                    free = splat(columns, front[np.uint64(machine)])
                    start = max(finish, free)
                    waits = waits + (start - free)
                    finish = start + load(columns, machine * width + at)
                idle = idle + splat(cutoff, guide.machine_weights[first]) * convert(waits, scores)
                first = end
            score = base + flow_weight * convert(finish, scores) + idle_weight * idle
            rejected = lane_bits(score > cutoff) | np.int64(nodes.placed[parent, at >> 5] >> (at & 31))
            wanted = ~rejected & ((1 << lanes) - 1)
            store(scores, 0, score)
            while wanted:
                lane = trailing_zeros(wanted)
                wanted &= wanted - 1
                key = np.uint64(score_bits[lane]) << np.uint64(32) | np.uint64(
                    parent << jobs.bits | at + lane
                )
                keys[count] = key
                count += int(key <= limit)
    return parents[1], count


@kernel
def build(
    jobs: Jobs, old: Nodes, new: Nodes, steps: Array, machine_weights: Array, first: int, end: int
) -> None:
    """Make the nodes ``first`` to ``end`` of ``new`` from ``steps``, the low halves of their keys."""
    for node in range(first, end):
        parent, job = np.uint32(steps[node] >> jobs.bits), np.uint32(steps[node] & ((1 << jobs.bits) - 1))
        before, after, times = old.fronts[parent], new.fronts[node], jobs.rows[job]
        finish, idle = np.int64(before[0]), 0.0
        for machine in range(len(before)):
            start = np.maximum(finish, np.int64(before[machine]))
            idle += machine_weights[machine] * (start - np.int64(before[machine]))
            finish = after[machine] = start + np.int64(times[machine])
        for word in range(old.placed.shape[1]):
            new.placed[node, word] = old.placed[parent, word] | (word == job >> 5) << (job & 31)
        new.flow[node], new.idle[node] = old.flow[parent] + finish, old.idle[parent] + idle
        new.signature[node] = old.signature[parent] ^ scramble(np.uint64(job + 1) * INCREMENT)
        new.alive[node] = True


@inlined_kernel
def _rank(nodes: Nodes, node: int, idle_weight: float) -> float:
    return nodes.flow[node] + idle_weight * nodes.idle[node]


@kernel
def drop_dominated(
    nodes: Nodes,
    count: int,
    share: tuple[int, int],
    table: Array,
    slots: Array,
    idle_weight: float,
    lag_cost: float,
) -> None:
    """Drop each node that the best one with the same jobs beats, even after paying for its latest machine.

    With ``idle_weight`` 0 and ``lag_cost`` the number of jobs to come, no optimum is lost. ``share`` picks the
    job sets of this call, and ``table`` is its own.
    """
    part, parts = share
    size, own = np.uint64(len(table)), 0
    for entry in range(len(table)):
        table[entry] = NO_NODE
    for node in range(count):
        signature = nodes.signature[node]
        if np.int64(signature >> np.uint64(48)) * parts >> 16 != part:
            continue
        slot = (signature & np.uint64(0xFFFFFFFF)) * size >> np.uint64(32)
        while table[slot] != NO_NODE and nodes.signature[table[slot]] != signature:
            slot = slot + np.uint64(1) if slot + np.uint64(1) < size else np.uint64(0)
        if table[slot] == NO_NODE or _rank(nodes, node, idle_weight) < _rank(nodes, table[slot], idle_weight):
            table[slot] = node
        slots[own, 0], slots[own, 1] = node, slot
        own += 1
    for entry in range(own):
        node, leader = slots[entry, 0], table[slots[entry, 1]]
        if leader != node:
            lag = np.int64(0)
            for machine in range(nodes.fronts.shape[1]):
                lag = max(
                    lag, np.int64(nodes.fronts[leader, machine]) - np.int64(nodes.fronts[node, machine])
                )
            if _rank(nodes, leader, idle_weight) + lag_cost * lag <= _rank(nodes, node, idle_weight):
                nodes.alive[node] = False
