"""The best schedule that we can give in a given time: LR, beam search and annealing, weighed on the instance."""

import itertools
import math
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from .._core.instance import Instance, as_instance
from .._core.jit import Array, is_raised
from .._core.result import Result
from .._dep.fast.liu_reeves import best_construction
from .._plumbing.checks import chosen_seed, time_limit, worker_count
from .._plumbing.supervisor import Supervisor
from .annealing import Annealer
from .beam import DEFAULT_MEMORY_GB, DEFAULT_SECONDS, widest_within
from .beam_pass import BeamSearch, Strategy
from .fitted_guide import fit_guide, one_blas_thread
from .incumbent import Incumbent

# Early machines matter most on large instances, and idle time least where a long job is long everywhere.
_STRATEGIES = (Strategy(1.3, 0.1, 1.0), Strategy(tilt=0.5), Strategy(), Strategy(0.15, 0.1))
_HEATS = (2.0, 0.7, 4.0, 1.4)
_QUENCH = 0.05
_SAMPLING_HEATS = (0.08, 0.03, 0.12, 0.055)  # Times the jobs, since all later ones pay for a delay.
_LARGEST_FITTED = 150  # Jobs plus machines.
_FITTING_COST = 1.3e-3  # Times the square of that sum: the least core-seconds in which guides are fitted.
_PROVABLE_JOBS = 14
_PROOF_WIDTHS = (2**10, 2**20)  # The narrow one first, in case time runs out.
_SECONDS_PER_LEVEL = 6e-5  # About the least that a level of the beam takes, however narrow.


def solve(
    instance: Instance,
    seconds: float = DEFAULT_SECONDS,
    seed: int | None = None,
    *,
    workers: int | None = None,
    memory_gb: float = DEFAULT_MEMORY_GB,
    progress: bool = False,
) -> Result:
    """Minimise total flow time with the strongest methods in the package.

    It returns early if it proves an order optimal. It works to the clock, so two runs with one seed may differ:
    for a repeatable result use :func:`beam` with a width, or :func:`dep` with a number of evaluations.

    Parameters
    ----------
    instance
        The flow shop.
    seconds
        The time limit. Ctrl-C acts as in :func:`dep`.
    seed
        For the annealing. By default one is drawn.
    workers, memory_gb, progress
        As for :func:`beam`.
    """
    instance, seed, workers = as_instance(instance), chosen_seed(seed), worker_count(workers)
    supervisor = Supervisor(time_limit(seconds) or DEFAULT_SECONDS, progress)
    with ThreadPoolExecutor(workers) as pool:
        portfolio = _Portfolio(
            instance, supervisor, pool, [seed + (k << 64) for k in range(workers)], memory_gb
        )
        return portfolio.best.supervised(supervisor, portfolio.run, lambda: 0.0, seed, "time")


def lower_bound(times: Array) -> int:
    """The best bound from one machine alone, on which shortest first is optimal."""
    before = times.cumsum(axis=1) - times
    after = times.sum(axis=1, keepdims=True) - before - times
    shortest_first = np.sort(times, axis=0).cumsum(axis=0).sum(axis=0)
    return int((len(times) * before.min(axis=0) + shortest_first + after.sum(axis=0)).max())


