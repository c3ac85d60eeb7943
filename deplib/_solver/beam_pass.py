"""One pass of beam search at a fixed width, split across threads."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._core.flow_time import clock_type
from .._core.jit import Array, is_raised
from .._core.simd import aligned_zeros, padded
from .._plumbing.checks import Order
from .._plumbing.clock import wall_time
from . import beam_level as kernels
from .fitted_guide import FittedGuide

_ANY_KEY = np.uint64(0x7F800000_FFFFFFFF)  # Infinity, in a key's upper half.
_NO_COSTS = np.zeros(0, np.float32)
_KEYS_PER_CALL = 65_536
_SAMPLE_STRIDE = 32
_INTERPRETER_BYTES = 3e8
_WORK_PER_THREAD = 4_000_000  # Below this many operations, handing work to a thread costs more than it saves.


@dataclass(frozen=True, eq=False)
class Strategy:
    """How nodes are compared. The defaults are those of Libralesso and others."""

    idle_weight: float = 1.0
    # Dominance between nodes with the same jobs: None for none, 1 for the safe rule, less to drop more.
    caution: float | None = None
    # Above 0, idle time on early machines counts for more, as in LR, and less so as the order fills up.
    tilt: float = 0.0
    fitted: FittedGuide | None = None  # It takes the place of idle time, so the caution must be None or 1.

    def band_ends(self, machines: int) -> Array:
        """Where each run of machines with one weight ends."""
        ends = [2**power for power in range(1, machines.bit_length()) if self.tilt]
        return np.array([end for end in ends if 1.3 * end < machines] + [machines] * (machines > 1), np.int64)

    def machine_weights(self, machines: int, jobs: int) -> Array:
        """[level][machine], averaging 1 over the machines that can idle."""
        if not self.tilt or machines == 1:
            return np.ones((jobs, machines))
        edges = np.concatenate([[1], self.band_ends(machines)])
        middles = (edges[:-1] + edges[1:] + 1) / 2
        bands = (middles + np.arange(jobs)[:, None] / jobs * (machines - middles)) ** -self.tilt
        weights = np.repeat(bands, np.diff(edges), axis=1)
        return np.pad(weights / weights.mean(axis=1, keepdims=True), ((0, 0), (1, 0)))


@dataclass(frozen=True)
class Pass:
    order: Order
    flow: int
    is_optimal: bool


class BeamSearch:
    """Passes over one instance. ``pool`` needs one thread fewer than ``threads``."""

    def __init__(self, times: Array, pool: Executor, threads: int, stop: Array) -> None:
        self.job_count, self.machines = times.shape
        self.children = 0
        self.levels_done = 0
        self._pool, self._threads, self._stop = pool, threads, stop
        # The lanes also hold the idle time that one job causes.
        clock = clock_type(times, at_least=int(times.cumsum(axis=1).max(axis=0).sum()))
        columns = aligned_zeros((self.machines, padded(self.job_count, 32)), clock)
        columns[:, : self.job_count] = times.T
        self._jobs = kernels.Jobs(times.astype(clock), columns, (self.job_count - 1).bit_length())

    def widest(self, memory: float) -> int:
        """The greatest width that fits in this many bytes."""
        node = self.machines * self._jobs.rows.itemsize + self._jobs.columns.shape[1] // 8 + 25
        keys_and_tables = 120
        return min(
            int((memory - _INTERPRETER_BYTES) // (4 * self.job_count + 2 * node + keys_and_tables)),
            2 ** (32 - self._jobs.bits),
        )

    def run(self, width: int, strategy: Strategy, seconds: float | None = None) -> Pass | None:
        """A pass, or None if it was stopped. Given ``seconds``, the beam narrows as it must to end in time."""
        jobs, pace = self.job_count, None if seconds is None else _Pace(seconds, width, self._node_seconds())
        old, new = self._new_nodes(1), self._new_nodes(1)
        steps: list[Array] = []
        widest = width
        band_ends, machine_weights = (
            strategy.band_ends(self.machines),
            strategy.machine_weights(self.machines, jobs),
        )
        count, alive, complete = 1, 1, strategy.caution in (None, 1)
        for to_come in reversed(range(jobs)):
            self.levels_done = len(steps)
            width = pace.next_width(count, to_come + 1) if pace else width
            children, idle_weight = alive * (to_come + 1), float(strategy.idle_weight * to_come)
            if strategy.fitted:
                guide = self._fitted_guide(old, count, *(table[len(steps)] for table in strategy.fitted))
            else:
                offset = self.machines * float(old.flow[:count].min()) + idle_weight * old.idle[:count].min()
                weights = machine_weights[len(steps)]
                guide = kernels.Guide(
                    float(self.machines), idle_weight, offset, band_ends, weights, _NO_COSTS
                )
            keys = self._best_children(old, count, children, guide, width)
            if is_raised(self._stop):
                return None
            self.children += children
            complete &= children <= width
            count = alive = len(keys)
            if count > len(new.flow):
                new = self._new_nodes(min(widest, 2 * count))
            steps.append(keys.astype(np.uint32))  # The lower halves.
            self._split(
                count,
                40 * self.machines,
                partial(kernels.build, self._jobs, old, new, steps[-1], guide.machine_weights),
            )
            if strategy.caution is not None and to_come:
                weight = 0.0 if strategy.caution == 1 else idle_weight / self.machines
                self._drop_dominated(new, count, weight, float(strategy.caution * to_come))
                alive = int(np.count_nonzero(new.alive[:count]))
            old, new = new, old
        best = int(old.flow[:count].argmin())
        return Pass(self._trace_back(steps, best), int(old.flow[best]), complete)

    def _fitted_guide(self, nodes: kernels.Nodes, count: int, weights: Array, prices: Array) -> kernels.Guide:
        self._split(count, 20 * self.job_count, partial(kernels.estimate_the_rest, nodes, weights, prices))
        # A job delays each machine by its processing time, and is no longer to come.
        costs = self._jobs.rows @ weights - prices
        job_costs = np.zeros(self._jobs.columns.shape[1], np.float32)
        job_costs[: self.job_count] = costs - costs.min()
        offset = float((nodes.flow[:count] + nodes.idle[:count]).min())
        return kernels.Guide(1.0, 1.0, offset, np.arange(2, self.machines + 1), weights, job_costs)

    def _node_seconds(self) -> float:
        """A first guess, from the size of the table that each node reads."""
        return 1e-7 + 3e-11 * self._jobs.columns.nbytes

    def _new_nodes(self, width: int) -> kernels.Nodes:
        """Room for ``width`` nodes, the first being the empty sequence."""
        padding = np.arange(self._jobs.columns.shape[1]) >= self.job_count
        placed = np.zeros((width, len(padding) // 32), np.uint32)
        placed[0] = np.packbits(padding, bitorder="little").view("<u4")
        fronts = np.zeros((width, self.machines), self._jobs.rows.dtype)
        flow, idle = np.zeros(width, np.int64), np.zeros(width)
        return kernels.Nodes(fronts, placed, flow, idle, np.zeros(width, np.uint64), np.ones(width, np.bool_))

    def _split(self, count: int, cost: int, work: Callable[[int, int], Any]) -> list[Any]:
        """Call ``work(first, end)`` on slices of ``range(count)``, whose items take ``cost`` operations each."""
        parts = max(1, min(self._threads, count, count * cost // _WORK_PER_THREAD))
        edges = [count * part // parts for part in range(parts + 1)]
        others = [self._pool.submit(work, *span) for span in zip(edges[1:], edges[2:])]
        return [work(0, edges[1]), *(future.result() for future in others)]

    def _best_children(
        self, nodes: kernels.Nodes, count: int, children: int, guide: kernels.Guide, width: int
    ) -> Array:
        def below(limit: np.uint64) -> Array:
            def sift(first: int, end: int) -> Array:
                return self._sift(nodes, (first, end, 1), guide, limit, width)

            return np.concatenate(self._split(count, self._jobs.columns.size + 2000, sift))

        # A sample of the parents gives a limit that few children pass beyond those wanted.
        limit = _ANY_KEY
        if children > 2 * width and count >= 4 * _SAMPLE_STRIDE:
            expected = width / _SAMPLE_STRIDE
            sampled = int(1.1 * expected + 8 * expected**0.5)
            sample = self._sift(nodes, (0, count, _SAMPLE_STRIDE), guide, limit, sampled)
            if len(sample) >= sampled:
                limit = _smallest(sample, sampled).max()
        keys = below(limit)
        if len(keys) < min(width, children):
            keys = below(_ANY_KEY)
        return _smallest(keys, width)

    def _sift(
        self,
        nodes: kernels.Nodes,
        parents: tuple[int, int, int],
        guide: kernels.Guide,
        limit: np.uint64,
        wanted: int,
    ) -> Array:
        """The keys up to ``limit`` of these parents' children, or at least the ``wanted`` best of them."""
        parent, end, stride = parents
        keys = np.empty(min(_KEYS_PER_CALL, 4 * wanted) + 2 * self._jobs.columns.shape[1], np.uint64)
        scores, found, total = np.empty(32, np.float32), [keys[:0]], 0
        while parent < end and not is_raised(self._stop):
            parent, count = kernels.expand(
                self._jobs, nodes, (parent, end, stride), guide, limit, keys, scores
            )
            found.append(keys[:count].copy())
            total += count
            if total > 2 * wanted and parent < end:
                found, total = [_smallest(np.concatenate(found), wanted)], wanted
                limit = found[0].max()
        return np.concatenate(found)

    def _drop_dominated(self, nodes: kernels.Nodes, count: int, idle_weight: float, lag_cost: float) -> None:
        parts = max(1, min(self._threads, count // 4096))

        def drop(part: int, _: int) -> None:
            table, slots = np.empty(2 * count + 1, np.uint32), np.empty((count, 2), np.uint32)
            kernels.drop_dominated(nodes, count, (part, parts), table, slots, idle_weight, lag_cost)

        self._split(parts, _WORK_PER_THREAD, drop)

    def _trace_back(self, steps: list[Array], node: int) -> Order:
        order = np.empty(self.job_count, np.int64)
        for level in reversed(range(self.job_count)):
            node, order[level] = divmod(int(steps[level][node]), 1 << self._jobs.bits)
        return order


class _Pace:
    """Steers the width so that the levels to come share the time that is left."""

    def __init__(self, seconds: float, widest: int, node_seconds: float) -> None:
        self._then = wall_time()
        self._deadline, self._widest = self._then + seconds, widest
        # The first levels have too few nodes to time. Until there are more, the guess stands in.
        self._seconds, self._nodes = seconds / 50, seconds / 50 / node_seconds

    def next_width(self, count: int, levels: int) -> int:
        now = wall_time()
        # Fading sums, so that one slow level does not throw away most of the beam.
        self._seconds = 0.8 * self._seconds + now - self._then
        self._nodes = 0.8 * self._nodes + count
        self._then = now
        affordable = (self._deadline - now) / levels * self._nodes / max(self._seconds, 1e-9)
        return int(max(1, min(affordable, self._widest)))


def _smallest(keys: Array, count: int) -> Array:
    """The ``count`` smallest keys, in their given order."""
    if len(keys) <= count:
        return keys
    return keys.compress(keys <= np.partition(keys, count - 1)[count - 1])