class _Portfolio:
    """The stages of a solve. Their lengths are shares of the time limit."""

    def __init__(
        self, instance: Instance, supervisor: Supervisor, pool: Executor, seeds: list[int], memory_gb: float
    ) -> None:
        self.best = Incumbent(instance)
        self._instance, self._supervisor, self._pool = instance, supervisor, pool
        self._search = BeamSearch(instance._ticks, pool, len(seeds), supervisor.stop)
        self._widest = widest_within(self._search, memory_gb)
        self._bound = lower_bound(instance._ticks)
        self._annealers = [Annealer(instance._ticks, seed) for seed in seeds]

    def run(self) -> None:
        limit, jobs = self._supervisor.limit, self._instance.jobs
        if self._is_over():
            return
        self._construct()
        if jobs <= _PROVABLE_JOBS:
            for width in _PROOF_WIDTHS:
                self._pass(Strategy(caution=1), min(width, self._widest), None)

        narrowest = jobs * _SECONDS_PER_LEVEL
        probes = {}
        if narrowest < 0.01 * limit:
            probes = {strategy: self._pass(strategy, self._widest, 0.015 * limit) for strategy in _STRATEGIES}
        elif narrowest < 0.1 * limit:
            probes = {_STRATEGIES[0]: self._pass(_STRATEGIES[0], self._widest, 0.1 * limit)}
        self._anneal(0.05 * limit)
        size, threads = jobs + self._instance.machines, min(len(self._annealers), len(_SAMPLING_HEATS))
        can_fit = size <= _LARGEST_FITTED and size**2 * _FITTING_COST <= limit * threads
        if can_fit:
            for strategy in self._fitted_strategies(0.2 * limit):
                probes[strategy] = self._pass(strategy, self._widest, 0.015 * limit)

        # Where the other methods leave a narrow beam well behind, its guide misleads, and a wide one is wasted.
        beam_lags = bool(probes) and self.best.flow < min(probes.values()) * (0.998 if jobs < 1000 else 0.99)
        seconds = self._left() * (0.15 if beam_lags else 0.85 if can_fit or jobs >= 100 else 0.5)
        # Once a beam is very wide, a second guide gains more than twice the width.
        chosen = sorted(probes, key=probes.__getitem__)[: 2 if jobs <= 200 else 1] or [_STRATEGIES[0]]
        if narrowest < seconds:
            for strategy in chosen:
                self._pass(strategy, self._widest, seconds / len(chosen))
        self._anneal(0.85 * self._left())
        self._anneal(self._left(), (_QUENCH,))
        self._is_over()

    def _left(self) -> float:
        return self._supervisor.limit - self._supervisor.elapsed

    def _is_over(self) -> bool:
        self.best.is_optimal |= self.best.flow == self._bound
        return self.best.is_optimal or is_raised(self._supervisor.stop)

    def _construct(self) -> None:
        """LR(n/m) in full if it is quick. Its first start is worth waiting for even if it is not."""
        for starts, share in ((1, 0.9), (None, 0.1)):
            stop = self._supervisor.stage(share * self._supervisor.limit)
            self.best.offer(best_construction(self._instance, stop, starts), 1)

    def _pass(self, strategy: Strategy, width: int, seconds: float | None) -> float:
        before = self._search.children
        if self._is_over() or not (found := self._search.run(width, strategy, seconds)):
            return np.inf
        flow = self.best.offer(found.order, self._search.children - before)
        self.best.is_optimal |= found.is_optimal
        return flow

    def _fitted_strategies(self, seconds: float) -> list[Strategy]:
        """One for each temperature. Sampling takes that long in all, and the fits take less."""
        times, stop, threads = self._instance._ticks, self._supervisor.stop, len(self._annealers)
        count = self._widest // (16 * self._instance.machines)  # So many fit in the beam's memory.
        each, found = seconds / math.ceil(len(_SAMPLING_HEATS) / threads), []

        def work(thread: int) -> None:
            for heat in _SAMPLING_HEATS[thread::threads]:
                if not self._is_over():
                    sample = self._annealers[thread].sample(self.best, heat * len(times), count, each, stop)
                    with one_blas_thread():  # Again, since under OpenMP a limit holds only in its own thread.
                        found.append(Strategy(caution=1, fitted=fit_guide(times, *sample, stop)))

        with one_blas_thread():
            list(self._pool.map(work, range(threads)))
        return found

    def _anneal(self, seconds: float, heats: tuple[float, ...] = _HEATS) -> None:
        # Small instances gain more from several short cycles, and large ones from one long one.
        cycles = max(1, min(20, int(seconds * 100 / self._instance.jobs)))

        def work(thread: int) -> None:
            for heat in itertools.islice(itertools.cycle(heats), thread, thread + cycles):
                if not self._is_over():
                    self._annealers[thread].cycle(self.best, heat, seconds / cycles, self._supervisor.stop)

        list(self._pool.map(work, range(len(self._annealers))))
